import type { Clock } from '#shared/clock';
import type { Undo } from '#shared/emitter';

const atTheDisk = (): boolean => process.getActiveResourcesInfo().some((kind) => /^(FSReq|CloseReq)/.test(kind));

/** Reading or writing a file takes no test time, however slow the disk. */
async function flushPromises(): Promise<void> {
  do await new Promise((resolve) => setImmediate(resolve));
  while (atTheDisk());
}

/** A clock that moves only when a test moves it. */
export class ManualClock implements Clock {
  #timers: { dueAt: number; run: () => void }[] = [];

  constructor(private time: number = new Date(2026, 2, 2, 9, 0, 0).getTime()) {}

  now(): number {
    return this.time;
  }

  after(ms: number, run: () => void): Undo {
    const timer = { dueAt: this.time + Math.max(0, ms), run };
    this.#timers.splice(this.#timers.findLastIndex((other) => other.dueAt <= timer.dueAt) + 1, 0, timer);
    return () => {
      const at = this.#timers.indexOf(timer);
      if (at >= 0) this.#timers.splice(at, 1);
    };
  }

  /** Lets `ms` pass, and promises settle after each timer. */
  async advance(ms: number): Promise<void> {
    const end = this.time + ms;
    await flushPromises();
    while (this.#fireNext(end)) await flushPromises();
    this.time = end;
  }

  /** Lets time pass until `condition` holds. */
  async until(condition: () => unknown, limitMs = 3_600_000): Promise<void> {
    const end = this.time + limitMs;
    await flushPromises();
    // With no timer due, only real I/O, such as a file being written, can still help.
    for (let stalledAt = Date.now(); !condition(); await flushPromises()) {
      if (this.#fireNext(end)) stalledAt = Date.now();
      else if (Date.now() - stalledAt > 3000) throw new Error(`Still waiting after ${limitMs} ms of test time`);
    }
  }

  /** Lets time pass until `work` ends. */
  async run<T>(work: Promise<T>, limitMs?: number): Promise<T> {
    let ended = false;
    const end = (): void => {
      ended = true;
    };
    work.then(end, end);
    await this.until(() => ended, limitMs);
    return work;
  }

  #fireNext(end: number): boolean {
    const [next] = this.#timers;
    if (!next || next.dueAt > end) return false;
    this.#timers.shift();
    this.time = Math.max(this.time, next.dueAt);
    next.run();
    return true;
  }
}
