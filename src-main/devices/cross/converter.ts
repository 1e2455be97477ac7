import type { Alarm, Fact, NodeState, Signal, SiteNode, Tone } from '#shared/model/site';
import { type FactOptions, factOf } from '../kit/facts';
import type { Observation } from '../kit/language';
import { onNode, type Query, type Reading } from '../kit/query';
import type { Replies } from '../kit/replies';
import { type Product, REFERENCE_MODES, SA, SB, SD, SE, SF, SG, Si, SM, SO, Ss, SV } from './catalog';

/** One silence may be a dropped byte. */
const LOST_AFTER_SILENCES = 2;

export const CONDITIONS = {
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

/** Falling back is what Auto is for. */
export const severityOfFallback = (mode: 'external' | 'auto'): Alarm['severity'] =>
  mode === 'auto' ? 'warning' : CONDITIONS.reference.severity;

/** What one converter last said, and what that means for the panels. */
export class Converter {
  /** How many requests in a row have gone unanswered. */
  silences = 0;
  #collision: string | undefined;

  /** `address` is absent on RS-232. */
  constructor(
    private readonly replies: Replies,
    readonly address: string | undefined,
  ) {}

  /** The protocol gives no serial number. */
  get id(): string {
    return this.address ?? 'converter';
  }

  get label(): string {
    return this.address === undefined ? 'Converter' : `Converter ${this.address}`;
  }

  get lost(): boolean {
    return this.silences >= LOST_AFTER_SILENCES;
  }

  get product(): Product | undefined {
    return this.replies.value(onNode(this.address, SV));
  }

  get muted(): boolean {
    return this.reading(SM)?.data?.muted === true;
  }

  observe({ error, lines }: Observation): void {
    this.silences = error?.kind === 'timeout' ? this.silences + 1 : 0;
    this.#collision = error?.kind === 'collision' ? lines.join(' ') : undefined;
  }

  /** What a lost unit once said is not current. */
  reading<T>(query: Query<T>): Reading<T> | undefined {
    const reading = this.replies.get(onNode(this.address, query));
    return this.lost && !reading?.problem ? undefined : reading;
  }

  get alarms(): Alarm[] {
    const [summary, mute, asked, inUse] = [this.reading(SA), this.reading(SM), this.reading(SE), this.reading(SB)];
    const mode = asked?.data?.referenceMode;
    const alarms: Alarm[] = [];
    const raise = (condition: keyof typeof CONDITIONS, text: string, raw = '', more: Partial<Alarm> = {}): void => {
      const key = `${this.id}/${condition}`;
      alarms.push({
        key,
        condition: key,
        node: this.id,
        event: null,
        time: null,
        text,
        raw,
        ...CONDITIONS[condition],
        ...more,
      });
    };
    if (this.lost) raise('lost', 'The unit has stopped answering');
    if (this.#collision !== undefined)
      raise('collision', 'More than one unit answered the same request', this.#collision);
    if (summary?.data?.alarm) raise('summary', 'The summary alarm is raised', summary.raw);
    if (this.muted) raise('muted', 'The RF output is muted', mute?.raw);
    if (inUse?.data?.referenceInUse === 'internal' && (mode === 'external' || mode === 'auto')) {
      const text = `The reference mode is ${REFERENCE_MODES[mode]}, and the internal reference is in use`;
      raise('reference', text, `${asked?.raw} ${inUse.raw}`, { severity: severityOfFallback(mode) });
    }
    return alarms;
  }

  #fact<T extends { fitted?: boolean }, Key extends keyof T & string>(
    query: Query<T>,
    key: Key,
    options?: FactOptions<NonNullable<T[Key]>>,
  ): Fact {
    const reading = this.reading(query);
    return factOf(query, reading, key, reading?.data?.fitted === false ? { text: 'Option not fitted' } : options);
  }

  get radioFacts(): Fact[] {
    const tone = (on: boolean): Tone => (on ? 'bad' : 'good');
    return [
      this.#fact(SF, 'frequencyMhz'),
      this.#fact(SG, 'gainDb', { words: (db) => `${db.toFixed(1)} dB` }),
      this.#fact(SM, 'muted', { label: 'RF output', words: (muted) => (muted ? 'Muted' : 'On'), tone }),
      this.#fact(SA, 'alarm', { words: (alarm) => (alarm ? 'Raised' : 'None'), tone }),
    ];
  }

  get referenceFacts(): Fact[] {
    return [this.#fact(SE, 'referenceMode'), this.#fact(SB, 'referenceInUse'), this.#fact(SO, 'referenceOffset')];
  }

  get optionFacts(): Fact[] {
    return [this.#fact(SD, 'outputPath'), this.#fact(Si, 'ipAddress'), this.#fact(Ss, 'netmask')];
  }

  get productFacts(): Fact[] {
    const reading = this.replies.get(onNode(this.address, SV));
    return [
      factOf(SV, reading, 'model'),
      factOf(SV, reading, 'options', { words: (options) => options.join(', ') || 'None' }),
      factOf(SV, reading, 'version'),
    ];
  }

  get gain(): Signal {
    const { data, raw } = this.reading(SG) ?? {};
    return {
      source: this.id,
      metric: 'gain',
      label: 'Gain',
      unit: 'dB',
      value: data?.gainDb ?? null,
      ...(raw && { raw }),
    };
  }

  get node(): SiteNode {
    const known = Boolean(this.reading(SA)?.data);
    const state: NodeState = this.lost ? 'lost' : this.alarms.length > 0 ? 'alarm' : known ? 'ok' : 'unknown';
    return {
      id: this.id,
      name: this.label,
      model: this.product?.model ?? null,
      state,
      ...(this.address !== undefined && { address: this.address }),
      facts: this.radioFacts,
      details: [...this.referenceFacts, ...this.optionFacts, ...this.productFacts],
    };
  }
}
