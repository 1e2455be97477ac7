import type { Clock } from '#shared/clock';

const MAX_BYTES = 1024 * 1024;
/** Keys that a long job has kept waiting were meant for a screen that has since moved on. */
const STALE_MS = 3000;

/** The person's keys, while somebody else has the line. */
export class HeldKeys {
  #chunks: Uint8Array[] = [];
  #bytes = 0;
  #since = 0;

  constructor(private readonly clock: Clock) {}

  get full(): boolean {
    return this.#bytes > MAX_BYTES;
  }

  get stale(): boolean {
    return this.#chunks.length > 0 && this.clock.now() - this.#since > STALE_MS;
  }

  /** Kept a line at a time, since each line may find the device in another state. */
  add(keys: Uint8Array): void {
    if (this.#chunks.length === 0) this.#since = this.clock.now();
    this.#bytes += keys.length;
    for (let start = 0; start < keys.length; ) {
      const enter = keys.indexOf(0x0d, start);
      const end = enter < 0 ? keys.length : enter + (keys[enter + 1] === 0x0a ? 2 : 1);
      this.#chunks.push(keys.subarray(start, end));
      start = end;
    }
  }

  next(): Uint8Array | undefined {
    const keys = this.#chunks.shift();
    this.#bytes -= keys?.length ?? 0;
    return keys;
  }

  clear(): void {
    this.#chunks = [];
    this.#bytes = 0;
  }
}
