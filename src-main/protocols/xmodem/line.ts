import { bytesOf, textOf } from '#shared/bytes';
import type { Undo } from '#shared/emitter';
import { cancelled, Fault, type Problem } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import type { Link } from '../../links/link';
import { CANCEL } from '../zmodem/frames';
import { CLOSED, PeerGone, refusal, type TransferOptions } from '../zmodem/peer';

/** Neither side sends a second block unanswered, so more than this is no part of a transfer. */
const MAX_UNREAD_BYTES = 64 * 1024;
const KEPT_TEXT = 2000;
/** Longer than a USB adapter holds bytes back. */
const GAP_MS = 40;
const GAP_BYTES = 8;
const MAX_BURST_MS = 15_000;
const SETTLE_MS = 400;
/** Up to this many odd bytes are noise. More are words. */
export const NOISE_BYTES = 3;

/** The line as a queue of bytes, since these protocols have no frame that can be told from text by itself. */
export class Line {
  /** What the other side has printed since it last made sense. */
  text = '';
  /** The other side may be in a transfer, and must be told if we leave it. */
  engaged = false;
  /** A silence this long ends what the other side is saying. */
  readonly gapMs: number;
  #unread: Buffer = Buffer.alloc(0);
  #lost: Problem | undefined;
  #wake: (() => void) | undefined;
  #leaving = false;
  readonly #undo: Undo[];

  /** Runs a transfer. When it fails, the other side is told, and the line is left quiet. */
  static async run<T>(link: Link, options: TransferOptions, work: (line: Line) => Promise<T>): Promise<T> {
    const line = new Line(link, options);
    try {
      return await work(line);
    } catch (error) {
      line.#leaving = true;
      if (line.engaged && !(error instanceof PeerGone)) link.write(CANCEL);
      line.note(await line.burst(SETTLE_MS).catch(() => new Uint8Array()));
      throw error instanceof PeerGone ? refusal(error.message, line.text) : error;
    } finally {
      for (const undo of line.#undo) undo();
      line.note(line.take());
      if (line.text) options.onText?.(bytesOf(line.text));
    }
  }

  private constructor(
    private readonly link: Link,
    private readonly options: TransferOptions,
  ) {
    this.gapMs = GAP_MS + this.wireMs(GAP_BYTES);
    const wake = (): void => this.#wake?.();
    options.signal?.addEventListener('abort', wake);
    this.#undo = [
      () => options.signal?.removeEventListener('abort', wake),
      link.received.on((bytes) => {
        if (this.#unread.length < MAX_UNREAD_BYTES) this.#unread = Buffer.concat([this.#unread, bytes]);
        wake();
      }),
      link.closed.on((problem) => {
        this.#lost = problem ?? CLOSED;
        wake();
      }),
    ];
  }

  get now(): number {
    return this.options.clock.now();
  }

  get unread(): Uint8Array {
    return this.#unread;
  }

  /** The other side is back at its command line, where a block would be taken for commands. */
  get atPrompt(): boolean {
    return /\n[^\n]*[>#$%] ?(?:\x1b\[[\d;?]*[a-z])*$/.test(this.text);
  }

  /** 0 where the link has no rate. */
  wireMs(bytes: number): number {
    return this.link.control ? (1000 * bytes) / bytesPerSecondOf(this.link.control.settings) : 0;
  }

  write(bytes: Uint8Array | number): void {
    this.link.write(typeof bytes === 'number' ? Uint8Array.of(bytes) : bytes);
  }

  take(count = this.#unread.length): Uint8Array {
    const taken = this.#unread.subarray(0, count);
    this.#unread = this.#unread.subarray(count);
    return taken;
  }

  /** Keeps the words among `bytes`, for the terminal and for an error's cause. */
  note(bytes: Uint8Array): void {
    const words = textOf(bytes).replace(/\x18+\x08*|[^\x08\t\n\r\x1b -~]/g, '');
    this.text = (this.text + words).slice(-KEPT_TEXT);
  }

  /** Waits for `count` unread bytes. False after a silence of `silenceMs`. Throws on Cancel, or a lost link. */
  async has(count: number, silenceMs: number): Promise<boolean> {
    for (let [seen, deadline] = [-1, 0]; ; await this.#wait(deadline - this.now)) {
      if (this.options.signal?.aborted && !this.#leaving) throw cancelled();
      if (this.#unread.length >= count) return true;
      if (this.#lost) throw new Fault(this.#lost);
      if (this.#unread.length > seen) [seen, deadline] = [this.#unread.length, this.now + silenceMs];
      else if (this.now >= deadline) return false;
    }
  }

  /** Waits until the other side pauses, and leaves all that it said unread. */
  async pause(gapMs = this.gapMs): Promise<Uint8Array> {
    const deadline = this.now + MAX_BURST_MS;
    const more = (): Promise<boolean> => this.has(this.#unread.length + 1, gapMs);
    // What came just before the link closed still counts, and the next wait reports the loss.
    while (this.now < deadline && (await more().catch((error) => (this.#lost ? false : Promise.reject(error)))));
    return this.#unread;
  }

  /** All that the other side says before it pauses. */
  async burst(gapMs = this.gapMs): Promise<Uint8Array> {
    await this.pause(gapMs);
    return this.take();
  }

  /** Two CANs, and after them only words. In a damaged block they would be followed by data. */
  heedCancel(bytes: Uint8Array): void {
    if (!/^[\x06\b\t\n\r\x1b -~]*\x18{2}[\x18\x07\b\t\n\r\x1b -~]*$/.test(textOf(bytes))) return;
    this.note(this.take());
    throw new PeerGone('cancelled the transfer');
  }

  #wait(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const stop = this.options.clock.after(ms, resolve);
      this.#wake = () => {
        stop();
        resolve();
      };
    });
  }
}
