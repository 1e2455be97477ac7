import { bytesOf, textOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import { problemOf } from '#shared/problem';
import type { Driver } from '../../devices/device';
import { TypedLine } from '../../protocols/typed-line';
import type { Session } from '../../session/session';
import type { Wire } from '../../session/wire';

/** Typing is never blocked: with no turn on the line by then, the keys go out as they are. */
const PATIENCE_MS = 5000;

export interface SaveGuardHost {
  session: Session;
  driver: Pick<Driver, 'savesBorrowed' | 'leave'>;
  wire(signal: AbortSignal): Wire;
  /** The panels may borrow again. */
  returned(): void;
}

/** Has the driver put back the switches that it borrowed, before a line such as `AT&W` stores them for good. */
export class SaveGuard {
  readonly #line = new TypedLine();
  /** The keys that wait while the switches are put back. */
  #waiting: string | undefined;

  constructor(private readonly host: SaveGuardHost) {}

  /** For a whole line, whose sender has the turn. */
  async before(wire: Wire, line: string): Promise<void> {
    if (this.host.driver.savesBorrowed?.(line)) await this.#putBack(wire);
  }

  /** For the person's keys. What the device has had of such a line is rubbed out, and typed again afterwards. */
  type(keys: Uint8Array): void {
    const { session, driver } = this.host;
    if (this.#waiting !== undefined) {
      this.#waiting += textOf(keys);
      return;
    }
    const takesCommands = driver.savesBorrowed && !['away', 'question'].includes(session.lineState.kind);
    const text = takesCommands ? textOf(keys) : '';
    if (!takesCommands) this.#line.clear();
    let lead = '\b'.repeat(this.#line.text.length);
    for (const [at, key] of [...text].entries()) {
      if (this.#line.press(key) !== undefined) lead = text.slice(0, at + 1);
      if (!driver.savesBorrowed?.(this.#line.text)) continue;
      if (lead) session.type(bytesOf(lead));
      this.#waiting = this.#line.text + text.slice(at + 1);
      this.#line.clear();
      this.#typeAfterwards().catch((error: unknown) => session.keysDropped.emit(problemOf(error).message));
      return;
    }
    session.type(keys);
  }

  async #typeAfterwards(): Promise<void> {
    const { session } = this.host;
    const release = (): void => {
      const keys = this.#waiting;
      this.#waiting = undefined;
      for (const key of keys ?? '') this.#line.press(key);
      if (keys) session.type(bytesOf(keys));
    };
    const impatient = new AbortController();
    const timer = new Timer(session.clock);
    timer.start(PATIENCE_MS, () => impatient.abort());
    // The keys are handed over while the line is still held, so that no poll can borrow before them.
    await this.host
      .wire(impatient.signal)
      .hold('a report is being switched back', (held) => this.#putBack(held).finally(release))
      .catch(release)
      .finally(() => timer.stop());
  }

  async #putBack(wire: Wire): Promise<void> {
    await this.host.driver.leave?.(wire);
    this.host.returned();
  }
}
