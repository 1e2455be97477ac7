import type { Undo } from './emitter';
import { cancelled } from './problem';

/** Time is injected, so that no test sleeps. */
export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  after(ms: number, run: () => void): Undo;
}

export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(cancelled());
    const abort = (): void => {
      stop();
      reject(cancelled());
    };
    const stop = clock.after(ms, () => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
    signal?.addEventListener('abort', abort, { once: true });
  });
}

export function every(clock: Clock, ms: number, run: () => void): Undo {
  const timer = new Timer(clock);
  const tick = (): void => {
    timer.start(ms, tick);
    run();
  };
  timer.start(ms, tick);
  return () => timer.stop();
}

/** One pending timeout. Starting it again replaces the last. */
export class Timer {
  #stop: Undo | undefined;

  constructor(private readonly clock: Clock) {}

  get running(): boolean {
    return this.#stop !== undefined;
  }

  start(ms: number, run: () => void): void {
    this.stop();
    this.#stop = this.clock.after(ms, () => {
      this.#stop = undefined;
      run();
    });
  }

  stop(): void {
    this.#stop?.();
    this.#stop = undefined;
  }
}
