import type { Clock } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import { type Random, seededRandom } from '#shared/random';

/** A clock whose timers can all be dropped at once, as when the power goes. */
export class ScopedClock implements Clock {
  readonly #pending = new Set<Undo>();
  #closed = false;

  constructor(private readonly outer: Clock) {}

  now(): number {
    return this.outer.now();
  }

  after(ms: number, run: () => void): Undo {
    if (this.#closed) return () => {};
    const undo = (): void => {
      this.#pending.delete(undo);
      stop();
    };
    const stop = this.outer.after(ms, () => {
      this.#pending.delete(undo);
      run();
    });
    this.#pending.add(undo);
    return undo;
  }

  clear(): void {
    for (const undo of this.#pending) undo();
  }

  /** Also ignores the timers that are started from now on. */
  close(): void {
    this.#closed = true;
    this.clear();
  }
}

/** How firmware versions differ, and how the next reply is to misbehave. */
export interface Quirks {
  prompt: 'spaced' | 'tight' | 'avitec';
  /** LIT counts from the oldest entry (6.10), but the LOGDUMP examples count from the newest (6.26, 8.9). */
  logdumpFrom: 'newest' | 'oldest';
  /** The GPS field is in the alarm format, but not in the LOGDUMP example. */
  gpsField: boolean;
  /** Attributes and commands that this firmware does not have. */
  lacking: Set<string>;
  lateMs?: number;
  garble?: boolean;
  eventInReply?: string;
}

/** What all the controllers of one simulation share. */
export class World {
  readonly clock: ScopedClock;
  readonly random: Random;
  readonly quirks: Quirks = { prompt: 'spaced', logdumpFrom: 'newest', gpsField: true, lacking: new Set() };
  readonly stopped = new Emitter();
  #lastEvent = 100;

  constructor(
    clock: Clock,
    seed: number,
    readonly lively: boolean,
  ) {
    this.clock = new ScopedClock(clock);
    this.random = seededRandom(seed);
  }

  stop(): void {
    this.stopped.emit();
    this.clock.close();
  }

  nextEvent(): number {
    return ++this.#lastEvent;
  }

  /** Measurement noise of up to `size` either way. None on a site that is to keep still. */
  jitter(size: number): number {
    return this.lively ? (this.random() * 2 - 1) * size : 0;
  }

  pick<T>(items: readonly [T, ...T[]]): T {
    return items[Math.floor(this.random() * items.length)] ?? items[0];
  }
}
