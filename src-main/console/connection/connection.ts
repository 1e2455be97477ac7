import { bytesOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import { Emitter, whenFound } from '#shared/emitter';
import { type Exchange, type LineState, pauseReason, type TrafficEntry, type WireChunk } from '#shared/exchange';
import type { ConnectionStatus } from '#shared/model/connection';
import type { JobResult } from '#shared/model/job';
import { badInput, describeProblem, Fault, fault } from '#shared/problem';
import type { Profile } from '#shared/profile';
import type { Device, DriverContext } from '../../devices/device';
import type { Link } from '../../links/link';
import { parseTarget } from '../../links/target';
import { SftpFiles } from '../../procedures/files/sftp';
import { SftpChannel } from '../../procedures/files/sftp-channel';
import type { FileSource } from '../../procedures/files/source';
import type { JobContext } from '../../procedures/job';
import { NO_PROMPT_MS } from '../../session/turns';
import type { Wire } from '../../session/wire';
import type { JobSpec, Jobs } from '../jobs/jobs';
import { Calls } from './calls';
import { watchForDeadPeer } from './dead-peer';
import type { Demo } from './demo';
import type { Dialler } from './dialler';
import { Journal, Scrollback } from './feeds';
import { recallLeftOver } from './left-over';
import { LineKeeper, type LineUser } from './line-keeper';
import { Presence } from './presence';
import { SiteBoard } from './site-board';
import { Unit, type UnitHost } from './unit';

const SCROLLBACK_BYTES = 4 * 1024 * 1024;
const WIRE_LOG_BYTES = 1024 * 1024;
const TRAFFIC_LINES = 40_000;

export interface ConnectionSetup {
  id: string;
  clock: Clock;
  home: string;
  jobs: Jobs;
  profile: Profile;
  /** False for one-off work: nothing is polled. */
  watch: boolean;
  dialler: Dialler;
  demo?: Demo;
  parent?: Connection;
  nest: DriverContext['nest'];
}

/** One tab. It outlives its links, and the window too. */
export class Connection implements LineUser, UnitHost {
  readonly id: string;
  readonly clock: Clock;
  readonly home: string;
  readonly nest: DriverContext['nest'];
  profile: Profile;
  attention: DriverContext['attention'] = { panels: [] };

  /** `status` may have changed. */
  readonly statusChanged = new Emitter();
  /** The family is known, and its session is about to get the link. Fires again if a plain terminal is replaced. */
  readonly began = new Emitter<Unit>();
  readonly closed = new Emitter();
  readonly panels: SiteBoard;
  readonly scrollback = new Scrollback(SCROLLBACK_BYTES);
  readonly traffic = new Journal<TrafficEntry>(
    TRAFFIC_LINES,
    (entry) => 1 + ('lines' in entry ? entry.lines.length : 0),
  );
  readonly typed = new Journal<Exchange>(1);
  readonly wireLog = new Journal<WireChunk>(WIRE_LOG_BYTES, ({ bytes }) => bytes.length + 32);
  readonly keeper = new LineKeeper(this);
  readonly presence: Presence;
  /** Absent unless the profile has a number to dial. */
  readonly calls: Calls | undefined;

  readonly #sftp: FileSource | undefined;
  #unit: Unit | undefined;
  #closing: Promise<void> | undefined;
  #leaving = false;
  #lastLinkState = '';

  constructor(readonly setup: ConnectionSetup) {
    ({ id: this.id, clock: this.clock, home: this.home, nest: this.nest, profile: this.profile } = setup);
    // A call or a borrowed line leads past the SSH host, whose files are then not the device's.
    if (parseTarget(this.profile.target).kind === 'ssh' && !setup.parent && !this.profile.dial) {
      this.#sftp = new SftpFiles(new SftpChannel(() => this.keeper.link, this.clock));
    }
    if (this.profile.mux && this.profile.dial)
      throw badInput('A call cannot be multiplexed.', 'Choose one of the two.');
    this.panels = new SiteBoard(this.clock);
    this.panels.board.touched.on(() => this.statusChanged.emit());
    const limitMs = (): number | undefined => (this.busy ? undefined : this.#unit?.driver.idleLogoutMs);
    this.calls = setup.profile.dial === undefined ? undefined : new Calls(this, setup.profile.dial);
    this.presence = new Presence(this.clock, limitMs, () => this.changed());
  }

  /** Throws until the link has been open once. */
  get unit(): Unit {
    if (this.#unit) return this.#unit;
    throw this.#linkFault() ?? fault('disconnected', 'The link is not open yet.', 'Wait for it to open.');
  }

  get lasting(): boolean {
    const { watch, parent, jobs } = this.setup;
    return !parent && (watch || jobs.critical.some((job) => job.connection === this.id));
  }

  /** A call costs money, so only the person makes another. */
  get reopens(): boolean {
    return this.lasting && !this.calls;
  }

  get simulatorName(): string | undefined {
    return this.status.simulator?.name;
  }

  get busy(): boolean {
    return this.setup.jobs.busyWith(this.id);
  }

  /** What the Files panel shows. */
  get files(): FileSource | undefined {
    return this.#unit && (this.#unit.driver.files ?? this.#sftp);
  }

  get status(): ConnectionStatus {
    const { id, profile, presence } = this;
    const { dialler, demo, parent } = this.setup;
    const { session, panelSession, sessions = [], device, guard } = this.#unit ?? {};
    const lineState: LineState = session?.lineState ?? { kind: 'unknown' };
    const { model, name } = this.panels.site.identity;
    const { found } = dialler;
    return {
      id,
      profile,
      device: device?.name ?? null,
      extension: device?.extension ?? null,
      detected: found ? { device: found.device, baud: found.baud, model: found.model, problem: found.problem } : null,
      parent: parent?.id ?? null,
      title:
        profile.name ||
        [model, name !== model && name].filter(Boolean).join(' ') ||
        profile.dial ||
        demo?.info.label ||
        profile.target,
      link: this.keeper.state,
      call: this.calls?.status,
      line: this.keeper.link?.control?.settings ?? null,
      stance: lineState,
      paused: this.#pauseReason(panelSession?.lineState ?? lineState) ?? null,
      resting: presence.resting,
      keepWatching: presence.keepWatching,
      notice:
        this.calls?.problem ??
        guard?.problem ??
        dialler.problem ??
        (lineState.kind === 'unknown' ? lineState.problem : undefined) ??
        null,
      simulator: (demo ?? parent?.setup.demo) ? (demo?.info ?? parent?.status.simulator ?? null) : null,
      files: this.files !== undefined,
      rxBytes: sessions.reduce((sum, { rxBytes }) => sum + rxBytes, 0),
      txBytes: sessions.reduce((sum, { txBytes }) => sum + txBytes, 0),
    };
  }

  /** Waits until the device is at its prompt or asks for a login. */
  async ready(signal?: AbortSignal): Promise<'idle' | 'login'> {
    const open = (): true | undefined => {
      const problem = this.#linkFault();
      if (problem) throw problem;
      return this.keeper.state.kind === 'open' || undefined;
    };
    await whenFound(this.statusChanged, open, signal);
    const { problem } = this.setup.dialler;
    if (problem) throw new Fault(problem);
    const { session } = this.unit;
    const settled = (lineState: LineState): boolean =>
      !session.link ||
      ['idle', 'login'].includes(lineState.kind) ||
      (lineState.kind === 'question' && lineState.isLogin === true) ||
      (lineState.kind === 'unknown' && lineState.problem !== undefined);
    const lineState = await session.until(settled, NO_PROMPT_MS, signal);
    if (lineState.kind === 'idle' || lineState.kind === 'login') return lineState.kind;
    if (lineState.kind === 'question' && session.link) return 'login';
    if (lineState.kind === 'unknown' && lineState.problem) throw new Fault(lineState.problem);
    return this.ready(signal);
  }

  /** The line, for something that the person has asked for. */
  wire(signal?: AbortSignal): Wire {
    this.presence.seen();
    return this.unit.wire(signal);
  }

  /** The same, on the terminal's own channel. */
  terminalWire(signal?: AbortSignal): Wire {
    this.presence.seen();
    return this.unit.terminalWire(signal);
  }

  type(keys: Uint8Array): void {
    this.presence.seen();
    this.unit.saveGuard.type(keys);
  }

  /** Answers with the job's id. */
  startJob(
    spec: Omit<JobSpec, 'connection'>,
    work: (job: JobContext, wire: Wire) => Promise<JobResult | undefined>,
  ): string {
    return this.setup.jobs.start({ ...spec, connection: this.id }, (job) => work(job, this.wire(job.signal)));
  }

  /** A line in the Traffic view and the visit's record. */
  note(text: string): void {
    this.traffic.add([{ type: 'note', text, at: this.clock.now() }]);
  }

  /** Frees the port, and keeps everything else. */
  async release(): Promise<void> {
    this.#leaving = true;
    this.changed();
    await this.setup.jobs.stop(this.id);
    await this.#unit?.leave();
    await this.keeper.release();
    await this.calls?.ended();
    this.#leaving = false;
  }

  async reopen(): Promise<void> {
    if (this.keeper.link) await this.release();
    const { dial, target } = this.profile;
    if (!this.#closing) this.keeper.open(dial ? `Dialling ${dial}. This can take a minute` : `Opening ${target}`);
  }

  close(): Promise<void> {
    this.#closing ??= this.release().finally(() => {
      this.#unit?.dispose();
      this.presence.stop();
      this.setup.demo?.simulator.stop();
      this.closed.emit();
    });
    return this.#closing;
  }

  open(signal: AbortSignal): Promise<Link> {
    const openPort = (): Promise<Link> => this.setup.dialler.open(signal);
    return this.calls?.place(openPort, signal) ?? openPort();
  }

  async adopt(link: Link, signal: AbortSignal, say: (step: string) => void): Promise<void> {
    const { device, heard } = await this.setup.dialler.recognise(link, signal, say);
    signal.throwIfAborted();
    const { problem } = this.setup.dialler;
    const takesAt = device.recognise?.by === 'at';
    if (this.profile.mux && problem) throw new Fault(problem);
    if (this.profile.mux && device.recognise && !takesAt) {
      throw badInput(`${device.label} has no multiplexer.`, 'Connect without it.');
    }
    const unit = this.#unit?.device === device ? this.#unit : this.#begin(device);
    if (unit.channels) {
      say('Starting the multiplexer');
      return unit.channels.open(link, signal, (channel) => unit.attach(channel, heard));
    }
    unit.attach(link, heard);
    if (takesAt && device.catalog.commands.some(({ name }) => name === 'AT+CMUX')) {
      recallLeftOver(unit.session, (text) => this.note(text));
    }
  }

  changed(): void {
    const { state } = this.keeper;
    const polling = this.setup.watch && state.kind === 'open' && !this.presence.resting && !this.#leaving;
    this.#unit?.poller.setActive(polling);
    if (state.kind !== this.#lastLinkState) {
      this.#lastLinkState = state.kind;
      if (state.kind === 'open') this.note(`Connected to ${this.profile.target}`);
      else if ('problem' in state) this.note(describeProblem(state.problem));
    }
    this.statusChanged.emit();
  }

  #begin(device: Device): Unit {
    this.#unit?.dispose();
    const unit = new Unit(device, this);
    const { session } = unit;
    this.#unit = unit;
    unit.traffic.on((entry) => {
      this.traffic.add([entry]);
      if (entry.type === 'exchange' && entry.origin === 'typed' && entry.command) this.typed.add([entry]);
    });
    session.screen.on(({ bytes }) => this.scrollback.add(bytes));
    for (const { bytes } of unit.sessions) bytes.on((chunk) => this.wireLog.add([chunk]));
    unit.channels?.noted.on((text) => this.note(text));
    unit.channels?.failed.on((problem) => this.keeper.interrupt(problem));
    session.changed.on(() => this.statusChanged.emit());
    session.keysDropped.on((why) => this.scrollback.add(bytesOf(`\r\n\x1b[0;7m[${why}]\x1b[0m\r\n`)));
    watchForDeadPeer(
      session,
      () => this.lasting && !this.busy,
      (problem) => this.keeper.interrupt(problem),
    );
    this.began.emit(unit);
    return unit;
  }

  #pauseReason(lineState: LineState): string | undefined {
    if (this.keeper.state.kind !== 'open') return 'not connected';
    if (this.#unit?.guard.problem) return 'another device is on the cable';
    return (
      this.#unit?.panelSession.heldFor ?? pauseReason(lineState) ?? (this.presence.resting ? 'you are away' : undefined)
    );
  }

  #linkFault(): Fault | undefined {
    const { state } = this.keeper;
    if ('problem' in state) return new Fault(state.problem);
    return state.kind === 'released' ? fault('disconnected', 'The port has been released.', 'Reconnect.') : undefined;
  }
}
