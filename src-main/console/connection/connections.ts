import type { Clock } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import { fault } from '#shared/problem';
import type { Profile } from '#shared/profile';
import type { DriverContext } from '../../devices/device';
import { DeviceLibrary } from '../../devices/files/library';
import type { Link } from '../../links/link';
import { createOpener } from '../../links/open';
import type { Opener } from '../../links/opener';
import { SLEPT } from '../../links/sleep';
import { parseTarget } from '../../links/target';
import { DIAL_AGAIN } from '../../protocols/dial/call';
import type { Jobs } from '../jobs/jobs';
import { Connection, type ConnectionSetup } from './connection';
import { Demo } from './demo';
import { type AdapterMemory, adapterMemory, Dialler } from './dialler';

/** Slow enough to show progress, and quick enough not to bore. */
const DEMO_BAUD = 115_200;

export interface ConnectionsOptions {
  /** Stands in for ports and sockets, for the targets that it answers for. */
  openerOf?(profile: Profile): Opener | undefined;
}

type Way = Pick<ConnectionSetup, 'profile' | 'watch' | 'dialler' | 'demo' | 'parent'>;

/** The open tabs, and the three ways to a device: a real link, a simulator, a borrowed line. */
export class Connections {
  /** Fires before the connection opens its link. */
  readonly added = new Emitter<Connection>();
  readonly changed = new Emitter();
  /** What they can lead to. */
  readonly devices: DeviceLibrary;
  readonly #open = new Map<string, Connection>();
  readonly #memory: AdapterMemory;
  #count = 0;

  constructor(
    private readonly services: { clock: Clock; home: string; jobs: Jobs },
    private readonly options: ConnectionsOptions,
  ) {
    this.devices = new DeviceLibrary(services.home);
    this.#memory = adapterMemory(services.home);
  }

  get all(): Connection[] {
    return [...this.#open.values()];
  }

  get(id: string): Connection {
    const connection = this.#open.get(id);
    if (!connection) throw fault('disconnected', 'That connection has been closed.', 'Connect again.');
    return connection;
  }

  open(profile: Profile, { watch, detect }: { watch: boolean; detect: boolean }): Connection {
    const { clock } = this.services;
    const { devices } = this;
    const id = this.#nextId();
    const target = parseTarget(profile.target);
    const chosen = profile.device === undefined ? undefined : devices.named(profile.device);
    if (target.kind !== 'sim') {
      const opener = this.options.openerOf?.(profile) ?? this.#realOpener(id, profile);
      const dialler = new Dialler(profile, {
        clock,
        opener,
        devices,
        device: chosen,
        search: watch || detect,
        memory: this.#memory,
      });
      return this.#add(id, { profile, watch, dialler });
    }
    const demo = new Demo(target.name, devices, clock, { lively: watch, login: false });
    const baud = profile.line?.baud ?? (detect ? demo.device.line.baud : watch ? DEMO_BAUD : undefined);
    const device = chosen ?? (detect || profile.dial ? undefined : demo.device);
    const dialler = new Dialler(profile, {
      clock,
      devices,
      opener: async () => demo.plugIn(baud),
      device,
      search: false,
    });
    return this.#add(id, { profile, watch, dialler, demo });
  }

  /** The laptop has been asleep: its sockets and adapters may be dead without saying so. */
  woke(): void {
    for (const { keeper, setup, calls } of this.all)
      if (!setup.demo && !setup.parent) keeper.interrupt(calls ? { ...SLEPT, next: DIAL_AGAIN } : SLEPT);
  }

  #realOpener(id: string, profile: Profile): Opener {
    const { clock, home, jobs } = this.services;
    return createOpener(profile, {
      clock,
      home,
      askSecret: (title, role) => jobs.ask(id, { kind: 'password', title, role }),
      confirm: async (title, consequence) =>
        void (await jobs.ask(id, { kind: 'confirm', title, consequence, proceed: 'Connect' })),
    });
  }

  async #nest(
    parent: Connection,
    link: Link,
    { device, title, signal }: Parameters<DriverContext['nest']>[1],
  ): Promise<void> {
    signal.throwIfAborted();
    const { target, terminal } = parent.profile;
    const profile = { target, terminal, device, name: title, line: link.control && { ...link.control.settings } };
    const known = device === undefined ? undefined : this.devices.named(device);
    const dialler = new Dialler(profile, {
      clock: this.services.clock,
      opener: async () => link,
      devices: this.devices,
      device: known,
      search: false,
    });
    const child = this.#add(this.#nextId(), { profile, watch: true, dialler, parent });
    const close = (): void => void child.close();
    signal.addEventListener('abort', close);
    link.closed.on(() => queueMicrotask(close));
    await new Promise<void>((resolve) => child.closed.on(resolve));
    signal.removeEventListener('abort', close);
  }

  #nextId(): string {
    return `connection-${++this.#count}`;
  }

  #add(id: string, way: Way): Connection {
    const nest: DriverContext['nest'] = (link, options) => this.#nest(connection, link, options);
    const connection: Connection = new Connection({ ...this.services, ...way, id, nest });
    this.#open.set(id, connection);
    connection.statusChanged.on(() => this.changed.emit());
    connection.closed.on(() => {
      this.#open.delete(id);
      this.changed.emit();
    });
    this.added.emit(connection);
    void connection.reopen();
    return connection;
  }
}
