import { factorySettings, type Settings } from './settings';
import { MINUTE_MS } from './stamps';
import { ScopedClock, type World } from './world';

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

/** What every part of a controller works from: what it is, its settings, its sensors and its clock. */
export class Board {
  readonly role: Nameplate['role'];
  readonly serial: string;
  settings: Settings = factorySettings();
  /** Its timers die when it reboots. */
  readonly clock: ScopedClock;
  readonly sensors = { doorOpen: false, inputsHigh: [false, false, false, false], celsius: 38.4, donorDbm: -62 };
  #wallOffsetMs: number;

  constructor(
    readonly world: World,
    readonly nameplate: Nameplate,
  ) {
    this.role = nameplate.role;
    this.serial = nameplate.serial;
    this.clock = new ScopedClock(world.clock);
    this.#wallOffsetMs = -new Date(world.clock.now()).getTimezoneOffset() * MINUTE_MS;
  }

  /** The time on its own clock. */
  get wallMs(): number {
    return this.clock.now() + this.#wallOffsetMs;
  }

  set wallMs(wallMs: number) {
    this.#wallOffsetMs = wallMs - this.clock.now();
  }
}
