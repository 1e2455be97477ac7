// A log's text in pieces of whole lines, so that its length costs no memory.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { Fault } from '#shared/problem';
import { decodeText, readBytes, tooLarge, unicodeFormOf, unreadable } from '../text-file';

/** Gives the pieces from the start, each time that it is called. */
export type LogText = () => Iterable<string>;

const PIECE_BYTES = 16 * 1024;
/** What is left of a longer line is passed over. */
const MAX_LINE_BYTES = 1024 * 1024;
/** A pipe cannot be read twice, and is held in memory. */
const MAX_PIPED_BYTES = 128 * 1024 * 1024;
const [LF, CR] = [0x0a, 0x0d];

/** Cuts after a line end. A CR counts only where no LF comes, and not while its LF may be in the next block. */
function* wholeLines(blocks: Iterable<Buffer>): Generator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for (const block of blocks) {
    const end = rest.lastIndexOf(LF) + 1 || rest.subarray(0, -2).lastIndexOf(CR) + 1;
    if (end > 0) yield rest.subarray(0, end);
    rest = Buffer.concat([rest.subarray(end, end + MAX_LINE_BYTES), block]);
  }
  if (rest.length > 0) yield rest;
}

/** UTF-16 and UTF-32 become UTF-8, in which a line end is one byte. */
function* narrowed(blocks: Iterable<Buffer>): Generator<Buffer> {
  let decoder: ReturnType<typeof iconv.getDecoder> | null | undefined;
  for (const block of blocks) {
    if (decoder === undefined) {
      const form = unicodeFormOf(block);
      decoder = form && form !== 'utf-8' ? iconv.getDecoder(form) : null;
    }
    yield decoder ? Buffer.from(decoder.write(block)) : block;
  }
}

function textOver(blocks: () => Iterable<Buffer>): LogText {
  return function* () {
    for (const piece of wholeLines(narrowed(blocks())))
      yield isUtf8(piece) ? piece.toString().replaceAll('\ufeff', '') : decodeText(piece, '', { verbatim: true });
  };
}

export function logTextOf(content: string | Buffer): LogText {
  const bytes = typeof content === 'string' ? Buffer.from(`\ufeff${content}`) : content;
  return textOver(function* () {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
  });
}

/** Reads as much as the file had when it was opened, since another terminal may still be writing to it. */
export async function openLogText(path: string, name: string, maxBytes: number): Promise<LogText> {
  const onDisk = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw error instanceof Fault ? error : unreadable(name, error as NodeJS.ErrnoException);
    }
  };
  const stats = path === '-' ? undefined : onDisk(() => statSync(path));
  if (!stats?.isFile()) return logTextOf(await readBytes(path, name, Math.min(maxBytes, MAX_PIPED_BYTES)));
  if (stats.size > maxBytes) throw tooLarge(name, maxBytes);
  return textOver(function* () {
    const descriptor = onDisk(() => openSync(path, 'r'));
    const block = Buffer.allocUnsafe(PIECE_BYTES);
    try {
      for (let at = 0, count = 1; at < stats.size && count > 0; at += count) {
        count = onDisk(() => readSync(descriptor, block, 0, Math.min(PIECE_BYTES, stats.size - at), at));
        yield block.subarray(0, count);
      }
    } finally {
      closeSync(descriptor);
    }
  });
}
