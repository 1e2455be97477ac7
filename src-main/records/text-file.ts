// The one place that turns a user's file into text, however Notepad, Excel or another terminal saved it.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { badInput, Fault } from '#shared/problem';

export interface TextOptions {
  maxBytes?: number;
  /** For a terminal log, where a lone CR has a meaning and noise is expected: nothing is changed or refused. */
  verbatim?: boolean;
  /** The code page, for a file that is not Unicode. */
  encoding?: string;
}

const MAX_TEXT_BYTES = 16 * 1024 * 1024;
const SAMPLE_BYTES = 4096;

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** Reads a file, or a pipe, as `decodeText` does. `name` is what messages call it. */
export async function readTextFile(path: string, options: TextOptions & { name?: string } = {}): Promise<string> {
  const { maxBytes = MAX_TEXT_BYTES, name = path } = options;
  return decodeText(await readBytes(path, name, maxBytes), name, options);
}

/** Stops reading at the limit. The path `-` is standard input. */
export async function readBytes(path: string, name: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1024 * 1024 })) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > maxBytes) throw tooLarge(name, maxBytes);
    }
  } catch (error) {
    throw error instanceof Fault ? error : unreadable(name, error as NodeJS.ErrnoException);
  }
  return Buffer.concat(chunks);
}

/** UTF-8, UTF-16 with or without a byte order mark, or Windows-1252. Every line end becomes LF. */
export function decodeText(bytes: Uint8Array, name: string, options: TextOptions = {}): string {
  const { maxBytes = MAX_TEXT_BYTES, verbatim = false, encoding = 'windows-1252' } = options;
  if (!iconv.encodingExists(encoding))
    throw badInput(`There is no code page "${encoding}".`, 'Name one such as windows-1250.');
  if (bytes.length > maxBytes) throw tooLarge(name, maxBytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // Files that were joined, or saved twice, carry marks past the first.
  const text = iconv.decode(buffer, unicodeFormOf(buffer) ?? encoding).replaceAll('\ufeff', '');
  if (verbatim) return text;

  // DOS ends a file with Ctrl+Z, and a copy cut short by a power loss with NULs.
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  const content = text.slice(0, end);
  if (content.includes('\0') || /^(?:PK\x03\x04|%PDF-|\{\\rtf)/.test(content)) {
    throw badInput(`${name} is not a plain text file.`, 'Save it as text (or a spreadsheet as CSV) and try again.');
  }
  return content.replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, '\n');
}

/** Undefined for a file in a code page. */
export function unicodeFormOf(buffer: Buffer): iconv.Encoding | undefined {
  const start = buffer.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];

  // Mostly Latin text in UTF-16 has a zero in every other byte.
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length / (sample.length / 2);
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > 0.5 && even < 0.1) return 'utf-16le';
  if (even > 0.5 && odd < 0.1) return 'utf-16be';
  return isUtf8(buffer) || isMostlyUtf8(buffer) ? 'utf-8' : undefined;
}

/** A few bytes of line noise do not make a UTF-8 log a Windows-1252 one. */
function isMostlyUtf8(buffer: Buffer): boolean {
  let balance = 0;
  for (const [character] of buffer.toString('utf8').matchAll(/[^\0-\x7f]/g)) balance += character === '\ufffd' ? -1 : 1;
  return balance > 0;
}

export function tooLarge(name: string, maxBytes: number): Fault {
  const limit =
    maxBytes >= 1024 * 1024 ? `${Math.round(maxBytes / 1024 / 1024)} MB` : `${Math.round(maxBytes / 1024)} kB`;
  return badInput(`${name} is larger than the limit of ${limit}.`, 'Check that it is the right file, or split it.');
}

export function unreadable(name: string, { code, message }: NodeJS.ErrnoException): Fault {
  if (code === 'ENOENT' || code === 'ENOTDIR')
    return badInput(`There is no file ${name}.`, 'Check its name and folder.');
  if (code === 'EISDIR') return badInput(`${name} is a folder.`, 'Name a file in it.');
  return badInput(
    `${name} cannot be read (${code ?? message}).`,
    'Close it in other programs, and check its permissions.',
  );
}
