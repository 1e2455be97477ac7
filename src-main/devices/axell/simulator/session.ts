import { sleep } from '#shared/clock';
import { Fault } from '#shared/problem';
import type { Link } from '../../../links/link';
import type { Controller } from './controller';
import type { Dictionary } from './dictionary';
import { type Handler, Refusal, refuse, wordsOf } from './grammar';
import type { Account } from './settings';
import type { Terminal } from './terminal';
import type { Trace } from './trace';

/** How long the master waits for a node that does not answer. */
const NODE_TIMEOUT_MS = 400;
const PROMPT_NAMES = { spaced: 'AXELL WIRELESS', tight: 'AXELL WIRELESS', avitec: 'AVITEC AB' };

export type Mode = 'user' | 'useradmin' | 'sysadmin';

export const isCancel = (error: unknown): boolean => error instanceof Fault && error.problem.kind === 'cancelled';

/** One login: its prompt, and the commands typed at it. */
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
    readonly dictionary: Dictionary,
    /** Came in over the fibre (11.6.7). */
    readonly nested: boolean,
  ) {
    this.signal = this.#life.signal;
  }

  get mayWrite(): boolean {
    return this.account.mayWrite || this.mode === 'sysadmin';
  }

  get prompt(): string {
    const style = this.unit.world.quirks.prompt;
    const name = this.mode === 'user' ? PROMPT_NAMES[style] : this.mode.toUpperCase();
    return `${name}${this.redirect ?? ''}>${style === 'tight' ? '' : ' '}`;
  }

  /** Resolves once the session has ended. */
  async run(): Promise<void> {
    const life = this.#life.signal;
    while (!life.aborted) {
      const command = new AbortController();
      const abort = (): void => command.abort();
      const stop = this.terminal.interrupted.on(abort);
      life.addEventListener('abort', abort);
      this.signal = command.signal;
      try {
        await this.#answer((await this.terminal.readLine(this.prompt, life)).trim());
      } catch (error) {
        if (error instanceof Refusal) this.print(`Error: ${error.message}`);
        else if (!isCancel(error)) throw error;
      } finally {
        stop();
        life.removeEventListener('abort', abort);
      }
    }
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

  async #answer(line: string): Promise<void> {
    if (!line) return;
    const { quirks } = this.unit.world;
    const { lateMs, eventInReply } = quirks;
    quirks.lateMs = quirks.eventInReply = undefined;
    // A stalled controller does not hear Ctrl-C either.
    if (lateMs) await sleep(this.unit.clock, lateMs, this.#life.signal);
    const reply = await this.#dispatch(line);
    const lines = reply === undefined ? [] : typeof reply === 'object' ? [...reply] : [String(reply)];
    const record = quirks.garble ? lines.findIndex((text) => /^(\d+ )*\d{6} \d{6} \d+ /.test(text)) : -1;
    if (record >= 0) {
      quirks.garble = false;
      lines[record] = `${lines[record]?.slice(0, 11)}\xfe#${lines[record]?.slice(26, 40)}`;
    }
    if (eventInReply) lines.splice(lines.length >> 1, 0, `SYSEVENT: ${eventInReply}`);
    this.print(...lines);
  }

  async #dispatch(addressedLine: string): Promise<Awaited<ReturnType<Handler>>> {
    const [, address, line = ''] = /^(?:(@\S*)\s*)?(.*)$/s.exec(addressedLine) ?? [];
    const [, verb, text = ''] = /^(GET|SET|ACT)(?:\s+(.*))?$/is.exec(line) ?? [];
    if (!verb) {
      if (address) refuse('Only GET, SET and ACT can be sent to another node.');
      const { entry, rest } = this.dictionary.command(this.unit, line) ?? refuse('Unknown command, try HELP.');
      if (entry.needs === 'sysadmin' && this.mode !== 'sysadmin') refuse('Only the system administrator may do this.');
      if (entry.needs === 'write') this.#checkMayWrite();
      return entry.run({ unit: this.unit, args: wordsOf(rest), rest, session: this });
    }
    // The redirection itself is never redirected, or there would be no way back (11.4.1).
    const redirects = /^DNA\b/i.test(text);
    const unit = await this.#reach(address ?? (redirects ? undefined : this.redirect));
    const { entry, rest } = this.dictionary.attribute(unit, text) ?? refuse('Unknown attribute, try HELP.');
    const access = verb.toLowerCase() as 'get' | 'set' | 'act';
    const handler = entry[access] ?? refuse(`Attribute ${entry.name} does not support ${verb.toUpperCase()}.`);
    if (access !== 'get' && !redirects && !entry.asksPassword) this.#checkMayWrite();
    return handler({ unit, args: wordsOf(rest), rest, session: this });
  }

  #checkMayWrite(): void {
    if (!this.mayWrite) refuse('Permission denied, user has read-only access.');
  }

  async #reach(address: string | undefined): Promise<Controller> {
    if (address === undefined) return this.unit;
    const system = this.unit.system ?? refuse('Node not part of a repeater system, parameter not supported.');
    const unit = system.reach(address, this.unit);
    if (unit) return unit;
    await this.sleep(NODE_TIMEOUT_MS);
    return refuse(`No reply from node ${address.slice(1)}.`);
  }
}
