// A modem has several ports, and a program that talks on two at once logs their lines mixed.
import type { LogLine } from '../../protocols/logs/lookahead';
import { SPELLED_END } from './trace-syntax';

export const PORT = /\b(?:(?:gsm)?tty[A-Z]*\d+|COM\d+|wwan\d+at\d+)\b/;
const COMMAND = /(?<![\w+])AT(?![a-z\d /])/;
const RESULT = /\b(?:OK|ERROR|CONNECT|NO CARRIER)\b/;
const MAX_HELD_LINES = 1024;

/** Holds the other ports' lines back while one waits for its result, so that no reply goes to another's command. */
export class PortTurns {
  /** A line that names no port goes with the one before it. */
  #last: string | undefined;
  #waiting: string | undefined;
  #held: { port: string | undefined; line: LogLine }[] = [];

  *sort(lines: readonly LogLine[]): Generator<LogLine> {
    for (const line of lines) {
      if (line.opens) yield* this.end();
      this.#last = PORT.exec(line.text)?.[0] ?? this.#last;
      if (this.#waiting !== undefined && this.#last !== this.#waiting) this.#held.push({ port: this.#last, line });
      else yield this.#pass(this.#last, line);
      if (this.#held.length > MAX_HELD_LINES) this.#waiting = undefined;
      yield* this.#release();
    }
  }

  *end(): Generator<LogLine> {
    // Lines are held only while a port waits.
    while (this.#waiting !== undefined) {
      this.#waiting = undefined;
      yield* this.#release();
    }
  }

  *#release(): Generator<LogLine> {
    for (;;) {
      const at = this.#held.findIndex(({ port }) => this.#waiting === undefined || port === this.#waiting);
      const [next] = at < 0 ? [] : this.#held.splice(at, 1);
      if (!next) return;
      yield this.#pass(next.port, next.line);
    }
  }

  #pass(port: string | undefined, line: LogLine): LogLine {
    const words = line.text.split(SPELLED_END).join('\n');
    if (RESULT.test(words)) this.#waiting = undefined;
    else if (COMMAND.test(words)) this.#waiting = port;
    return line;
  }
}
