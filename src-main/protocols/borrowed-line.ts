import { bytesOf, textOf } from '#shared/bytes';
import { type Clock, Timer } from '#shared/clock';
import { Emitter, type Undo, whenFound } from '#shared/emitter';
import { cancelled, Fault, type Problem } from '#shared/problem';
import { bytesPerSecondOf } from '#shared/profile';
import type { Link } from '../links/link';
import { type Result, resultOf, wordFor } from './at/results';

/** Above the longest OBEX packet. */
const MAX_HEARD = 128 * 1024;
/** A line that chatters without answering is given up after this many times the patience for silence. */
const LONGEST_WAIT = 6;
const NO_ERROR_TABLES = { explain: () => undefined };

/** How long `bytes` take on the link. Nothing where its rate is not known. */
export function wireMs({ control }: Link, bytes: number): number {
  return control ? (bytes * 1000) / bytesPerSecondOf(control.settings) : 0;
}

/** A link with no engine on it, for the AT commands that lead into another protocol and for what follows them. */
export class BorrowedLine {
  /** What has arrived and not been taken, one byte to a character. */
  heard = '';
  #ended: Problem | undefined;
  /** Of what was last said. */
  #sendingMs = 0;
  readonly #stirred = new Emitter();
  readonly #undo: Undo[];

  constructor(
    private readonly link: Link,
    private readonly clock: Clock,
  ) {
    this.#undo = [
      link.received.on((bytes) => {
        this.heard = (this.heard + textOf(bytes)).slice(-MAX_HEARD);
        this.#stirred.emit();
      }),
      link.closed.on((problem) => {
        this.#ended = problem ?? cancelled().problem;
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

  /** What `look` finds, or undefined once the line has been silent for `silenceMs`. Throws when the link closes. */
  async until<T>(look: () => T | undefined, silenceMs: number, signal?: AbortSignal): Promise<T | undefined> {
    const timer = new Timer(this.clock);
    const endAt = this.clock.now() + this.#sendingMs + LONGEST_WAIT * silenceMs;
    let over = false;
    const check = (): { found: T | undefined } | undefined => {
      if (this.#ended) throw new Fault(this.#ended);
      const found = look();
      if (found !== undefined || over || this.clock.now() > endAt) return { found };
      timer.start(Math.min(this.#sendingMs + silenceMs, endAt - this.clock.now()), () => {
        over = true;
        this.#stirred.emit();
      });
      return undefined;
    };
    const { found } = await whenFound(this.#stirred, check, signal).finally(() => timer.stop());
    return found;
  }

  /** Sends one AT command. Undefined with no final result. What follows the result stays in `heard`. */
  command(line: string, silenceMs: number, signal?: AbortSignal): Promise<(Result & { text: string }) | undefined> {
    this.say(bytesOf(`${line}\r`));
    return this.result(silenceMs, signal);
  }

  /** Waits for a final result. `text` is what came before it. */
  result(silenceMs: number, signal?: AbortSignal): Promise<(Result & { text: string }) | undefined> {
    const look = (): (Result & { text: string }) | undefined => {
      for (const { 0: whole, 1: line = '', index } of this.heard.matchAll(/([ -~]{1,200})\r\n?/g)) {
        const result = resultOf(wordFor(line) ?? line, NO_ERROR_TABLES);
        if (!result) continue;
        const text = this.heard.slice(0, index);
        this.heard = this.heard.slice(index + whole.length);
        return { ...result, text };
      }
      return undefined;
    };
    return this.until(look, silenceMs, signal);
  }

  async quiet(silenceMs: number, signal?: AbortSignal): Promise<void> {
    await this.until(() => undefined, silenceMs, signal);
  }

  release(): void {
    for (const undo of this.#undo) undo();
  }
}
