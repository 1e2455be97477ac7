import { open } from 'node:fs/promises';
import { Fault } from '#shared/problem';
import { CHUNK_HEAD_BYTES } from '../formats';
import { locate, readCapture } from '../reader';
import type { Passages } from './passages';

const ESC = 0x1b;
/** How far back a passage, and the rubbing out of a slip in it, can reach. */
const WINDOW = 4096;

const lower = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);

/** Finds passages in one direction as they read on a screen: across chunks and colours, and with slips rubbed out. */
class Finder {
  readonly #wanted: number[][];
  readonly #bytes: number[] = [];
  /** Where each of `#bytes` is in the file. */
  readonly #offsets: number[] = [];
  #rubbedOut: number[] = [];
  #escape: 'none' | 'begun' | 'sequence' = 'none';

  constructor(
    spellings: readonly string[],
    private readonly found: (offsets: number[]) => void,
  ) {
    const sendable = spellings.filter((spelling) => !/[^\0-\xff]/.test(spelling));
    this.#wanted = sendable.map((spelling) =>
      [...Buffer.from(spelling, 'latin1')].filter((byte) => byte >= 0x20).map(lower),
    );
  }

  take(byte: number, offset: number): void {
    if (this.#inEscape(byte)) return;
    if (byte === 0x08 || byte === 0x7f) {
      this.#bytes.pop();
      this.#rubbedOut.push(this.#offsets.pop() ?? -1);
    } else if (byte >= 0x20) {
      this.#bytes.push(lower(byte));
      this.#offsets.push(offset);
      this.#look();
    }
    if (this.#bytes.length + this.#rubbedOut.length < 4 * WINDOW) return;
    for (const list of [this.#bytes, this.#offsets, this.#rubbedOut]) list.splice(0, list.length - WINDOW);
  }

  #inEscape(byte: number): boolean {
    const within = this.#escape === 'sequence' || (this.#escape === 'begun' && byte === 0x5b);
    if (byte === ESC) this.#escape = 'begun';
    else this.#escape = within && (this.#escape === 'begun' || (byte >= 0x20 && byte < 0x40)) ? 'sequence' : 'none';
    return within;
  }

  #look(): void {
    const bytes = this.#bytes;
    for (const wanted of this.#wanted) {
      const start = bytes.length - wanted.length;
      let at = wanted.length - 1;
      while (at >= 0 && bytes[start + at] === wanted[at]) at--;
      if (at >= 0) continue;
      const offsets = this.#offsets.slice(start);
      // A slip gives away what was meant.
      this.found([...offsets, ...this.#rubbedOut.filter((offset) => offset > (offsets[0] ?? 0))]);
      this.#rubbedOut = [];
      return;
    }
  }
}

/** Stars the passages in a capture, in place. What cannot be read cannot be searched, and goes: says if it was damaged. */
export async function strikeFromCapture(folder: string, passages: Passages): Promise<{ damaged: boolean }> {
  const { path, start, size } = await locate(folder, 'capture');
  if (size === 0) return { damaged: false };
  const struck = new Set<number>();
  /** Of each single key. A log line may come between two keys, and part their echoes. */
  const echoes = new Map<number, number>();
  const found = (offsets: number[]): void => {
    passages.places++;
    for (const offset of offsets) struck.add(offset);
  };
  const finders = { rx: new Finder(passages.spellings, found), tx: new Finder(passages.spellings, found) };

  let end = start;
  let damaged = false;
  let key: { byte: number; offset: number } | undefined;
  try {
    for await (const chunks of readCapture(folder)) {
      for (const { direction, bytes } of chunks) {
        const offset = end + CHUNK_HEAD_BYTES;
        if (direction === 'tx') key = bytes.length === 1 ? { byte: bytes[0] ?? 0, offset } : undefined;
        else if (key && (bytes[0] === key.byte || bytes.at(-1) === key.byte)) {
          echoes.set(key.offset, bytes[0] === key.byte ? offset : offset + bytes.length - 1);
          key = undefined;
        }
        const finder = finders[direction];
        for (let at = 0; at < bytes.length; at++) finder.take(bytes[at] ?? 0, offset + at);
        end = offset + bytes.length;
      }
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    damaged = true;
  }

  for (const [typed, echo] of echoes) if (struck.has(typed)) struck.add(echo);
  const file = await open(path, 'r+');
  try {
    for (const offset of struck) {
      if (struck.has(offset - 1)) continue;
      let length = 1;
      while (struck.has(offset + length)) length++;
      await file.write('*'.repeat(length), offset);
    }
    await file.truncate(end);
  } finally {
    await file.close();
  }
  return { damaged };
}
