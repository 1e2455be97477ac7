import { Emitter } from '#shared/emitter';
import { type Args, abortable, cme, connect, type DataPeer, final, type Reaction } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import type { Phonebook } from '../../modem-simulator/phonebook';
import { perKey, reporter, taking, typeOfNumber } from '../../modem-simulator/shorthand';

/** Each state's number in `+CLCC` and in `*ECAV`, and the step of `*CPI` that leads to it. */
const STATES = {
  dialling: { listed: 2, monitored: 1, step: 3 },
  alerting: { listed: 3, monitored: 2, step: 2 },
  active: { listed: 0, monitored: 3, step: 6 },
  held: { listed: 1, monitored: 4, step: null },
  incoming: { listed: 4, monitored: 6, step: 0 },
  waiting: { listed: 5, monitored: 5, step: 0 },
};
type State = keyof typeof STATES;

interface Call {
  id: number;
  number: string;
  incoming: boolean;
  state: State;
  conference: boolean;
}

const STEP_MS = 1000;
const RING_MS = 5000;
const RINGS = 6;
const MAX_CALLS = 7;

/** Voice calls, whose far end always answers, and data calls, whose far end echoes. */
export class Calls {
  readonly changed = new Emitter();
  #calls: Call[] = [];
  #data: { peer: DataPeer; circuit: boolean } | undefined;
  readonly #monitor: (line: string) => void;
  readonly #names: Map<number, number>;

