import type { Undo } from '#shared/emitter';
import type { Board } from './board';
import { Trace } from './trace';

export const MODEM_TYPE = 'MC55I';
/** The access points that the make-believe operator knows. */
export const KNOWN_APNS = ['internet', 'm2m'];
const STEP_MS = 400;
/** The controller finds an unpowered modem and starts it again (7.27). */
const POWER_POLL_MS = 60_000;
/** 13.1.18 */
const REATTACH_MS = 15_000;

/** The controller's side of its modem: power, initialisation and the GPRS attach (chapters 7 and 13). */
export class Modem {
  readonly trace = new Trace();
  readonly gprsTrace = new Trace();
  state: 'off' | 'idle' | 'starting' | 'ready' = 'idle';
  attached = false;
  /** Lent to ACCESS MODEM, so nothing can be sent. */
  lent = false;
  /** When it was last powered on, by the controller's clock. Undefined: when the controller booted. */
  poweredMs: number | undefined;
  #stop: Undo | undefined;

  constructor(private readonly unit: Board & { reporter: { wake(): void } }) {}

  /** The method of the first destination, if that is the modem. No other place starts it (7.3). */
  get method(): string | undefined {
    const [first] = this.unit.settings.destinations;
    const [device, method] = first?.device.split(':') ?? [];
    return first?.enabled && device === MODEM_TYPE ? method : undefined;
  }

  powerOff(forMs = POWER_POLL_MS): void {
    this.#drop('off');
    this.trace.say('Modem power is off.');
    this.#next(forMs, () => this.powerOn());
  }

  powerOn(): void {
    this.poweredMs = this.unit.wallMs;
    this.restart();
  }

  restart(reason?: string): void {
    this.#drop(this.method ? 'starting' : 'idle');
    if (!this.method) return;
    if (reason) this.trace.say(`${reason}, re-initializing modem.`);
    const steps = [
      'Initializing modem...',
      'Disabling modem echo...',
      'Checking PIN status...',
      'SIM already unlocked.',
      'Checking Network Registration...',
      'Registered on home network.',
      `Sending modem initialization string ${this.unit.settings.MIS}`,
    ];
    this.#play(this.trace, steps, () => {
      if (!/^AT/i.test(this.unit.settings.MIS)) return this.trace.say('Modem replied ERROR, initialization failed.');
      this.trace.say('Modem initialization completed successfully!');
      this.state = 'ready';
      this.attach();
      this.unit.reporter.wake();
    });
  }

  /** Detaches, and attaches with the settings that were last applied. */
  attach(): void {
    if (this.state !== 'ready') return;
    this.#drop('ready');
    if (this.method !== 'GPRS' && this.method !== 'SNMP') return;
    const { apn, flags } = this.unit.settings.gprsApplied;
    const known = KNOWN_APNS.includes(apn.toLowerCase());
    const steps = [
      `send (AT+CGDCONT=1,"IP","${apn}")`,
      `send (${this.unit.settings['GPR MDS']})`,
      'Serial connection established.',
      'sent [LCP ConfReq id=0x1]',
      known ? 'local IP address 10.64.12.7' : 'rcvd [LCP TermReq "Unknown APN"], connection terminated.',
    ];
    this.#play(/\bdebug\b/i.test(flags) ? this.gprsTrace : undefined, steps, () => {
      this.attached = known;
      if (known) this.unit.reporter.wake();
      else this.#next(REATTACH_MS, () => this.attach());
    });
  }

  #drop(state: Modem['state']): void {
    this.#stop?.();
    this.state = state;
    this.attached = false;
  }

  #next(ms: number, run: () => void): void {
    this.#stop = this.unit.clock.after(ms, run);
  }

  #play(trace: Trace | undefined, [line, ...rest]: string[], done: () => void): void {
    this.#next(STEP_MS, () => {
      if (line === undefined) return done();
      trace?.say(line);
      this.#play(trace, rest, done);
    });
  }
}
