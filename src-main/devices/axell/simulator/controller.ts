import { Emitter } from '#shared/emitter';
import { AlarmBook } from './alarm-book';
import { Modem } from './modem';
import { Network } from './network';
import { Reporter } from './reporter';
import type { Session } from './session';
import { factorySettings, type Settings } from './settings';
import { DAY_MS, MINUTE_MS } from './stamps';
import type { RepeaterSystem } from './system';
import { ScopedClock, type World } from './world';

/** 9.25 */
const REBOOT_MS = 45_000;

export interface Versions {
  system: string;
  common: string;
  target: string;
}

export interface Module {
  /** As configured. */
  serial: string;
  /** What is in the slot now. An active module answers only while the two agree (9.23). */
  fittedSerial: string;
  article: string;
  description: string;
  /** Its name in NODESTAT. A passive module has none. */
  busName?: string;
  resets: number;
}

export interface Nameplate {
  role: 'master' | 'slave' | 'stand-alone';
  model: string;
  description: string;
  serial: string;
  article: string;
  versions: Versions;
  /** The control module comes first. */
  modules: Module[];
  /** `latitude;longitude`, where it has GPS. */
  location?: string;
}

/** One control module with what it measures: a master, a slave or a stand-alone repeater. */
export class Controller {
  readonly role: Nameplate['role'];
  readonly serial: string;
  versions: Versions;
  settings: Settings = factorySettings();
  /** Its timers die when it reboots. */
  readonly clock: ScopedClock;
  readonly halted = new Emitter();
  readonly booted = new Emitter();
  readonly alarms = new AlarmBook(this);
  readonly network = new Network(this);
  readonly modem = new Modem(this);
  readonly reporter = new Reporter(this);
  /** Undefined for a stand-alone repeater. */
  system: RepeaterSystem | undefined;
  readonly sessions = new Set<Session>();
  readonly hardwareLog: string[] = [];
  /** In percent, as SPC gives them. */
  readonly diskUsage = { system: 61.2, firmware: 38.5, temp: 4 };
  readonly sensors = { doorOpen: false, inputsHigh: [false, false, false, false], celsius: 38.4, donorDbm: -62 };
  up = true;
  bootedAt: number;
  modulesResetAt: number;
  #wallOffsetMs: number;

  constructor(
    readonly world: World,
    readonly nameplate: Nameplate,
  ) {
    this.role = nameplate.role;
    this.serial = nameplate.serial;
    this.versions = { ...nameplate.versions };
    this.clock = new ScopedClock(world.clock);
    const now = world.clock.now();
    this.#wallOffsetMs = -new Date(now).getTimezoneOffset() * MINUTE_MS;
    this.bootedAt = now - Math.floor((20 + world.random() * 100) * DAY_MS);
    this.modulesResetAt = this.bootedAt;
  }

  /** The time on its own clock. */
  get wallMs(): number {
    return this.clock.now() + this.#wallOffsetMs;
  }

  set wallMs(wallMs: number) {
    this.#wallOffsetMs = wallMs - this.clock.now();
  }

  get uptimeS(): number {
    return Math.floor((this.clock.now() - this.bootedAt) / 1000);
  }

  /** Ends every session at once. `booted` fires when it is back. */
  reboot(): void {
    if (!this.up) return;
    this.up = false;
    this.halted.emit();
    this.clock.clear();
    this.world.clock.after(REBOOT_MS, () => {
      this.up = true;
      this.bootedAt = this.clock.now();
      this.alarms.restart();
      this.network.restart();
      this.modem.restart();
      this.reporter.restart();
      this.booted.emit();
    });
  }

  /** Reboots once the prompt has had time to come back. */
  rebootSoon(): void {
    this.clock.after(1000, () => this.reboot());
  }
}
