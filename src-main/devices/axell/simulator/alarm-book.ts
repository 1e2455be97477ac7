import { Emitter, type Undo } from '#shared/emitter';
import type { Board } from './board';
import { bit, quote } from './rules';
import type { AlarmSource } from './settings';
import { MINUTE_MS, stamp } from './stamps';

export const LOG_LIMIT = 2000;
const SOURCE_DISABLED = 4;
/** How the examples of 6.26 and 8.9 write "not delivered yet". */
export const NEVER = '000001 010170';

export interface Notice {
  code: string;
  text: string;
  hardware?: string;
  position?: string;
  /** 1 unless told otherwise. */
  status?: 0 | 1;
}

/** What the reporter keeps track of, for an alarm and a heartbeat alike. */
export interface Message {
  origin: Board;
  wallMs: number;
  event: number;
  /** Counted from 0, as in the manual's examples. */
  destination: number;
  /** -1 once it has been given up. */
  triesLeft: number;
  deliveredMs?: number;
}

export interface AlarmEntry extends Required<Notice>, Message {
  severity: string;
  class: string;
  acknowledged: boolean;
  location: string;
  /** The event that raised the alarm. A notification has none. */
  raisedBy?: number;
}

const CONDITION_TEXTS: Record<string, [failing: string, mended: string]> = {
  DOO: ['Door is open', 'Door is closed'],
  MMT: ['RF master mute is enabled', 'RF master mute is disabled'],
  RXQ: ['Received data quality is too low', 'Received data quality is OK'],
  NCO: ['No communication with node', 'Communication with node is OK'],
  COM: ['No communication with module', 'Communication with module is OK'],
  TEM: ['Temperature is outside its limits', 'Temperature is OK'],
  PW1: ['Power supply 1 has failed', 'Power supply 1 is OK'],
  PDL: ['Downlink output power is too low', 'Downlink output power is OK'],
};

/** The sources that raise and clear. The others only notify. */
export const CONDITION_CODES = ['EX1', 'EX2', 'EX3', 'EX4', ...Object.keys(CONDITION_TEXTS)];

export type Condition = Omit<Notice, 'text' | 'status'> & { text?: string };
const keyOf = ({ code, hardware = 'CTRL', position = '-' }: Condition): string => `${code} ${hardware} ${position}`;

/** One controller's alarms: what fails now, which alarms are open, and the log (chapter 6). */
export class AlarmBook {
  /** Oldest first. A master's holds its nodes' entries too. */
  log: AlarmEntry[] = [];
  /** More than a real controller holds only when a longer history is asked for. */
  capacity = LOG_LIMIT;
  lastEvent = 0;
  /** Each entry that this controller makes itself. */
  readonly posted = new Emitter<AlarmEntry>();
  readonly #failing = new Map<string, Condition>();
  readonly #open = new Map<string, AlarmEntry>();
  readonly #waiting = new Map<string, Undo>();
  readonly #raisedAt = new Map<string, number>();

  /** A master knows the number of the node that an entry came from. */
  numberOf: (origin: Board) => number | undefined = () => undefined;

  constructor(private readonly unit: Board & { reporter: { destinationNumbers(): number[]; wake(): void } }) {}

