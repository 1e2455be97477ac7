import { matchAll } from '#shared/catalog/lines';
import { every, Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { TrafficEntry } from '#shared/exchange';
import type { Job } from '#shared/model/job';
import type { Run } from '#shared/model/run';
import type { Alarm, Site } from '#shared/model/site';
import type { RecorderStatus, VisitEvent } from '#shared/model/visit';
import { describeProblem } from '#shared/problem';
import { HEARTBEAT_MS, type Stream, type Summary } from '../../records/visits/formats';
import type { VisitWriter } from '../../records/visits/writer';
import type { Connection } from '../connection/connection';
import type { Unit } from '../connection/unit';
import { RecordMask, withoutNested } from './masks/record-mask';
import { WireMask } from './masks/wire-mask';
import { PanelChanges } from './panel-changes';

/** Half of the second that a kill may cost. */
const SAVE_MS = 500;
/** The panels are written whole this often, so that the end of a long file can be read alone. */
const WHOLE_EVERY_BYTES = 4_000_000;
const MOST_WORDS = 1000;
const DROPPED = 'Part of the visit could not be stored while the disk refused it.';

type Untimed<Event> = Event extends unknown ? Omit<Event, 'at'> : never;

/** Records one connection as one visit, through all its reconnections. */
export class Recorder {
  /** `status` has changed. */
  readonly changed = new Emitter();
  readonly status: RecorderStatus;
  /** Resolves once the connection has closed and the last of it is stored. */
  readonly ended: Promise<void>;
  readonly #film: PanelChanges;
  readonly #timer: Timer;
  readonly #startedAt: number;
  readonly #words = new Set<string>();
  /** Undefined until they have been read. */
  #openAlarms: Alarm[] | undefined;
  #wires: WireMask[] = [];
  #records: RecordMask;
  #changes = 0;
  #bytesSinceWhole = 0;
  #described = '';
  #over = false;

  constructor(
    readonly id: string,
    private readonly connection: Connection,
    private readonly writer: VisitWriter,
    private readonly simulated: boolean,
  ) {
    const { clock, panels, traffic } = connection;
    this.status = { visit: id, problem: null };
    this.#film = new PanelChanges(panels);
    this.#timer = new Timer(clock);
    this.#startedAt = clock.now();

    this.#records = new RecordMask(connection.unit.device.catalog);
    this.#follow(connection.unit);
    for (const entry of traffic.items) this.#add('exchanges', this.#records.entry(entry));
    const undo = [
      connection.began.on((unit) => {
        this.#records = new RecordMask(unit.device.catalog);
        this.#follow(unit);
      }),
      traffic.added.on((entries) => {
        for (const entry of entries) this.#hear(entry);
      }),
      panels.samples.added.on((samples) => {
        for (const sample of samples) this.#add('samples', sample);
      }),
      panels.alarmLog.added.on((alarms) => {
        for (const alarm of alarms) this.#add('alarm-log', { at: clock.now(), alarm });
      }),
      panels.board.touched.on(() => this.#saveSoon()),
      every(clock, HEARTBEAT_MS, () => void this.save()),
    ];
    this.ended = new Promise<void>((resolve) => connection.closed.on(resolve)).then(async () => {
      for (const stop of undo) stop();
      for (const wire of this.#wires) wire.close();
      await this.save();
      this.#over = true;
      this.#timer.stop();
      writer.describe({ ...this.#summary(), endedAt: clock.now(), pid: null });
      writer.close();
      this.#showProblem();
    });
    void this.save();
  }

  walked(run: Run, photos: string): void {
    this.#learn(run.title, run.plannedSite);
    this.writer.keepRun(withoutNested(run), photos);
    this.#saveSoon();
  }

  finished({ title, state, steps, panel }: Job): void {
    // A walkthrough's run tells of its own steps.
    if (panel === 'walkthroughs') return;
    if (state.kind === 'failed' && (state.problem.kind !== 'cancelled' || state.outcome || steps.length > 0)) {
      this.#event({ type: 'job', title, ok: false, message: state.problem.message, outcome: state.outcome });
    } else if (state.kind === 'done' && (state.result.message || state.result.outcome || steps.length > 0)) {
      const { message = '', outcome } = state.result;
      this.#event({ type: 'job', title, ok: true, message, outcome });
    }
  }

  /** Brings the folder up to date now. */
  async save(): Promise<void> {
    const { writer } = this;
    const now = this.connection.clock.now();
    this.#timer.stop();
    const patch = await this.#film.next();
    const site = this.#film.site as Site;
    if (this.#over) return;

    if (patch.length > 0) {
      const whole = this.#bytesSinceWhole > WHOLE_EVERY_BYTES;
      const frame = { at: now, patch: whole ? [[[], site]] : patch };
      const bytes = writer.add('panels', withoutNested(frame)) || Number.POSITIVE_INFINITY;
      this.#bytesSinceWhole = whole && Number.isFinite(bytes) ? 0 : this.#bytesSinceWhole + bytes;
      this.#watchAlarms(site);
      for (const { id, name, model } of site.nodes) this.#learn(id, name, model);
      for (const { version } of site.firmware) this.#learn(version);
    }

    const summary = this.#summary();
    const described = JSON.stringify([summary, Math.floor((now - this.#startedAt) / HEARTBEAT_MS)]);
    if (described !== this.#described) writer.describe({ ...summary, endedAt: now, pid: process.pid });
    this.#described = described;

    writer.flush();
    if (writer.problem) this.#saveSoon();
    else if (writer.dropped) {
      writer.dropped = false;
      this.#event({ type: 'gap', text: DROPPED });
    }
    this.#showProblem();
  }

  #follow(unit: Unit): void {
    for (const wire of this.#wires) wire.close();
    this.#wires = unit.sessions.map(
      (session) =>
        new WireMask(session, 'wire', (chunk) => {
          if (this.#over) return;
          this.writer.capture(chunk);
          this.#saveSoon();
        }),
    );
    unit.checked.on((checked) => this.#event({ type: 'check', ...checked }));
    unit.lineEnded.on((ending) => this.#event({ type: 'read-back', ...ending }));
    unit.settingSent.on(({ change, outcome }) => {
      this.#learn(change.label);
      this.#event({ type: 'setting', change, outcome });
    });
  }

  #hear(heard: TrafficEntry): void {
    const entry = this.#records.entry(heard);
    this.#add('exchanges', entry);
    // What a panel writes is volatile, and put back on leaving.
    if (entry.type !== 'exchange' || heard.type !== 'exchange' || entry.origin === 'panel') return;
    const { command, node, origin, error } = entry;
    if (matchAll(this.connection.unit.device.catalog, heard.command).every(({ form }) => form.risk === 'read')) return;
    this.#changes++;
    this.#learn(command);
    this.#event({ type: 'command', command, node, typed: origin === 'typed', refusal: error?.message ?? null });
  }

  #watchAlarms({ alarms, freshness }: Site): void {
    const before = this.#openAlarms;
    const read = freshness.alarms;
    if (!read || !(before || this.connection.unit.poller.hasRead('alarms'))) return;
    this.#openAlarms = alarms;
    for (const { code, title, text } of alarms) this.#learn(code, title, text);
    if (!before) this.#event({ type: 'arrival', readAt: read.at, alarms });
    const onlyIn = (some: Alarm[], others: Alarm[]): Alarm[] => {
      const keys = new Set(others.map(({ key }) => key));
      return some.filter(({ key }) => !keys.has(key));
    };
    for (const alarm of onlyIn(before ?? [], alarms)) this.#event({ type: 'cleared', alarm });
    for (const alarm of onlyIn(alarms, before ?? alarms)) this.#event({ type: 'raised', alarm });
  }

  #summary(): Omit<Summary, 'endedAt' | 'pid'> {
    const { status, panels, unit } = this.connection;
    return {
      startedAt: this.#startedAt,
      timeZone: timeZone(),
      title: status.title,
      target: status.profile.target,
      device: unit.device.name,
      identity: panels.site.identity,
      simulated: this.simulated,
      openAlarms: this.#openAlarms?.length ?? null,
      changes: this.#changes,
      words: [...this.#words],
    };
  }

  #learn(...words: (string | null)[]): void {
    for (const word of words) if (word && this.#words.size < MOST_WORDS) this.#words.add(word.slice(0, 100));
  }

  #event(event: Untimed<VisitEvent>): void {
    this.#add('events', this.#records.event({ at: this.connection.clock.now(), ...event }));
  }

  #add<Entry extends { at: number }>(stream: Exclude<Stream, 'capture'>, entry: Entry): void {
    if (this.#over) return;
    this.writer.add(stream, entry);
    this.#saveSoon();
  }

  #saveSoon(): void {
    if (!this.#timer.running) this.#timer.start(SAVE_MS, () => void this.save());
  }

  #showProblem(): void {
    const { problem } = this.writer;
    if (problem?.kind === this.status.problem?.kind) return;
    this.status.problem = problem;
    this.connection.note(problem ? `Not recording. ${describeProblem(problem)}` : 'Recording again.');
    this.changed.emit();
  }
}

let zone: string | undefined;

/** Asking takes milliseconds, so it is done once. */
function timeZone(): string {
  zone ??= Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  return zone;
}
