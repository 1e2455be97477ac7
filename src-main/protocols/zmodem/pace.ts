const MAX_BLOCK_BYTES = 1024;
const MIN_BLOCK_BYTES = 32;
/** A subpacket's end and checksum. */
const BLOCK_OVERHEAD_BYTES = 6;
/** lrzsz gives up when it has to pass over much more than this to find a header. */
const MAX_WINDOW_BYTES = 32 * 1024;
/** How late we may be in answering an acknowledgement before the line runs dry. */
const SLACK_MS = 20;
const KEPT_SAMPLES = 8;
const LATE_MS = 250;
const FIRST_TIMEOUT_MS = 10_000;
const GUESSED_BYTES_PER_MS = 11.52;

interface Block {
  bytes: number;
  end: number;
  /** Unacknowledged when it was written, itself included. */
  aheadBytes: number;
}

interface Sample {
  bytesPerMs: number;
  tripMs: number;
}

/**
 * Decides how much may be on its way. Whatever follows a damaged byte is thrown away, so the aim is to keep the line
 * full and the port's buffers empty. The acknowledgements set the pace and the baud rate is only the first guess:
 * a USB modem ignores its baud rate, and a terminal server hides its own.
 */
export class Pace {
  #samples: Sample[] = [];
  /** The block that queued least, and so tells the line's own delay. */
  #quickest: { bytes: number; tripMs: number } | undefined;
  #inFlight: (Block & { sentAt: number })[] = [];
  #sentBytes = 0;
  #errors = 0;
  readonly #guess: Sample;

  constructor(lineBytesPerMs: number | undefined, handshakeMs: number) {
    const bytesPerMs = lineBytesPerMs ?? GUESSED_BYTES_PER_MS;
    this.#guess = { bytesPerMs, tripMs: Math.min(handshakeMs, 1000) + MAX_BLOCK_BYTES / bytesPerMs };
  }

  /** Balances each block's overhead against the two blocks that an error wastes. At most a second of the line. */
  get blockBytes(): number {
    const best = this.#errors ? Math.sqrt((BLOCK_OVERHEAD_BYTES * this.#sentBytes) / (2 * this.#errors)) : Infinity;
    return Math.round(Math.max(MIN_BLOCK_BYTES, Math.min(best, MAX_BLOCK_BYTES, this.#bytesPerMs * 1100)));
  }

  get windowBytes(): number {
    const { bytes, tripMs } = this.#quickest ?? { bytes: MAX_BLOCK_BYTES, tripMs: this.#guess.tripMs };
    const delayBytes = Math.max(0, this.#bytesPerMs * tripMs - bytes);
    return Math.min(MAX_WINDOW_BYTES, delayBytes + this.#bytesPerMs * SLACK_MS + 2 * this.blockBytes);
  }

  /** By when a block that is written now should have been acknowledged. */
  get tripMs(): number {
    const samples = this.#samples.length > 0 ? this.#samples : [this.#guess];
    return Math.max(...samples.map((sample) => sample.tripMs)) * 1.5 + SLACK_MS;
  }

  get timeoutMs(): number {
    return this.#samples.length > 0 || this.#errors > 0 ? this.tripMs + LATE_MS : FIRST_TIMEOUT_MS;
  }

  get #bytesPerMs(): number {
    const measured = this.#samples.map((sample) => sample.bytesPerMs);
    // The first acknowledgements are of a window that was still filling, and so understate the line.
    return Math.max(...measured, measured.length < KEPT_SAMPLES ? this.#guess.bytesPerMs : 0);
  }

  sent(block: Block, now: number): void {
    this.#sentBytes += block.bytes;
    this.#inFlight.push({ ...block, sentAt: now });
  }

  acknowledged(position: number, now: number): void {
    const block = this.#inFlight.find(({ end }) => end === position);
    this.#inFlight = this.#inFlight.filter(({ end }) => end > position);
    if (!block) return;
    const tripMs = Math.max(1, now - block.sentAt);
    this.#samples = [...this.#samples, { bytesPerMs: block.aheadBytes / tripMs, tripMs }].slice(-KEPT_SAMPLES);
    const delayOf = (trip: { bytes: number; tripMs: number }): number => trip.tripMs - trip.bytes / this.#bytesPerMs;
    const trip = { bytes: block.bytes, tripMs };
    if (!this.#quickest || delayOf(trip) < delayOf(this.#quickest)) this.#quickest = trip;
  }

  damaged(): void {
    this.#errors++;
    this.#inFlight = [];
  }

  /** The line stood still. What is acknowledged next says nothing of its speed. */
  stalled(): void {
    this.#inFlight = [];
  }
}
