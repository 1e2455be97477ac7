import { bytesOf, textOf } from '#shared/bytes';
import { type Clock, Timer } from '#shared/clock';
import { Emitter, type Undo, whenFound } from '#shared/emitter';
import { Fault, type Problem } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import type { Link } from '../links/link';
import { disconnected } from '../links/stream';
import type { Dialect } from './at/dialect';
import { type Result, resultOf, wordFor } from './at/results';

/** Above the longest OBEX packet. */
const MAX_HEARD = 128 * 1024;
/** A line that chatters without answering is given up after this many times the patience for silence. */
const LONGEST_WAIT = 6;

export interface Answer extends Result {
  line: string;
  /** What came before it. */
  text: string;
  /** Where its line ends in what was heard. */
  end: number;
}

interface Reading {
  /** A digit is a result too, as under ATV0. */
  numeric?: boolean;
  errors?: Pick<Dialect, 'explain'>;
}

/** The first final result in `heard` that stands on a finished line. */
export function findResult(heard: string, { numeric, errors }: Reading = {}): Answer | undefined {
  for (const { 0: whole, 1: words = '', index } of heard.matchAll(/(?<![ -~])([ -~]+)(?:\r\n|\r|\n)/g)) {
    const line = (numeric && wordFor(words)) || words.trim();
    const result = resultOf(line, errors ?? { explain: () => undefined });
    if (result) return { ...result, line, text: heard.slice(0, index), end: index + whole.length };
  }
  return undefined;
}

/** How long `bytes` take on the link. Nothing where its rate is not known. */
export function wireMs({ control }: Link, bytes: number): number {
  return control ? (bytes * 1000) / bytesPerSecondOf(control.settings) : 0;
}

/** A link with no engine on it, for the AT commands that lead into another protocol and for what follows them. */
export class BorrowedLine {
  /** What has arrived and not been taken, one byte to a character. */
  heard = '';
  /** Why the link can no longer be used. */
  lost: Problem | undefined;
  /** While it is set, takes what arrives. */
  onData: ((text: string) => void) | undefined;
  /** Of what was last said. */
  #sendingMs = 0;
  readonly #stirred = new Emitter();
  readonly #undo: Undo[];

  constructor(
    readonly link: Link,
    readonly clock: Clock,
  ) {
    this.#undo = [
      link.received.on((bytes) => {
        if (this.onData) return this.onData(textOf(bytes));
        this.heard = (this.heard + textOf(bytes)).slice(-MAX_HEARD);
        this.#stirred.emit();
      }),
      link.closed.on((problem) => {
        this.lost = problem ?? disconnected('The port was closed.');
        this.#stirred.emit();
      }),
    ];
  }

  /** Forgets what came before. */
  say(bytes: Uint8Array): void {
    this.heard = '';
    this.#sendingMs = wireMs(this.link, bytes.length);
    this.link.write(bytes);
  }

  /**
   * What `look` finds, or undefined after `waitMs`, or sooner once the line has been silent for `silenceMs`.
   * Throws when cancelled, or when the link closes.
   */
  async wait<T>(
    look: () => T | undefined,
    waitMs: number,
    signal?: AbortSignal,
    silenceMs = waitMs,
  ): Promise<T | undefined> {
    const timer = new Timer(this.clock);
    const endAt = this.clock.now() + waitMs;
    let over = false;
    const check = (): { found: T | undefined } | undefined => {
      const found = look();
      if (found === undefined && this.lost) throw new Fault(this.lost);
      if (found !== undefined || over || this.clock.now() > endAt) return { found };
      timer.start(Math.min(silenceMs, endAt - this.clock.now()), () => {
        over = true;
        this.#stirred.emit();
      });
      return undefined;
    };
    const { found } = await whenFound(this.#stirred, check, signal).finally(() => timer.stop());
    return found;
  }

  /** As `wait`, for the answer to what was last said, which may take long as long as it keeps coming. */
  until<T>(look: () => T | undefined, silenceMs: number, signal?: AbortSignal): Promise<T | undefined> {
    return this.wait(look, this.#sendingMs + LONGEST_WAIT * silenceMs, signal, this.#sendingMs + silenceMs);
  }

  /** Sends one AT command. Undefined with no final result. */
  command(line: string, silenceMs: number, signal?: AbortSignal): Promise<Answer | undefined> {
    this.say(bytesOf(`${line}\r`));
    return this.result(silenceMs, signal);
  }

  /** Waits for a final result. What follows it stays in `heard`. */
  async result(silenceMs: number, signal?: AbortSignal): Promise<Answer | undefined> {
    const answer = await this.until(() => findResult(this.heard, { numeric: true }), silenceMs, signal);
    this.heard = this.heard.slice(answer?.end);
    return answer;
  }

  async quiet(silenceMs: number, signal?: AbortSignal): Promise<void> {
    await this.until(() => undefined, silenceMs, signal);
  }

  release(): void {
    for (const undo of this.#undo) undo();
  }
}
