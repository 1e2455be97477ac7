import type { Exchange } from '#shared/exchange';
import type { Alarm, Fact, NodeState, Signal, SiteNode, Tone } from '#shared/model/site';
import { parseFrame } from '../../protocols/braces/frames';
import { REFERENCE_MODES } from './catalog';

/** One silence may be a dropped byte. */
const LOST_AFTER_SILENCES = 2;

const CONDITIONS = {
  lost: {
    code: 'LOST',
    severity: 'major',
    title: 'No contact',
    advice: 'Check its power, its cable, and that remote control is still on.',
  },
  collision: {
    code: 'BUS',
    severity: 'major',
    title: 'Two units answer at once',
    advice: 'Give each unit on the bus an address of its own, on its front panel.',
  },
  summary: {
    code: 'SA',
    severity: 'critical',
    title: 'Summary alarm',
    advice: 'The unit does not say why. Look at its front panel, and check the 10 MHz reference first.',
  },
  muted: { code: 'SM', severity: 'major', title: 'RF output muted', advice: 'Unmute it before you leave the site.' },
  reference: {
    code: 'SB',
    severity: 'major',
    title: 'External reference missing',
    advice: 'Check the 10 MHz source and its cable, or set the reference mode to Internal.',
  },
} as const satisfies Record<string, Pick<Alarm, 'code' | 'severity' | 'title' | 'advice'>>;

/** What one converter last said, and what that means for the panels. */
export class Unit {
  readonly #latest = new Map<string, Exchange>();
  /** How many requests in a row have gone unanswered. */
  silences = 0;
  #collision: Exchange | undefined;

  /** `address` is absent on RS-232. */
  constructor(readonly address: string | undefined) {}

  /** The protocol gives no serial number. */
  get id(): string {
    return this.address ?? 'converter';
  }

  get lost(): boolean {
    return this.silences >= LOST_AFTER_SILENCES;
  }

  record(exchange: Exchange): void {
    const kind = exchange.error?.kind;
    this.silences = kind === 'timeout' ? this.silences + 1 : 0;
    this.#collision = kind === 'collision' ? exchange : undefined;
    const name = parseFrame(exchange.command)?.name ?? '';
    // A unit that falls silent is still the model that it was.
    if (name !== 'SV' || exchange.ok || !this.model) this.#latest.set(name, exchange);
  }

  /** The last exchange of a status request. */
  reading(name: string): Exchange | undefined {
    return this.#latest.get(name);
  }

  /** A value that is current. What a lost unit once said is not. */
  #value<T>(name: string, key: string): T | null {
    return this.lost && name !== 'SV' ? null : ((this.#latest.get(name)?.data?.[key] as T | undefined) ?? null);
  }

  get model(): string | null {
    return this.#value('SV', 'model');
  }

  get version(): string | null {
    return this.#value('SV', 'version');
  }

  get muted(): boolean {
    return this.#value('SM', 'muted') === true;
  }

  get name(): string {
    return this.address === undefined ? 'Converter' : `Converter ${this.address}`;
  }

  get alarms(): Alarm[] {
    const mode = this.#value('SE', 'referenceMode');
    const alarms: Alarm[] = [];
    const raise = (condition: keyof typeof CONDITIONS, text: string, from: (Exchange | undefined)[]): Alarm => {
      const key = `${this.id}/${condition}`;
      const raw = from.flatMap((exchange) => exchange?.lines ?? []).join(' ');
      const alarm = {
        key,
        condition: key,
        node: this.id,
        event: null,
        time: null,
        text,
        raw,
        ...CONDITIONS[condition],
      };
      alarms.push(alarm);
      return alarm;
    };
    if (this.lost) raise('lost', 'The unit has stopped answering', []);
    if (this.#collision) raise('collision', 'More than one unit answered the same request', [this.#collision]);
    if (this.#value('SA', 'alarm')) raise('summary', 'The summary alarm is raised', [this.reading('SA')]);
    if (this.muted) raise('muted', 'The RF output is muted', [this.reading('SM')]);
    if (this.#value('SB', 'referenceInUse') === 'internal' && (mode === 'external' || mode === 'auto')) {
      const text = `The reference mode is ${REFERENCE_MODES[mode]}, and the internal reference is in use`;
      const alarm = raise('reference', text, [this.reading('SE'), this.reading('SB')]);
      // Falling back is what Auto is for.
      if (mode === 'auto') alarm.severity = 'warning';
    }
    return alarms;
  }

  #fact<T extends string | number | boolean>(
    name: string,
    id: string,
    label: string,
    words: (value: T) => string = String,
    tone?: (value: T) => Tone,
  ): Fact {
    const exchange = this.reading(name);
    const value = this.#value<T>(name, id);
    const unfitted = this.#value(name, 'fitted') === false;
    return {
      id,
      label,
      code: name,
      value,
      text: unfitted ? 'Option not fitted' : value === null ? null : words(value),
      ...(value !== null && tone && { tone: tone(value) }),
      ...(exchange?.lines.length && { raw: exchange.lines.join(' ') }),
      ...(exchange?.error && { problem: exchange.error }),
    };
  }

  get radioFacts(): Fact[] {
    const bad = (on: boolean): Tone => (on ? 'bad' : 'good');
    return [
      this.#fact<number>('SF', 'frequencyMhz', 'Frequency', (mhz) => `${mhz} MHz`),
      this.#fact<number>('SG', 'gainDb', 'Gain', (db) => `${db.toFixed(1)} dB`),
      this.#fact<boolean>('SM', 'muted', 'RF output', (muted) => (muted ? 'Muted' : 'On'), bad),
      this.#fact<boolean>('SA', 'alarm', 'Summary alarm', (alarm) => (alarm ? 'Raised' : 'None'), bad),
    ];
  }

  get referenceFacts(): Fact[] {
    const words = (mode: keyof typeof REFERENCE_MODES): string => REFERENCE_MODES[mode];
    return [
      this.#fact('SE', 'referenceMode', 'Reference mode', words),
      this.#fact('SB', 'referenceInUse', 'Reference in use', words),
      this.#fact('SO', 'referenceOffset', 'Reference offset'),
    ];
  }

  get optionFacts(): Fact[] {
    return [
      this.#fact('SD', 'outputPath', 'Output path'),
      this.#fact('Si', 'ipAddress', 'IP address'),
      this.#fact('Ss', 'netmask', 'Netmask'),
    ];
  }

  get productFacts(): Fact[] {
    const options = this.#value<string[]>('SV', 'options')?.join(', ');
    return [
      this.#fact('SV', 'model', 'Model'),
      { id: 'options', label: 'Options', code: 'SV', text: options === '' ? 'None' : (options ?? null) },
      this.#fact('SV', 'version', 'Firmware version'),
    ];
  }

  get gain(): Signal {
    const raw = this.reading('SG')?.lines.join(' ');
    const value = this.#value<number>('SG', 'gainDb');
    return { source: this.id, metric: 'gain', label: 'Gain', unit: 'dB', value, ...(raw && { raw }) };
  }

  get node(): SiteNode {
    const known = this.#value('SA', 'alarm') !== null;
    const state: NodeState = this.lost ? 'lost' : this.alarms.length > 0 ? 'alarm' : known ? 'ok' : 'unknown';
    return {
      id: this.id,
      name: this.name,
      model: this.model,
      state,
      ...(this.address !== undefined && { address: this.address }),
      facts: this.radioFacts,
      details: [...this.referenceFacts, ...this.optionFacts, ...this.productFacts],
    };
  }
}
