import { type Clock, Timer } from '#shared/clock';
import type { Dialect } from './dialect';
import { wordFor } from './results';

/** Data can spell NO CARRIER too, but then more of it follows. */
const QUIET_MS = 150;
const REMEMBERED_KEYS = 64;

/** The line while it does not speak AT: a data call, a multiplexer. Watches for the way back, and writes nothing. */
export class Detour {
  #keys = '';
  readonly #timer: Timer;

  constructor(
    readonly reason: string,
    clock: Clock,
    private readonly dialect: Dialect,
    private readonly ended: (line: string) => void,
  ) {
    this.#timer = new Timer(clock);
  }

  sent(keys: string): void {
    this.#keys = (this.#keys + keys).slice(-REMEMBERED_KEYS);
  }

  hear(line: string): void {
    const word = wordFor(line) ?? line;
    const report = this.dialect.report(line);
    // After +++, or after a dropped DTR and a typed AT, it is the modem itself that says OK.
    const asked = /(?:\+\+\+|AT[ -~]*\r\n?)$/i.test(this.#keys);
    if (word === 'NO CARRIER' || report?.restart || (word === 'OK' && asked)) {
      this.#timer.start(QUIET_MS, () => this.ended(word));
    } else if (!report) this.#timer.stop();
  }

  stop(): void {
    this.#timer.stop();
  }
}
