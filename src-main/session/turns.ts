import { type Clock, Timer } from '#shared/clock';
import type { LineState, Origin } from '#shared/exchange';
import { cancelled, Fault, type Problem } from '#shared/problem';

/** How long a job waits for a device that shows no prompt. A panel waits for ever. */
export const NO_PROMPT_MS = 15_000;

/** For a device that is known to be restarting. */
const RESTART_MS = 30_000;

export function patienceMs(lineState: LineState): number {
  return lineState.kind === 'unknown' && lineState.problem?.kind === 'restarting' ? RESTART_MS : NO_PROMPT_MS;
}

export const NO_PROMPT: Problem = {
  kind: 'timeout',
  message: 'The device has not come back to its prompt.',
  next: 'Check the cable and its power, then press Enter in the terminal.',
};

const NOT_LOGGED_IN: Problem = { kind: 'logged-out', message: 'Nobody is logged in.', next: 'Log in first.' };

export interface TurnRequest {
  origin: Origin;
  /** Need not wait for the idle prompt. */
  anywhere?: boolean;
  /** Set for a turn of several steps: it completes "Paused: ...". */
  reason?: string;
  signal?: AbortSignal;
}

interface Waiter {
  request: TurnRequest;
  patience: Timer;
  settle(refusal?: Fault): void;
}

/** Who may write next. One turn at a time: jobs before panels, and neither unless the device is idle. */
export class Turns {
  current: TurnRequest | undefined;
  #waiting: Waiter[] = [];

  constructor(
    private readonly clock: Clock,
    /** Something has changed: the session should call `offer`, once the person has been served. */
    private readonly wake: () => void,
  ) {}

  async take<T>(request: TurnRequest, work: () => Promise<T>): Promise<T> {
    await this.#wait(request);
    try {
      return await work();
    } finally {
      this.current = undefined;
      this.wake();
    }
  }

  offer(lineState: LineState): void {
    if (this.current || lineState.kind === 'engaged' || this.#waiting.length === 0) return;
    const forJobs = lineState.kind === 'away' && lineState.ledByJob;
    const ready = this.#waiting.filter(
      ({ request }) => lineState.kind === 'idle' || request.anywhere || (forJobs && request.origin === 'job'),
    );
    const next = ready.find(({ request }) => request.origin === 'job') ?? ready[0];
    if (next) {
      this.current = next.request;
      next.settle();
      return;
    }
    for (const { request, patience, settle } of this.#waiting) {
      if (request.origin !== 'job') continue;
      if (lineState.kind === 'login') settle(new Fault(NOT_LOGGED_IN));
      else if (lineState.kind !== 'unknown') patience.stop();
      else if (!patience.running)
        patience.start(patienceMs(lineState), () => settle(new Fault(lineState.problem ?? NO_PROMPT)));
    }
  }

  refuseAll(problem: Problem): void {
    for (const { settle } of this.#waiting) settle(new Fault(problem));
  }

  #wait(request: TurnRequest): Promise<void> {
    return new Promise((resolve, reject) => {
      if (request.signal?.aborted) return reject(cancelled());
      const cancel = (): void => waiter.settle(cancelled());
      const waiter: Waiter = {
        request,
        patience: new Timer(this.clock),
        settle: (refusal) => {
          this.#waiting = this.#waiting.filter((other) => other !== waiter);
          waiter.patience.stop();
          request.signal?.removeEventListener('abort', cancel);
          if (refusal) reject(refusal);
          else resolve();
        },
      };
      request.signal?.addEventListener('abort', cancel);
      this.#waiting = [...this.#waiting, waiter];
      this.wake();
    });
  }
}
