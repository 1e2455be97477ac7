import { Emitter } from '#shared/emitter';
import { type Args, type AtPort, cme, cms } from './at';

export type SimState = 'absent' | 'busy' | 'pin' | 'puk' | 'dead' | 'ready';

export const SIM_HINT = 'The PIN is 1234 and the PUK 12345678, once the SIM is locked.';

const START_UP_MS = 800;
const TRIES = { 'SIM PIN': 3, 'SIM PUK': 10, 'SIM PIN2': 3, 'SIM PUK2': 10 };
type Code = keyof typeof TRIES;

/** The CME and CMS error for each state in which the card cannot be used. */
const REFUSALS = { absent: [10, 310], busy: [14, 314], pin: [11, 311], puk: [12, 316], dead: [13, 313] } as const;

/** A card of the test network 001 01, with its codes and their tries. */
export class SimCard {
  readonly changed = new Emitter();
  readonly iccid = '8900101234567890120';
  readonly imsi = '001010123456789';
  readonly number = '+447700900123';
  state: SimState = 'ready';
  readonly #codes: Record<Code, string> = {
    'SIM PIN': '1234',
    'SIM PUK': '12345678',
    'SIM PIN2': '5678',
    'SIM PUK2': '87654321',
  };
  #tries = { ...TRIES };
  readonly #locks = new Set<string>();

  constructor(private readonly port: AtPort) {
    port.define({
      '+CPIN': { read: () => this.#status(), set: (args) => this.#enter(args), test: '' },
      '+CPINR': { run: () => this.#triesLeft('*'), set: (args) => this.#triesLeft(args.text(0, '', '*')), test: '' },
      '+CLCK': { set: (args) => this.lockFacility(args), test: '("SC","FD","PN")' },
      '+CPWD': { set: (args) => this.changeCode(args), test: '("SC",8),("P2",8)' },
      '+CIMI': { run: () => this.imsi, test: '' },
      '+CCID': { run: this.iccid, read: this.iccid, test: '' },
    });
    port.guard(['+CIMI', '+CNUM', '+CPWD', '+CLCK', '+CPOL', '+CPLS'], () => this.need());
    port.guard(['+CCID', '+CPINR'], () => this.needPresent());
    port.halted.on(() => this.state !== 'absent' && this.#become('busy'));
    port.booted.on(() => this.state !== 'absent' && this.insert());
  }

  /** Refuses a command unless the card is unlocked. */
  need(family: 'CME' | 'CMS' = 'CME'): void {
    if (this.state === 'ready') return;
    const [equipment, messaging] = REFUSALS[this.state];
    throw family === 'CME' ? cme(equipment) : cms(messaging);
  }

  needPresent(): void {
    if (this.state !== 'pin' && this.state !== 'puk') this.need();
  }

  remove(): void {
    this.#become('absent');
  }

  hang(): void {
    this.#become('busy');
  }

  insert(): void {
    this.#become('busy');
    this.port.after(START_UP_MS, () => this.state === 'busy' && this.#become(this.#lockedState()));
  }

  /** Turns the PIN on, and asks for it or for the PUK now. */
  lock(wanted: 'pin' | 'puk'): void {
    this.#locks.add('SC');
    this.#tries = { ...TRIES, 'SIM PIN': wanted === 'pin' ? TRIES['SIM PIN'] : 0 };
    this.#become(wanted);
  }

  changeCode(args: Args): void {
    const code = args.text(0, '("SC","P2")') === 'SC' ? 'SIM PIN' : 'SIM PIN2';
    const fresh = newPin(args.text(2));
    this.#verify(code, args.text(1));
    this.#codes[code] = fresh;
  }

  /** Spends a try if it is wrong. */
  verifyPin2(pin2: string): void {
    if (pin2 === '') throw cme(17, 'SIM PIN2 required');
    this.#verify('SIM PIN2', pin2);
  }

  #lockedState(): SimState {
    if (this.#tries['SIM PUK'] === 0) return 'dead';
    if (this.#tries['SIM PIN'] === 0) return 'puk';
    return this.#locks.has('SC') ? 'pin' : 'ready';
  }

  #become(state: SimState): void {
    this.state = state;
    this.changed.emit();
  }

  #status(): string {
    this.needPresent();
    return `+CPIN: ${this.state === 'ready' ? 'READY' : `SIM ${this.state.toUpperCase()}`}`;
  }

  #verify(code: Code, given: string): void {
    if (this.#tries[code] > 0 && given === this.#codes[code]) {
      this.#tries[code] = TRIES[code];
      return;
    }
    this.#tries[code] = Math.max(0, this.#tries[code] - 1);
    if (this.#tries[code] === 0 && !code.endsWith('2')) this.#become(this.#lockedState());
    throw cme(16);
  }

  #enter(args: Args): void {
    this.needPresent();
    if (this.state === 'ready') throw cme(3);
    if (this.state === 'puk' && !args.has(1)) throw cme(12);
    const pin = this.state === 'puk' ? newPin(args.text(1)) : this.#codes['SIM PIN'];
    this.#verify(this.state === 'puk' ? 'SIM PUK' : 'SIM PIN', args.text(0));
    this.#codes['SIM PIN'] = pin;
    this.#tries['SIM PIN'] = TRIES['SIM PIN'];
    // A real card is busy for a moment after its PIN, too.
    this.#become('busy');
    this.port.after(START_UP_MS, () => this.state === 'busy' && this.#become('ready'));
  }

  #triesLeft(selection: string): string[] {
    const codes = (Object.keys(TRIES) as Code[]).filter((code) =>
      selection.endsWith('*') ? code.startsWith(selection.replaceAll('*', '')) : code === selection,
    );
    if (codes.length === 0) throw cme(50);
    return codes.map((code) => `+CPINR: ${code},${this.#tries[code]},${TRIES[code]}`);
  }

  lockFacility(args: Args): string | undefined {
    const facility = args.text(0, '("SC","FD","PN")').toUpperCase();
    const mode = args.number(1, '(0-2)');
    if (mode === 2) return `+CLCK: ${Number(this.#locks.has(facility))}`;
    this.#verify(facility === 'SC' ? 'SIM PIN' : 'SIM PIN2', args.text(2));
    if (mode === 1) this.#locks.add(facility);
    else this.#locks.delete(facility);
    return undefined;
  }
}

function newPin(pin: string): string {
  if (!/^\d{4,8}$/.test(pin)) throw cme(50);
  return pin;
}
