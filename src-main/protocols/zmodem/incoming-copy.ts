// A block does not say where it belongs. One that the line loses or repeats whole passes every checksum, and all
// that follows it is stored in the wrong place. So a copy counts only once something has proved it.
import { crc32 } from 'node:zlib';

/** Where a received file goes. */
export interface IncomingFile {
  /** What an earlier try left. It is kept only if the sender's file starts with the same bytes. */
  partial?: Mark;
  /** Drops all from `offset` on. Called before any data, with 0 or `partial.bytes`, and again if data proves wrong. */
  begin(offset: number): void;
  append(data: Uint8Array): void;
  /** Called once, however the transfer ends. */
  end(complete: boolean): void;
}

/** A place in the file, with the CRC-32 of all before it. */
export interface Mark {
  bytes: number;
  crc: number;
}

/** Padding repeats itself in any file. */
const isPadding = (data: Uint8Array): boolean => data.every((byte) => byte === data[0]);

/** What has been stored of one file, and how much of that is known to be the sender's. */
export class IncomingCopy {
  /** The sender's CRC of the length that it offered, where it gives one. */
  senderCrc: number | undefined;
  #end: Mark;
  /** Where the blocks that are arriving began. Undefined while the sender has yet to answer a ZRPOS. */
  #runStart: Mark | undefined;
  /** Up to here, the sender has counted the same bytes as we have, without a break. */
  #countedBytes: number;
  #lastBlock: Uint8Array | undefined;
  /** A block that came twice would make up for a lost one in the count. */
  #sawTwins = false;
  readonly #earlierCopies: Mark[] = [];

  constructor(
    private readonly file: IncomingFile,
    private readonly start: Mark,
    private readonly offeredBytes: number | null,
  ) {
    this.#end = start;
    this.#countedBytes = start.bytes;
    file.begin(start.bytes);
  }

  get position(): number {
    return this.#end.bytes;
  }

  get inRun(): boolean {
    return this.#runStart !== undefined;
  }

  /** How many whole copies have been thrown away. */
  get discarded(): number {
    return this.#earlierCopies.length;
  }

  append(data: Uint8Array): void {
    if (data.length === 0) return;
    this.file.append(data);
    this.#end = { bytes: this.position + data.length, crc: crc32(data, this.#end.crc) };
    this.#sawTwins ||= Buffer.compare(data, this.#lastBlock ?? Uint8Array.of()) === 0 && !isPadding(data);
    this.#lastBlock = data;
  }

  /** A header of the sender's names our position. That proves nothing where it only repeats our ZRPOS. */
  agree(): void {
    if (this.#runStart?.bytes === this.#countedBytes) this.#countedBytes = this.position;
    this.#runStart = this.#end;
  }

  breakRun(): void {
    this.#runStart = undefined;
  }

  /** The sender's count differs from ours, so the blocks since the last header are not in their places. */
  dropRun(): void {
    if (this.#runStart) this.#goBack(this.#runStart);
  }

  /** At the end of the file: whether this copy is proved. If not, it is thrown away, to be received again. */
  keepIfProved(): boolean {
    if (this.#isProved()) return true;
    this.#earlierCopies.push(this.#end);
    this.#goBack(this.start);
    return false;
  }

  #isProved(): boolean {
    const { bytes, crc } = this.#end;
    const offeredBytes = this.offeredBytes ?? 0;
    // A log may have grown since it was offered, and the sender's CRC does not cover the rest.
    if (this.senderCrc !== undefined && bytes <= offeredBytes) return crc === this.senderCrc;
    if (bytes < offeredBytes) return false;
    const counted = this.#countedBytes === bytes && !this.#sawTwins;
    return counted || this.#earlierCopies.some((copy) => copy.bytes === bytes && copy.crc === crc);
  }

  #goBack(mark: Mark): void {
    this.file.begin(mark.bytes);
    this.#end = mark;
    this.#countedBytes = Math.min(this.#countedBytes, mark.bytes);
    this.#sawTwins &&= mark.bytes > this.start.bytes;
    this.#lastBlock = undefined;
  }
}
