// The reporting switches that the panels need are borrowed, and put back on leaving.

import { isRefusal } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import type { Answer, Modem } from '../modem';
import type { Part } from '../part';

const SWITCHES_POLL = 'switches';

/** The least that each must be: errors with their cause, and registration with its cell. */
const NEEDED: Record<string, number> = { 'AT+CMEE': 1, 'AT+CREG': 2, 'AT+CGREG': 2, 'AT+CEREG': 2 };

/** `&W`, and the commands with which some makers store the profile on the way down. */
const SAVES = /^\s*AT(?:[^"]|"[^"]*")*(?:&\s*W|\+CPWROFF|\+CSAS|\^SMSO|\+CFUN\s*=\s*1[56])/i;
const REPEAT = /^\s*A\/$/i;

class Switches implements Part {
  readonly switches = true;
  readonly polls = [{ name: SWITCHES_POLL, panels: [], run: (wire: Wire) => this.#borrowAll(wire) }];
  /** What each was before we changed it. */
  readonly #borrowed = new Map<string, number>();
  /** Read back as we set them. */
  readonly #confirmed = new Set<string>();
  /** Set by the person, whose choice stands. */
  readonly #theirs = new Set<string>();
  #setting: string | undefined;
  #savedLast = false;

  constructor(private readonly modem: Modem) {}

  observe({ head, error, data, origin }: Answer): void {
    const name = head.slice(0, -1);
    if (origin === 'typed') this.#savedLast = SAVES.test(head);
    if (error) return;
    if (head === 'ATZ' || head === 'AT&F') {
      for (const known of [this.#borrowed, this.#confirmed, this.#theirs]) known.clear();
      this.modem.context.refresh(SWITCHES_POLL);
    } else if (head === 'AT+CSCS=' && origin === 'typed') {
      this.modem.context.refresh(SWITCHES_POLL);
    } else if (name in NEEDED && head.endsWith('=') && (origin === 'typed' || this.#setting !== name)) {
      this.#borrowed.delete(name);
      this.#theirs.add(name);
    } else if (this.#borrowed.has(name) && typeof data?.n === 'number' && data.n === NEEDED[name]) {
      this.#confirmed.add(name);
    } else if (this.#borrowed.has(name) && this.#confirmed.has(name) && typeof data?.n === 'number') {
      // Many modems restart without a word, and show it only by what they have forgotten.
      this.modem.restartedAt = this.modem.context.clock.now();
      this.#borrowed.delete(name);
      this.#confirmed.clear();
      this.modem.context.refresh(SWITCHES_POLL);
    }
  }

  savesBorrowed(line: string): boolean {
    return this.#borrowed.size > 0 && (SAVES.test(line) || (this.#savedLast && REPEAT.test(line)));
  }

  async leave(wire: Wire): Promise<void> {
    for (const [name, value] of [...this.#borrowed].reverse()) await this.#set(wire, name, value);
    this.#borrowed.clear();
    this.#confirmed.clear();
  }

  async #borrowAll(wire: Wire): Promise<void> {
    await this.modem.read(wire, 'AT+CSCS?');
    for (const [name, needed] of Object.entries(NEEDED)) {
      if (this.#theirs.has(name)) continue;
      const present = (await this.modem.read(wire, `${name}?`))?.n;
      if (typeof present !== 'number' || present >= needed) continue;
      // With no answer it may have been taken all the same.
      const refused = await this.#set(wire, name, needed, () => this.#borrowed.set(name, present));
      if (refused) this.#borrowed.delete(name);
    }
  }

  /** Whether the modem refused. The line is held, so that the person cannot set the same switch just before. */
  #set(wire: Wire, name: string, value: number, sending?: () => void): Promise<boolean> {
    return wire.hold('a report is being switched', async (held) => {
      if (this.#theirs.has(name)) return true;
      sending?.();
      this.#setting = name;
      const { error } = await held.send(`${name}=${value}`, { borrowing: true }).finally(() => {
        this.#setting = undefined;
      });
      return error !== null && isRefusal(error);
    });
  }
}

export const switchesPart = (modem: Modem): Part => new Switches(modem);
