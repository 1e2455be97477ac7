// The reporting switches that the panels need are borrowed, and put back on leaving or before they would be stored.
import { isRefusal } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import type { Observation } from '../../kit/language';
import { answerIn, ask, type Modem, type ModemPart, writesTo } from '../modem';
import { RESETS } from '../spelling';

/** The least that each must be: errors with their cause, and registration with its cell. */
const SWITCHES = [
  { name: 'AT+CMEE', needed: 1 },
  { name: 'AT+CREG', needed: 2 },
  { name: 'AT+CGREG', needed: 2 },
  { name: 'AT+CEREG', needed: 2 },
] as const;
type Switch = (typeof SWITCHES)[number];

/** `&W`, and the commands with which some makers store the profile on the way down. */
const SAVES = /^\s*AT(?:[^"]|"[^"]*")*(?:&\s*W|\+CPWROFF|\+CSAS|\^SMSO|\+CFUN\s*=\s*1[56])/i;
const REPEAT = /^\s*A\/$/i;

export class Switches implements ModemPart {
  readonly polls = [{ name: 'switches', panels: [], run: (wire: Wire) => this.#borrowAll(wire) }];
  /** What each was before we changed it. */
  readonly #borrowed = new Map<Switch, number>();
  /** Read back as we set them. */
  readonly #confirmed = new Set<Switch>();
  /** Set by the person, whose choice stands. */
  readonly #theirs = new Set<Switch>();
  #setting: Switch | undefined;
  #lastTyped = '';

  constructor(private readonly modem: Modem) {}

  borrows(): boolean {
    return this.#borrowed.size > 0;
  }

  areSavedBy(line: string): boolean {
    return SAVES.test(REPEAT.test(line) ? this.#lastTyped : line);
  }

  observe(observation: Observation): void {
    const { name, command, error, origin } = observation;
    if (origin === 'typed') this.#lastTyped = command;
    if (error) return;
    if (writesTo(observation, ...RESETS)) {
      for (const known of [this.#borrowed, this.#confirmed, this.#theirs]) known.clear();
      this.modem.context.refresh('switches');
    }
    const one = SWITCHES.find((each) => each.name === name);
    if (!one) return;
    if (writesTo(observation, one) && (origin === 'typed' || this.#setting !== one)) {
      this.#borrowed.delete(one);
      this.#theirs.add(one);
    }
    const present = answerIn(ask(`${one.name}?`), observation)?.n ?? null;
    // Each channel of a multiplexer may have switches of its own.
    const elsewhere = this.modem.context.profile.mux && origin !== 'panel';
    if (present === null || !this.#borrowed.has(one) || elsewhere) return;
    if (present === one.needed) this.#confirmed.add(one);
    else if (this.#confirmed.has(one)) {
      // Many modems restart without a word, and show it only by what they have forgotten.
      this.modem.restartedAt = this.modem.now();
      this.#borrowed.delete(one);
      this.#confirmed.clear();
      this.modem.context.refresh('switches');
    }
  }

  async leave(wire: Wire): Promise<void> {
    this.#confirmed.clear();
    for (const [one, value] of [...this.#borrowed].reverse()) await this.#set(wire, one, value);
    this.#borrowed.clear();
  }

  async #borrowAll(wire: Wire): Promise<void> {
    for (const one of SWITCHES.filter((each) => !this.#theirs.has(each))) {
      const present = (await this.modem.read(wire, ask(`${one.name}?`)))?.n ?? null;
      if (present === null || present >= one.needed) continue;
      // With no answer it may have been taken all the same.
      const refused = await this.#set(wire, one, one.needed, () => this.#borrowed.set(one, present));
      if (refused) this.#borrowed.delete(one);
    }
  }

  /** Whether the modem refused. The line is held, so that the person cannot set the same switch just before. */
  #set(wire: Wire, one: Switch, n: number, sending?: () => void): Promise<boolean> {
    return wire.hold('a report is being switched', async (held) => {
      if (this.#theirs.has(one)) return true;
      sending?.();
      this.#setting = one;
      const { error } = await held.send(this.modem.line(`${one.name}=`, { n }), { borrowing: true }).finally(() => {
        this.#setting = undefined;
      });
      return isRefusal(error);
    });
  }
}
