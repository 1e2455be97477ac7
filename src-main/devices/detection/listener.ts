import { bytesOf, textOf } from '#shared/bytes';
import { type Clock, Timer } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import { cancelled, Fault, type Problem } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import type { Link } from '../../links/link';
import { CLEAR_LINE } from '../../protocols/clear-line';

const KEPT_CHARACTERS = 16 * 1024;
/** A reply is over when the line has been silent this long. USB adapters hold bytes back for 16 ms. */
const QUIET_MS = 40;

/** The link while detection has it: what was said and heard at the present rate. */
export class Listener {
  heard = '';
  said = '';
  #sinceSaid = '';
  #heardAt = 0;
  #ended: Problem | undefined;
  /** The rates at which the device's line has been cleared. */
  readonly #cleared = new Set<number | undefined>();
  readonly #stirred = new Emitter();
  readonly #undo: Undo[];

  constructor(
    private readonly link: Link,
    private readonly clock: Clock,
    signal: AbortSignal,
  ) {
    const end = (problem: Problem | undefined): void => {
      this.#ended ??= problem ?? cancelled().problem;
      this.#stirred.emit();
    };
    const abort = (): void => end(undefined);
    signal.addEventListener('abort', abort);
    if (signal.aborted) abort();
    this.#undo = [
      () => signal.removeEventListener('abort', abort),
      link.closed.on(end),
      link.received.on((bytes) => {
        const text = textOf(bytes);
        this.#heardAt = clock.now();
        this.heard = (this.heard + text).slice(-KEPT_CHARACTERS);
        this.#sinceSaid = (this.#sinceSaid + text).slice(-KEPT_CHARACTERS);
        this.#stirred.emit();
      }),
    ];
  }

  /** Starts afresh at another rate. */
  async tune(baud: number): Promise<void> {
    const { control } = this.link;
    if (control && control.settings.baud !== baud) {
      await this.link.drain();
      await control.configure({ baud });
      this.forget();
    }
  }

  /** What must go before a carriage return at this rate, so that it runs nothing that somebody left half typed. */
  get clearing(): string {
    return this.#cleared.has(this.link.control?.settings.baud) ? '' : CLEAR_LINE;
  }

  /** What has come since we last spoke. */
  get reply(): string {
    return this.#sinceSaid;
  }

  forget(): void {
    this.heard = '';
    this.said = '';
  }

  say(text: string): void {
    if (text.includes('\x15')) this.#cleared.add(this.link.control?.settings.baud);
    this.said += text;
    this.#sinceSaid = '';
    this.link.write(bytesOf(text));
  }

  /** Sends `text`, and answers with what came back once that is `complete` or the time is up. */
  async ask(text: string, waitMs: number, complete: (reply: string) => boolean): Promise<string> {
    if (this.#ended) throw new Fault(this.#ended);
    this.say(text);
    // The request, its echo and the start of a reply take their time on a slow line.
    const wireBytes = text.length + text.replaceAll('\b', '').length + 6;
    await this.until(waitMs + this.wireMs(wireBytes), () => complete(this.#sinceSaid));
    return this.#sinceSaid;
  }

  /** Waits for the end of what is arriving now, but no longer than `limitMs`. */
  async quiet(limitMs: number, silenceMs = QUIET_MS, enough = (): boolean => false): Promise<void> {
    const end = this.clock.now() + limitMs;
    for (let before = ''; before !== this.heard && this.clock.now() < end && !enough(); ) {
      before = this.heard;
      const leftMs = this.#heardAt + silenceMs + this.wireMs(2) - this.clock.now();
      if (leftMs > 0) await this.until(leftMs, () => this.heard !== before);
    }
  }

  until(waitMs: number, done: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = new Timer(this.clock);
      const finish = (): void => {
        timer.stop();
        stopListening();
        if (this.#ended) reject(new Fault(this.#ended));
        else resolve();
      };
      const check = (): void => {
        if (this.#ended || done()) finish();
      };
      const stopListening = this.#stirred.on(check);
      timer.start(waitMs, finish);
      check();
    });
  }

  wireMs(bytes: number): number {
    const { control } = this.link;
    return control ? (bytes * 1000) / bytesPerSecondOf(control.settings) : 0;
  }

  release(): void {
    for (const undo of this.#undo) undo();
  }
}
