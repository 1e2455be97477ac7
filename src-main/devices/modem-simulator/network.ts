import { Emitter, type Undo } from '#shared/emitter';
import { type Args, type AtPort, abortable, cme, later, type Reaction } from './at';
import { clamp, type Radio } from './radio';
import type { SimCard } from './sim-card';

/** `<AcT>` of 27.007 7.3: GSM, or LTE. */
export type Access = 0 | 7;

/** By `<format>`: the long name, the short name and the code. All are test networks. */
type Operator = readonly [string, string, string];

export const HOME: Operator = ['Test Network', 'TestNet', '00101'];
const PARTNER: Operator = ['North, Mobile', 'North', '00102'];
const FORBIDDEN: Operator = ['Rail Private', 'Rail', '99970'];
const OPERATORS = [HOME, PARTNER, FORBIDDEN];

const STATUS = { idle: 0, home: 1, searching: 2, denied: 3, roaming: 5 };
const SEARCH_MS = 2000;
const SCAN_MS = 12_000;
const REJECT_CAUSE = '0,13';

type Coverage = 'normal' | 'denied' | 'none' | 'voice-only' | 'data-only';

/** Registration, the choice of operator, and signal. */
export class Network {
  readonly changed = new Emitter();
  #status = STATUS.home;
  #operator = HOME;
  #mode = 0;
  #format = 0;
  #coverage: Coverage = 'normal';
  #stopSearch: Undo | undefined;
  readonly #registers: string[];
  readonly #preferred = new Map<number, string>([[1, HOME[2]]]);

