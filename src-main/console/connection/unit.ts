import { matchAll } from '#shared/catalog/lines';
import { redactExchange } from '#shared/catalog/secrets';
import { Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { Origin, TrafficEntry } from '#shared/exchange';
import type { CheckedClaims } from '#shared/model/finding';
import type { PlannedChange } from '#shared/model/settings';
import type { LineEnding } from '#shared/model/visit';
import { badInput, problemOf } from '#shared/problem';
import type { Device, Driver, DriverContext } from '../../devices/device';
import type { Link } from '../../links/link';
import { backUpBefore } from '../../procedures/settings/backup';
import type { Equipment } from '../../procedures/settings/equipment';
import { BackupStore } from '../../records/backup-store';
import { Design } from '../../records/design';
import { acrossChannels } from '../../session/channel-wire';
import { Poller } from '../../session/poller';
import { Session } from '../../session/session';
import { wireOf } from '../../session/session-wire';
import type { Wire } from '../../session/wire';
import { Channels } from './channels';
import { IdentityGuard } from './identity-guard';
import { SaveGuard } from './save-guard';
import type { SiteBoard } from './site-board';

/** How long a driver gets to put its switches back. */
const LEAVE_MS = 3000;
/** A query that may take this long is a scan. */
const SCAN_MS = 60_000;

export interface UnitHost extends Pick<DriverContext, 'clock' | 'home' | 'profile' | 'attention' | 'nest'> {
  readonly panels: SiteBoard;
  /** Whether the link may be reopened, which makes it worth knowing who was on it. */
  readonly lasting: boolean;
  /** The name of the built-in simulator, if that is what is on the cable. */
  readonly simulatorName?: string | undefined;
}

/** The device on the cable, once its family is known: its session, its driver and the driver's polls. */
export class Unit {
  /** Secrets are masked. */
  readonly traffic = new Emitter<TrafficEntry>();
  /** A setting has been sent, and this is what became of it. Secrets are masked. */
  readonly settingSent = new Emitter<{ change: PlannedChange; outcome: string }>();
  /** A line that the device accepted has been read back, or could not be. Secrets are masked. */
  readonly lineEnded = new Emitter<LineEnding>();
  /** A site check has run to its end. */
  readonly checked = new Emitter<CheckedClaims>();
  /** The terminal's. It tells of every exchange and report, on whichever channel. */
  readonly session: Session;
  /** Absent without the multiplexer. */
  readonly channels: Channels | undefined;
  readonly beganAt: number;
  readonly design: Design;
  readonly driver: Driver;
  readonly poller: Poller;
  readonly guard: IdentityGuard;
  readonly saveGuard: SaveGuard;
  readonly #leaving = new AbortController();

  constructor(
    readonly device: Device,
    private readonly host: UnitHost,
  ) {
    const { clock, panels } = host;
    this.session = new Session(clock, {
      get catalog() {
        return device.catalog;
      },
      createEngine: (engineHost) => device.createEngine(engineHost, host.profile),
      decode: (reply) => this.#safely(() => this.driver.decode(reply)),
      decodeReport: (line) => this.#safely(() => this.driver.decodeReport?.(line) ?? null),
    });
    this.channels = host.profile.mux ? new Channels(this.session) : undefined;
    this.guard = new IdentityGuard(
      (wire) => this.driver.identify(wire),
      () => this.session.changed.emit(),
    );
    this.poller = new Poller(() => this.driver.polls, {
      clock,
      wire: this.wire(this.#leaving.signal, 'panel'),
      shown: () => host.attention.panels,
      ran: (panel, problem) => panels.noteRead(panel, problem),
    });
    this.beganAt = clock.now();
    this.design = new Design(host.home, device, () => host.simulatorName);
    this.driver = device.drive(this.#driverContext());
    this.saveGuard = new SaveGuard({
      session: this.session,
      driver: this.driver,
      wire: (signal) => this.wire(signal),
      // On a channel of their own, the panels could borrow again before the line has run.
      returned: () => {
        if (this.channels) void this.channels.afterTypedLine().then(() => this.poller.refresh());
        else this.poller.refresh();
      },
    });

    this.session.exchanges.on((exchange) => {
      if (exchange.error?.kind === 'timeout') this.guard.doubt();
      this.traffic.emit({ type: 'exchange', ...redactExchange(device.catalog, exchange) });
      this.#safely(() => this.driver.observe(exchange));
    });
    this.session.reports.on((report) => {
      this.traffic.emit({ type: 'report', ...report });
      this.#safely(() => this.driver.observeReport?.(report));
    });
    this.session.restarted.on(() => this.#startAfresh());
  }

  /** The same as `session`, unless the line is multiplexed. */
  get panelSession(): Session {
    return this.channels?.panels ?? this.session;
  }

  get sessions(): Session[] {
    return [...new Set([this.session, this.panelSession])];
  }

  wire(signal?: AbortSignal, origin: Origin = 'job'): Wire {
    const wire = this.#wireOf(this.panelSession, signal, origin);
    if (!this.channels || origin === 'panel') return wire;
    const slow = (line: string): boolean =>
      matchAll(this.device.catalog, line).some(({ form }) => form.verb === 'test' && (form.timeoutMs ?? 0) >= SCAN_MS);
    return acrossChannels(wire, this.terminalWire(signal), slow);
  }

  /** For a line of the person's own, which means what it would if they typed it. */
  terminalWire(signal?: AbortSignal): Wire {
    return this.#wireOf(this.session, signal, 'job');
  }

  #wireOf(session: Session, signal: AbortSignal | undefined, origin: Origin): Wire {
    const timeoutOf = (line: string): number | undefined => {
      const timeouts = matchAll(this.device.catalog, line).flatMap(({ form }) => form.timeoutMs ?? []);
      return timeouts.length > 0 ? Math.max(...timeouts) : undefined;
    };
    const guard = async (wire: Wire, line = ''): Promise<void> => {
      if (this.channels) await this.channels.confirm(signal);
      if (this.host.lasting) await this.guard.check(wire);
      await this.saveGuard.before(wire, line);
    };
    return wireOf(session, { origin, signal, timeoutMs: this.host.profile.timeoutMs, timeoutOf, guard });
  }

  /** What the settings procedures work on. Throws for a family that has no settings. */
  equipment(wire: Wire): Equipment {
    const { settings } = this.driver;
    const { name, label, catalog } = this.device;
    if (!settings) throw badInput(`${label} has no settings that Craftport knows.`, 'Choose its device family.');
    const sent: Equipment['sent'] = (change, outcome) => this.settingSent.emit({ change, outcome });
    return { device: name, catalog, settings, site: this.host.panels.site, wire, sent };
  }

  /** `heard` is what came over the link before it was ours. */
  attach(link: Link, heard?: Uint8Array): void {
    if (this.session.txBytes > 0) this.#startAfresh();
    this.session.attach(link, heard);
  }

  /** Puts back what the panels switched on, where the line allows it, and lets go of the link. */
  async leave(): Promise<void> {
    const { session, driver } = this;
    if (driver.leave && ['idle', 'engaged'].includes(this.panelSession.lineState.kind)) {
      const timer = new Timer(this.host.clock);
      await new Promise((done) => {
        timer.start(LEAVE_MS, () => done(undefined));
        driver.leave?.(this.wire()).then(done, done);
      });
      timer.stop();
    }
    session.detach();
    await this.channels?.close();
  }

  dispose(): void {
    this.poller.setActive(false);
    this.#leaving.abort();
    for (const session of this.sessions) session.detach();
    this.driver.dispose?.();
  }

  #startAfresh(): void {
    this.guard.doubt();
    this.#safely(() => this.driver.restarted?.());
    this.poller.refresh();
  }

  #driverContext(): DriverContext {
    const { host } = this;
    const { clock, home, panels } = host;
    return {
      clock,
      home,
      site: panels.site,
      design: this.design,
      get profile() {
        return host.profile;
      },
      get attention() {
        return host.attention;
      },
      update: (changes) => panels.update(changes),
      sample: (signals) => panels.sample(signals),
      log: (alarms) => panels.alarmLog.add(alarms),
      // A driver may ask while it is still being made.
      refresh: (poll) => this.driver && this.poller.refresh(poll),
      backUp: async (wire, job, what, node) => {
        // A connection that is not watching has yet to learn the model, which a restore checks.
        if (!panels.site.identity.model) await this.poller.survey(wire, []);
        return backUpBefore(what, this.equipment(wire), new BackupStore(home), job, node);
      },
      nest: (link, options) => host.nest(link, options),
    };
  }

  /** A reply that trips a driver up costs that one value, never the connection. */
  #safely<T>(work: () => T): T | null {
    try {
      return work();
    } catch (error) {
      const text = `A reply could not be understood: ${problemOf(error).message}`;
      this.traffic.emit({ type: 'note', text, at: this.host.clock.now() });
      return null;
    }
  }
}
