import { type Clock, Timer } from '#shared/clock';
import type { PanelName } from '#shared/model/site';
import { type Problem, problemOf } from '#shared/problem';
import type { Poll } from './poll';
import type { Wire } from './wire';

/** How soon a poll that runs only once is tried again after failing. */
const RETRY_MS = 15_000;
/** Bounds a survey of polls that keep asking for each other. */
const SURVEY_ROUNDS = 4;

interface Entry {
  poll: Poll;
  /** Never run, or asked for again. */
  wanted: boolean;
  endedAt: number;
  problem?: Problem;
  running?: Promise<void>;
}

export interface PollerHost {
  clock: Clock;
  wire: Wire;
  shown(): readonly PanelName[];
  /** A run has ended. `problem` is the first among all the polls that fill that panel. */
  ran(panel: PanelName, problem: Problem | undefined): void;
}

/** Runs a driver's polls when they are due: short ones one at a time, in their order, and long ones beside them. */
export class Poller {
  readonly #entries = new Map<Poll, Entry>();
  readonly #timer: Timer;
  #active = false;

  constructor(
    /** Read afresh each time: a driver may add polls once it knows its device. */
    private readonly polls: () => readonly Poll[],
    private readonly host: PollerHost,
  ) {
    this.#timer = new Timer(host.clock);
  }

  setActive(active: boolean): void {
    if (active === this.#active) return;
    this.#active = active;
    this.wake();
  }

  /** Makes one poll due, or all. */
  refresh(name?: string): void {
    for (const entry of this.#list()) entry.wanted ||= name === undefined || entry.poll.name === name;
    this.wake();
  }

  /** Looks again at what is due. */
  wake(): void {
    if (this.#active) this.#timer.start(0, () => this.#runDue());
    else this.#timer.stop();
  }

  /** Whether each of the usual polls that fill a panel has had its answers. */
  hasRead(panel: PanelName): boolean {
    const own = this.#list().filter(({ poll }) => poll.panels.includes(panel) && !poll.long && !poll.onlyWhenShown);
    return own.every(({ endedAt, problem }) => endedAt > 0 && !problem);
  }

  /** Reads now, once: the usual panels, or the named ones after whatever has never been read. */
  async survey(wire: Wire, panels?: readonly PanelName[]): Promise<void> {
    const usual = ({ poll }: Entry): boolean => !poll.long && !poll.onlyWhenShown && !(panels && poll.standsAlone);
    const named = ({ poll }: Entry): boolean => poll.panels.some((panel) => panels?.includes(panel));
    for (const entry of this.#list()) entry.wanted ||= panels ? named(entry) : usual(entry);
    for (let round = 0; round < SURVEY_ROUNDS; round++) {
      for (const entry of this.#list()) {
        if (!usual(entry) && !named(entry)) continue;
        await entry.running;
        if (entry.wanted) await this.#run(entry, wire, entry.poll.survey);
      }
    }
  }

  #list(): Entry[] {
    return this.polls().map((poll) => {
      const entry = this.#entries.get(poll) ?? { poll, wanted: true, endedAt: 0 };
      this.#entries.set(poll, entry);
      return entry;
    });
  }

  #dueAt({ poll, wanted, endedAt, problem, running }: Entry): number {
    const shown = poll.panels.some((panel) => this.host.shown().includes(panel));
    if (running || (poll.onlyWhenShown && !shown)) return Infinity;
    if (wanted) return 0;
    return endedAt + ((shown ? poll.shownEveryMs : undefined) ?? poll.everyMs ?? (problem ? RETRY_MS : Infinity));
  }

  #runDue(): void {
    const now = this.host.clock.now();
    const entries = this.#list();
    // The longest overdue goes first, so that a quick poll cannot starve a slow one.
    const queue = entries.map((entry) => ({ entry, dueAt: this.#dueAt(entry) })).sort((a, b) => a.dueAt - b.dueAt || 0);
    const laneBusy = (): boolean => entries.some(({ poll, running }) => running && !poll.long);
    for (const { entry, dueAt } of queue) {
      // A long read starts only between short ones, so that it cannot hold up the first look at a device.
      if (dueAt <= now && !laneBusy()) void this.#run(entry, this.host.wire);
    }
    const nextAt = queue.find(({ dueAt }) => dueAt > now)?.dueAt ?? Infinity;
    if (nextAt < Infinity) this.#timer.start(nextAt - now, () => this.#runDue());
  }

  #run(entry: Entry, wire: Wire, instead?: Poll['survey']): Promise<void> {
    entry.wanted = false;
    const end = (problem?: Problem): void => {
      entry.problem = problem?.kind === 'cancelled' ? undefined : problem;
      entry.wanted ||= problem?.kind === 'cancelled';
      entry.endedAt = this.host.clock.now();
      entry.running = undefined;
      for (const panel of entry.poll.panels) {
        const failed = this.#list().find((other) => other.problem && other.poll.panels.includes(panel));
        this.host.ran(panel, failed?.problem);
      }
      this.wake();
    };
    entry.running = Promise.resolve()
      .then(() => (instead ? instead(wire) : entry.poll.run(wire)))
      .then(
        () => end(),
        (error: unknown) => end(problemOf(error)),
      );
    return entry.running;
  }
}