  constructor(
    private readonly modem: Modem,
    private readonly phonebook: Phonebook,
  ) {
    const { port, network } = modem;
    this.#monitor = reporter(port, '*ECAM');
    this.#names = perKey(port, '*EIPS', [1, 2]);
    port.setting('*CPI', '(0-2)', '0');
    port.setting('+CVHU', '(0-2)', '0');
    for (const name of ['+CRC', '+CMUT']) port.setting(name, '(0,1)', '0');
    const packetCall = (): Reaction => this.#goOnline(false);
    port.define({
      D: { run: (args) => this.#dial(args.raw.join()) },
      A: { run: () => this.#answer() },
      H: { run: () => this.#hangUp(port.stored('+CVHU').number() === 1 ? [] : this.#calls) },
      O: { run: () => (this.#data ? connect(this.#data.peer) : final('ERROR')) },
      '+CGDATA': { run: packetCall, set: packetCall },
      '+CHUP': { run: () => this.#hangUp(this.#calls), test: '' },
      '+BLDN': { run: () => this.#dial('L;'), test: '' },
      '+CHLD': { set: (args) => this.#juggle(args), test: '(0,1,1x,2,2x,3,4)' },
      '+CLCC': { run: () => this.#calls.map((call) => this.#describe(call)), test: '' },
      '+CPAS': { run: () => `+CPAS: ${this.#in('incoming').length > 0 ? 3 : this.busy ? 4 : 0}`, test: '(0,3,4)' },
      '+CHSC': { run: () => `+CHSC: ${this.#data?.circuit ? '2,1,4,8' : '0,0,0,0'}`, test: '' },
      '+VTS': { set: (args) => this.#sendTones(args.raw.join().replaceAll('"', '')), test: '' },
      '*ECAM': taking('(0,1)', 1, (args) => {
        port.stored('*ECAM').write(args);
        return args.number(0) === 1
          ? `*ECAM: 1,${this.#calls[0] ? STATES[this.#calls[0].state].monitored : 0},1`
          : undefined;
      }),
      '*ECBP': {
        ...taking('(1-3),(1,2)', 0, (args) => this.#pressButton(args.number(0, '', 1))),
        run: () => this.#pressButton(1),
      },
    });
    network.changed.on(() => network.registered || this.#hangUp(this.#calls));
    port.halted.on(() => this.#hangUp(this.#calls));
  }

  get busy(): boolean {
    return this.#calls.length > 0;
  }

  /** Somebody calls this phone. */
  ring(number: string): void {
    const { port, network } = this.modem;
    if (!network.registered || this.#calls.length >= MAX_CALLS) return;
    const call = this.#add(number, this.busy ? 'waiting' : 'incoming');
    const party = `"${number}",${typeOfNumber(number)}`;
    if (call.state === 'waiting') this.#reportIf('+CCWA', `+CCWA: ${party},1`);
    const ringOnce = (count: number): void => {
      if (!this.#in('incoming', 'waiting').includes(call)) return;
      if (count > RINGS) {
        this.phonebook.note('MC', number);
        this.#hangUp([call]);
        return;
      }
      if (call.state === 'incoming') {
        port.report(port.stored('+CRC').number() === 1 ? '+CRING: VOICE' : 'RING');
        this.#reportIf('+CLIP', `+CLIP: ${party}`);
        this.#reportIf('+CDIP', `+CDIP: "${this.modem.sim.number}",145`);
        this.#reportName(1, '*ELIP', number);
        if (count === port.stored('S0').number()) this.#answer();
      }
      port.after(RING_MS, () => ringOnce(count + 1));
    };
    ringOnce(1);
  }

  #in(...states: State[]): Call[] {
    return this.#calls.filter((call) => states.includes(call.state));
  }

  #reportIf(setting: string, line: string): void {
    if (this.modem.port.stored(setting).number() > 0) this.modem.port.report(line);
  }

  #reportName(party: number, prefix: string, number: string): void {
    const name = this.phonebook.nameOf(number);
    if (name && this.#names.get(party)) this.modem.port.report(`${prefix}: ${this.modem.quote(name)}`);
  }

  #describe({ id, incoming, state, conference, number }: Call): string {
    return `+CLCC: ${id},${Number(incoming)},${STATES[state].listed},0,${Number(conference)},"${number}",${typeOfNumber(number)}`;
  }

  #add(number: string, state: State): Call {
    let id = 1;
    while (this.#calls.some((call) => call.id === id)) id++;
    const call = { id, number, state, incoming: state !== 'dialling', conference: false };
    this.#calls.push(call);
    this.#move([call], state);
    return call;
  }

  #move(calls: Call[], state: State): void {
    const { monitored, step } = STATES[state];
    for (const call of calls) {
      if (state === 'active' && this.#in('incoming', 'waiting').includes(call)) this.phonebook.note('RC', call.number);
      call.state = state;
      const party = `"${call.number}",${typeOfNumber(call.number)}`;
      const named = state === 'dialling' || state === 'incoming' || state === 'waiting';
      this.#monitor(`*ECAV: ${call.id},${monitored},1${named ? `,,,${party}` : ''}`);
      const detail = this.modem.port.stored('*CPI').number() === 2 ? `,${Number(call.incoming)},0,${party}` : '';
      if (step !== null) this.#reportIf('*CPI', `*CPI: ${call.id},${step},0,1${detail}`);
    }
    this.changed.emit();
  }

  #hangUp(calls: Call[]): void {
    if (this.#data && this.modem.port.carries(this.#data.peer)) this.modem.port.hangUp();
    this.#data = undefined;
    this.#calls = this.#calls.filter((call) => !calls.includes(call));
    for (const { id } of calls) {
      this.#monitor(`*ECAV: ${id},0,1,8,16`);
      this.#reportIf('*CPI', `*CPI: ${id},1,0,0`);
    }
    this.changed.emit();
  }

  #answer(): void {
    if (this.#in('incoming').length === 0) throw cme(3);
    this.#move(this.#in('incoming'), 'active');
  }

  #pressButton(button: number): void {
    if (button !== 3 && this.#in('incoming').length > 0) this.#answer();
    else if (button !== 2) this.#hangUp(this.#calls);
  }

  #sendTones(tones: string): void {
    if (!/^[\d#*A-D](,[\d#*A-D])*$/.test(tones)) throw cme(50);
    if (this.#in('active').length === 0) throw cme(3);
  }

  #dial(text: string): Reaction {
    const { port, network } = this.modem;
    const [, target = '', voice] = /^(.*?)[Ii]?[Gg]?(;?)$/s.exec(text) ?? [];
    if (!network.registered) return final('NO CARRIER');
    if (target === '' && voice) return;
    if (/^\*9[89].*#$/.test(target)) return this.#goOnline(false);
    const number = this.phonebook.resolve(target);
    this.phonebook.note('DC', number);
    if (!voice) return abortable(2 * STEP_MS, () => this.#goOnline(true));
    if (this.#calls.length >= MAX_CALLS) throw cme(3);
    this.#move(this.#in('active'), 'held');
    const call = this.#add(number, 'dialling');
    port.after(STEP_MS, () => this.#in('dialling').includes(call) && this.#move([call], 'alerting'));
    port.after(3 * STEP_MS, () => {
      if (!this.#in('alerting').includes(call)) return;
      this.#reportIf('+COLP', `+COLP: "${number}",${typeOfNumber(number)}`);
      this.#reportName(2, '*EOLP', number);
      this.#move([call], 'active');
    });
  }

  #goOnline(circuit: boolean): Reaction {
    const { port, network } = this.modem;
    if (!network.registered) return final('NO CARRIER');
    // In the order that the manual gives under +CHSR.
    const notices = { '+CR': 'REL ASYNC', '+DR': 'V42B', '+CHSR': '2,1,4,8', '+ILRR': '115200' };
    for (const [name, notice] of Object.entries(notices)) {
      if (circuit && port.stored(name).number() === 1) port.print(`${name}: ${notice}`);
    }
    this.#data = { circuit, peer: { receive: (data) => port.write(data) } };
    return connect(this.#data.peer);
  }

  #juggle(args: Args): void {
    const [action, id] = args.text(0, '(0-4,11-17,21-27)');
    const named = this.#calls.filter((call) => call.id === Number(id));
    const ringing = this.#in('waiting', 'incoming');
    const other = ringing.length > 0 ? ringing : this.#in('held');
    if (!this.busy || (id && named.length === 0)) throw cme(3);
    if (action === '0') {
      this.#hangUp(other);
    } else if (action === '1') {
      this.#hangUp(id ? named : this.#in('active'));
      if (!id) this.#move(other, 'active');
    } else if (action === '2') {
      this.#move(
        this.#in('active').filter((call) => !named.includes(call)),
        'held',
      );
      for (const call of named) call.conference = false;
      this.#move(id ? named : other, 'active');
    } else if (action === '3') {
      this.#move(this.#in('held'), 'active');
      for (const call of this.#in('active')) call.conference = true;
    } else {
      this.#hangUp(this.#in('active', 'held'));
    }
  }
}
