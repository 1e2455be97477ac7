import { Emitter } from '#shared/emitter';
import { AlarmBook } from './alarm-book';
import { Board, type Nameplate, type Versions } from './board';
import { Modem } from './modem';
import { Network } from './network';
import { Reporter } from './reporter';
import type { Account } from './settings';
import { DAY_MS } from './stamps';
import type { World } from './world';

/** 9.25 */
const REBOOT_MS = 45_000;

interface Login {
  account: Account;
  /** The node that ACCESS NODE has led to. */
  visiting: Controller | undefined;
}

/** One control module with what it measures: a master, a slave or a stand-alone repeater. */
export class Controller extends Board {
  versions: Versions;
  readonly halted = new Emitter();
  readonly booted = new Emitter();
  readonly alarms: AlarmBook = new AlarmBook(this);
  readonly network: Network = new Network(this);
  readonly modem: Modem = new Modem(this);
  readonly reporter: Reporter = new Reporter(this);
  readonly sessions = new Set<Login>();
  readonly hardwareLog: string[] = [];
  /** In percent, as SPC gives them. */
  readonly diskUsage = { system: 61.2, firmware: 38.5, temp: 4 };
  up = true;
  bootedAt: number;
  modulesResetAt: number;

  constructor(world: World, nameplate: Nameplate) {
    super(world, nameplate);
    this.versions = { ...nameplate.versions };
    this.bootedAt = world.clock.now() - Math.floor((20 + world.random() * 100) * DAY_MS);
    this.modulesResetAt = this.bootedAt;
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
