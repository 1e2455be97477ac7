import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';

/** What waits in memory while the disk refuses it. */
const MOST_WAITING_BYTES = 8 * 1024 * 1024;

/**
 * A file that only ever gains whole records, so that a kill can tear no more than its last. Writes are synchronous:
 * they end in the system's cache, and nothing can queue up behind them.
 */
export class GrowingFile {
  waitingBytes = 0;
  #waiting: Uint8Array[] = [];
  #descriptor: number | undefined;
  #size = 0;

  constructor(
    private readonly path: string,
    firstLine: Uint8Array,
  ) {
    this.add(firstLine);
  }

  /** False if the record had to be dropped. */
  add(...parts: Uint8Array[]): boolean {
    if (this.waitingBytes >= MOST_WAITING_BYTES) return false;
    for (const part of parts) {
      this.#waiting.push(part);
      this.waitingBytes += part.length;
    }
    return true;
  }

  /** Throws the system's error, and keeps what it could not write for the next try. */
  flush(): void {
    if (this.waitingBytes === 0) return;
    this.#descriptor ??= openSync(this.path, 'w');
    const bytes = Buffer.concat(this.#waiting);
    this.#waiting = [bytes];
    let done = 0;
    try {
      while (done < bytes.length) {
        done += writeSync(this.#descriptor, bytes, done, bytes.length - done, this.#size + done);
      }
    } catch (error) {
      if (done > 0) ftruncateSync(this.#descriptor, this.#size);
      throw error;
    }
    this.#size += done;
    this.#waiting = [];
    this.waitingBytes = 0;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}
