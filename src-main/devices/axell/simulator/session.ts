import { sleep } from '#shared/clock';
import { Fault } from '#shared/problem';
import type { Link } from '../../../links/link';
import type { Controller } from './controller';
import type { Account } from './settings';
import type { Terminal } from './terminal';
import type { Trace } from './trace';

const PROMPT_NAMES = { spaced: 'AXELL WIRELESS', tight: 'AXELL WIRELESS', avitec: 'AVITEC AB' };

export type Mode = 'user' | 'useradmin' | 'sysadmin';

export const isCancel = (error: unknown): boolean => error instanceof Fault && error.problem.kind === 'cancelled';

/** One login: its prompt, and what a command can do at it. */
export class Session {
  mode: Mode = 'user';
  /** Where SET DNA sends attributes, as it was typed. */
  redirect: string | undefined;
  /** The node that ACCESS NODE has led to. */
  visiting: Controller | undefined;
  /** Aborts on Ctrl-C, and when the session ends. */
  signal: AbortSignal;
  readonly #life = new AbortController();

  constructor(
    readonly unit: Controller,
    readonly account: Account,
    readonly terminal: Terminal,
    /** Came in over the fibre (11.6.7). */
    readonly nested: boolean,
  ) {
    this.signal = this.#life.signal;
  }

  /** Aborts when the session ends. */
  get life(): AbortSignal {
    return this.#life.signal;
  }

  get mayWrite(): boolean {
    return this.account.mayWrite || this.mode === 'sysadmin';
  }

  get prompt(): string {
    const style = this.unit.world.quirks.prompt;
    const name = this.mode === 'user' ? PROMPT_NAMES[style] : this.mode.toUpperCase();
    return `${name}${this.redirect ?? ''}>${style === 'tight' ? '' : ' '}`;
  }

  end(): void {
    this.#life.abort();
  }

  print(...lines: readonly string[]): void {
    if (!this.#life.signal.aborted) this.terminal.print(...lines);
  }

  /** The waits below throw on Ctrl-C, which ends the command. */
  ask(prompt: string): Promise<string> {
    return this.terminal.readLine(prompt, this.signal);
  }

  askSecret(prompt: string): Promise<string> {
    return this.terminal.readLine(prompt, this.signal, true);
  }

  sleep(ms: number): Promise<void> {
    return sleep(this.unit.clock, ms, this.signal);
  }

  /** Lends the bytes, for a file transfer. Ctrl-C is data meanwhile. The link closes if the session ends. */
  raw<T>(work: (link: Link) => Promise<T>): Promise<T> {
    return this.terminal.lend(this.signal, work);
  }

  /** Prints a trace until Ctrl-C (7.28). */
  async follow(title: string, trace: Trace): Promise<void> {
    this.print(`Starting ${title} trace.`, 'To abort, press Ctrl-C.', '-'.repeat(54), ...trace.recent.slice(-10));
    const stop = trace.on((line) => this.print(line));
    if (!this.signal.aborted) await new Promise((resolve) => this.signal.addEventListener('abort', resolve));
    stop();
    this.print('trace aborted.');
  }
}