  constructor(
    private readonly port: AtPort,
    private readonly sim: SimCard,
    private readonly radio: Radio,
    private readonly access: Access,
    private readonly quote: (text: string) => string,
  ) {
    this.#registers = access === 7 ? ['+CREG', '+CGREG', '+CEREG'] : ['+CREG', '+CGREG'];
    for (const name of this.#registers) {
      const reporting = port.setting(name, name === '+CEREG' ? '(0-5)' : '(0-3)', '0');
      port.define({ [name]: { read: () => `${name}: ${reporting.number()},${this.#registration(name)}` } });
    }
    this.#declareFunctionality();
    port.setting('+CPLS', '(0-2)', '0');
    port.define({
      '+COPS': { read: () => this.#selection(), set: (args) => this.#select(args), test: () => this.#scan() },
      '+COPN': { run: () => OPERATORS.map(([name, , code]) => `+COPN: ${quote(code)},${quote(name)}`), test: '' },
      '+CPOL': {
        read: () => [...this.#preferred].map(([index, code]) => `+CPOL: ${index},2,${quote(code)},1,0,1,1`),
        set: (args) => this.#prefer(args),
        test: '(1-20),(0-2)',
      },
      '+CSQ': { run: () => `+CSQ: ${this.#quality()}`, test: '(0-31,99),(0-7,99)' },
      '+CESQ': {
        run: () => `+CESQ: ${this.#extendedQuality()}`,
        test: '(0-63,99),(0-7,99),(0-96,255),(0-49,255),(0-34,255),(0-97,255)',
      },
      '+CEER': {
        run: () =>
          `+CEER: ${this.#status === STATUS.denied ? 'Roaming not allowed in this tracking area' : 'No report available'}`,
        test: '',
      },
    });
    sim.changed.on(() => this.search());
  }

  get registered(): boolean {
    return this.#status === STATUS.home || this.#status === STATUS.roaming;
  }

  get carriesData(): boolean {
    return this.registered && this.#coverage !== 'voice-only';
  }

  /** Whether any cell is heard, registered or not. */
  get hearing(): boolean {
    return this.#radioOn && this.#coverage !== 'none';
  }

  get #radioOn(): boolean {
    return this.port.stored('+CFUN').number() === 1;
  }

  #declareFunctionality(): void {
    const { port } = this;
    const level = port.setting('+CFUN', '(0,1,4),(0,1)', '1');
    const set = (args: Args): void => {
      const wasOn = this.#radioOn;
      const restart = args.number(1, '(0,1)', 0) === 1;
      level.values = [String(args.number(0, '(0,1,4)'))];
      if (restart) port.after(100, () => port.restart());
      else if (wasOn !== this.#radioOn) this.search();
    };
    port.define({ '+CFUN': { set } });
  }

  setCoverage(coverage: Coverage): void {
    this.#coverage = coverage;
    this.search(0);
    this.changed.emit();
  }

  /** Drops the network, and looks for it again if there is a radio and a card to do it with. */
  search(ms: number = SEARCH_MS): void {
    this.#stopSearch?.();
    if (!this.#radioOn || this.sim.state !== 'ready' || this.#mode === 2) {
      this.#become(STATUS.idle);
    } else if (ms === 0) {
      this.#become(this.#outcome());
    } else {
      this.#become(STATUS.searching);
      this.#stopSearch = this.port.after(ms, () => this.#become(this.#outcome()));
    }
  }

  #outcome(): number {
    if (this.#coverage === 'none') return STATUS.searching;
    if (this.#coverage === 'denied' || this.#operator === FORBIDDEN) return STATUS.denied;
    return this.#operator === HOME ? STATUS.home : STATUS.roaming;
  }

  #become(status: number): void {
    if (status === this.#status) return;
    this.#status = status;
    for (const name of this.#registers) {
      if (this.port.stored(name).number() > 0) this.port.report(`${name}: ${this.#registration(name)}`);
    }
    this.changed.emit();
  }

  #registration(name: string): string {
    const detail = this.port.stored(name).number();
    if (this.registered && this.#coverage === (name === '+CREG' ? 'data-only' : 'voice-only'))
      return `${STATUS.denied}`;
    if (detail >= 3 && this.#status === STATUS.denied)
      return `${this.#status},,,,${name === '+CGREG' ? ',' : ''}${REJECT_CAUSE}`;
    if (detail < 2 || !this.registered) return String(this.#status);
    return `${this.#status},"2F1C",${this.access === 7 ? '"01A2D003",7' : '"D003"'}`;
  }

  #selection(): string {
    if (!this.registered) return `+COPS: ${this.#mode}`;
    return `+COPS: ${this.#mode},${this.#format},${this.quote(this.#operator[this.#format] ?? '')}${this.#accessField}`;
  }

  /** Phones of the GSM years know no `<AcT>`. */
  get #accessField(): string {
    return this.access === 0 ? '' : `,${this.access}`;
  }

  #select(args: Args): Reaction {
    const mode = args.number(0, '(0-4)', 0);
    this.#format = args.number(1, '(0-2)', this.#format);
    if (mode === 3) return;
    this.sim.need();
    const named = (operator: Operator): boolean => {
      const name = operator[this.#format] ?? '';
      return args.text(2) === name || args.raw[2] === this.quote(name);
    };
    const asked = mode === 1 || mode === 4 ? OPERATORS.find(named) : HOME;
    const operator = mode === 4 && (!asked || asked === FORBIDDEN) ? HOME : asked;
    return later(mode === 2 ? 0 : SEARCH_MS, () => {
      if (!operator) throw cme(30);
      this.#mode = mode;
      this.#operator = operator;
      this.search(0);
      if (mode !== 2 && !this.registered) throw cme(this.#status === STATUS.denied ? 32 : 30);
    });
  }

  #scan(): Reaction {
    if (!this.#radioOn) throw cme(3);
    return abortable(SCAN_MS, () => {
      const entries = (this.hearing ? OPERATORS : []).map((operator) => {
        const status = operator === FORBIDDEN ? 3 : this.registered && operator === this.#operator ? 2 : 1;
        return `(${status},${operator.map(this.quote).join()}${this.#accessField})`;
      });
      return `+COPS: ${entries.join()},,(0-4),(0-2)`;
    });
  }

  #prefer(args: Args): void {
    if (!args.has(2)) {
      if (args.has(0)) this.#preferred.delete(args.number(0, '(1-20)'));
      return;
    }
    const name = args.text(2);
    const code = OPERATORS.find((operator) => operator.includes(name))?.[2] ?? name;
    if (!/^\d{5,6}$/.test(code)) throw cme(22);
    const index = args.number(0, '(1-20)', Math.max(0, ...this.#preferred.keys()) + 1);
    if (index > 20) throw cme(20);
    this.#preferred.set(index, code);
  }

  #quality(): string {
    if (!this.hearing) return '99,99';
    return `${clamp(Math.floor((this.radio.rssiDbm + 113) / 2), 0, 31)},${this.access === 0 ? 0 : 99}`;
  }

  #extendedQuality(): string {
    if (!this.hearing) return '99,99,255,255,255,255';
    if (this.access === 0) return `${clamp(Math.floor(this.radio.rssiDbm + 111), 0, 63)},0,255,255,255,255`;
    const { rsrpDbm, rsrqDb } = this.radio.serving;
    return `99,99,255,255,${Math.floor((rsrqDb + 20) * 2)},${Math.floor(rsrpDbm + 141)}`;
  }
}
