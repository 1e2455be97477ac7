import { type Clock, sleep } from '#shared/clock';
import type { LinkState } from '#shared/model/connection';
import { type Problem, problemOf } from '#shared/problem';
import type { Link } from '../../links/link';

const RETRY_MS = 1000;
/** Causes that go away when a plug is pushed in or another program lets go. */
const PASSING = [
  'port-missing',
  'port-busy',
  'port-forbidden',
  'port-failed',
  'unreachable',
  'disconnected',
  'timeout',
];

/** For a port that was never open. Any other cause, such as a mistyped name, needs a person. */
const WORTH_WAITING = ['port-busy', 'port-forbidden'];

export interface LineUser {
  readonly clock: Clock;
  /** Whether a lost link is worth opening again. */
  readonly reopens: boolean;
  /** Whether a job is using the link. */
  readonly busy: boolean;
  open(signal: AbortSignal): Promise<Link>;
  /** Takes a newly opened link into use. `say` shows what is being tried. */
  adopt(link: Link, signal: AbortSignal, say: (step: string) => void): Promise<void>;
  changed(): void;
}

/** Keeps one link open: the first time, and after each loss. */
export class LineKeeper {
  state: LinkState = { kind: 'opening', step: 'Opening' };
  link: Link | undefined;
  #attempt = new AbortController();
  #running: Promise<void> = Promise.resolve();

  constructor(private readonly user: LineUser) {}

  open(step: string): void {
    this.#begin({ kind: 'opening', step });
  }

  /** Gives up a link that only looks open, and opens it again. */
  interrupt(problem: Problem): void {
    const { link } = this;
    if (!link) return;
    this.#running = this.#running.then(() => link.close());
    this.#failed(problem, true);
  }

  /** Closes the link, and leaves it closed. */
  async release(): Promise<void> {
    this.#attempt.abort();
    const { link } = this;
    this.link = undefined;
    this.#set({ kind: 'released' });
    await Promise.all([link?.close(), this.#running]);
  }

  #begin(state: LinkState, delayMs = 0): void {
    this.#attempt.abort();
    this.#attempt = new AbortController();
    const { signal } = this.#attempt;
    this.#set(state);
    this.#running = this.#running.then(() => this.#try(signal, delayMs));
  }

  async #try(signal: AbortSignal, delayMs: number): Promise<void> {
    let link: Link | undefined;
    try {
      if (delayMs > 0) await sleep(this.user.clock, delayMs, signal);
      link = await this.user.open(signal);
      this.link = link;
      link.closed.on((problem) => problem && !signal.aborted && this.#failed(problem, true));
      await this.user.adopt(link, signal, (step) => this.#set({ kind: 'opening', step }));
      signal.throwIfAborted();
      this.#set({ kind: 'open' });
    } catch (error) {
      const superseded = signal.aborted;
      if (this.link === link) this.link = undefined;
      if (!superseded) this.#failed(problemOf(error), this.state.kind === 'reconnecting');
      await link?.close();
    }
  }

  #failed(problem: Problem, wasOpen: boolean): void {
    this.link = undefined;
    // Logging in again by itself would undo a logout. But a shell also exits when a job restarts its device.
    const passing =
      problem.kind === 'logged-out' ? this.user.busy : (wasOpen ? PASSING : WORTH_WAITING).includes(problem.kind);
    if (passing && this.user.reopens) {
      this.#begin({ kind: 'reconnecting', problem }, RETRY_MS);
    } else {
      this.#attempt.abort();
      this.#set({ kind: 'failed', problem });
    }
  }

  #set(state: LinkState): void {
    this.state = state;
    this.user.changed();
  }
}