  get open(): AlarmEntry[] {
    return [...this.#open.values()];
  }

  isOpen(code: string): boolean {
    return this.open.some((entry) => entry.code === code);
  }

  /** Something that happened and never clears: a login, a firmware upgrade. */
  notify(notice: Notice, wallMs = this.unit.wallMs): void {
    if (this.#source(notice.code).enable !== SOURCE_DISABLED) this.#post(this.#entry(notice, wallMs));
  }

  /** A measurement. The alarm follows after its source's delay, and no sooner than MAR allows. */
  sense(condition: Condition, failing: boolean, wallMs = this.unit.wallMs): void {
    const key = keyOf(condition);
    if (failing) this.#failing.set(key, condition);
    else this.#failing.delete(key);
    this.#weigh(key, condition, wallMs);
  }

  /** Raises or clears at once. */
  force(condition: Condition, failing: boolean, wallMs = this.unit.wallMs): void {
    const key = keyOf(condition);
    this.sense(condition, failing, wallMs);
    this.#stopWaiting(key);
    this.#settle(key, condition, wallMs);
  }

  /** Measures again what depends on a setting or a sensor. */
  review(code: string): void {
    const { settings, sensors } = this.unit;
    const { lower, upper } = this.#source(code);
    const pin = ['EX1', 'EX2', 'EX3', 'EX4'].indexOf(code);
    if (pin >= 0) this.sense({ code }, sensors.inputsHigh[pin] !== settings.inputs[pin]?.okWhenHigh);
    else if (code === 'DOO') this.sense({ code }, sensors.doorOpen);
    else if (code === 'MMT') this.sense({ code }, settings.RMM === '1');
    else if (code === 'TEM') this.sense({ code }, sensors.celsius * 10 < lower || sensors.celsius * 10 > upper);
    else for (const [key, condition] of this.#failing) if (condition.code === code) this.#weigh(key, condition);
  }

  restart(): void {
    this.#waiting.clear();
    for (const [key, condition] of this.#failing) this.#weigh(key, condition);
  }

  /** Files an entry, its own or a node's: one copy for each destination (7.1). */
  file(entry: AlarmEntry): void {
    const sent = [0, 2].includes(entry.origin.settings.sources[entry.code]?.enable ?? 0);
    const copies = this.unit.reporter.destinationNumbers().map((destination, at) =>
      Object.assign(at === 0 && entry.origin === this.unit ? entry : { ...entry }, {
        destination,
        triesLeft: sent ? Number(this.unit.settings.MNR) : -1,
      }),
    );
    this.log.push(...copies);
    this.log.splice(0, this.log.length - this.capacity);
    this.lastEvent = Math.max(this.lastEvent, entry.event);
    this.unit.reporter.wake();
  }

  /** An entry as LIT, OAI, NUA and LOGDUMP give it (6.10). */
  record(entry: AlarmEntry): string {
    const { role, world } = this.unit;
    return [
      ...(role === 'master' ? [this.numberOf(entry.origin) ?? '-'] : []),
      stamp(entry.wallMs),
      entry.event,
      entry.code,
      entry.hardware,
      entry.position,
      entry.status,
      entry.severity,
      entry.class,
      bit(entry.acknowledged),
      entry.triesLeft,
      entry.deliveredMs === undefined ? NEVER : stamp(entry.deliveredMs),
      quote(entry.text),
      ...(world.quirks.gpsField ? [quote(entry.location)] : []),
      entry.destination,
      entry.raisedBy ?? '-',
    ].join(' ');
  }

  #source(code: string): AlarmSource {
    const source = this.unit.settings.sources[code];
    if (!source) throw new Error(`The simulated controller has no alarm source ${code}.`);
    return source;
  }

  #shouldBeOpen(key: string, code: string): boolean {
    return this.#failing.has(key) && this.#source(code).enable !== SOURCE_DISABLED;
  }

  #weigh(key: string, condition: Condition, wallMs = this.unit.wallMs): void {
    if (!this.#shouldBeOpen(key, condition.code)) {
      this.#stopWaiting(key);
      this.#settle(key, condition, wallMs);
    } else if (!this.#open.has(key) && !this.#waiting.has(key)) {
      const { clock, settings } = this.unit;
      const allowedAt = (this.#raisedAt.get(key) ?? -Infinity) + Number(settings.MAR) * MINUTE_MS;
      const waitMs = Math.max(this.#source(condition.code).delayS * 1000, allowedAt - clock.now());
      const stop = clock.after(waitMs, () => this.force(condition, true));
      this.#waiting.set(key, stop);
    }
  }

  #stopWaiting(key: string): void {
    this.#waiting.get(key)?.();
    this.#waiting.delete(key);
  }

  #settle(key: string, condition: Condition, wallMs: number): void {
    const raised = this.#open.get(key);
    if (this.#shouldBeOpen(key, condition.code) === (raised !== undefined)) return;
    const [failing, mended] = this.#texts(condition.code);
    const notice = { hardware: 'CTRL', ...condition };
    if (raised) {
      this.#open.delete(key);
      const entry = this.#entry({ ...notice, text: mended, status: 0 }, wallMs);
      this.#post({ ...entry, severity: 'CL', raisedBy: raised.event });
    } else {
      const entry = this.#entry({ ...notice, text: condition.text ?? failing }, wallMs);
      entry.raisedBy = entry.event;
      this.#open.set(key, entry);
      this.#raisedAt.set(key, this.unit.clock.now());
      this.#post(entry);
    }
  }

  #texts(code: string): [failing: string, mended: string] {
    const known = CONDITION_TEXTS[code];
    if (known) return known;
    const pin = Number(code.at(-1));
    const { EAC, inputs } = this.unit.settings;
    const name = EAC[pin - 1] === '1' ? inputs[pin - 1]?.name : undefined;
    return [name ?? `Error on external alarm ${pin}`, name ?? `External alarm ${pin} is OK`];
  }

  #entry({ code, text, hardware = '-', position = '-', status = 1 }: Notice, wallMs: number): AlarmEntry {
    const { world, settings, nameplate } = this.unit;
    const source = this.#source(code);
    return {
      origin: this.unit,
      wallMs,
      event: world.nextEvent(),
      code,
      hardware,
      position,
      status,
      text,
      severity: source.severity,
      class: source.class,
      acknowledged: false,
      location: (settings['GPS CONFIG'] === '1' && nameplate.location) || '',
      destination: 0,
      triesLeft: 0,
    };
  }

  #post(entry: AlarmEntry): void {
    this.file(entry);
    this.posted.emit(entry);
  }
}
