import { jobsApi } from '#shared/api/console';
import { MAX_TEXT_BYTES, terminalApi } from '#shared/api/terminal';
import { sleep } from '#shared/clock';
import { encodeLines } from '#shared/encodings';
import { badInput, Fault } from '#shared/problem';
import type { TerminalSettings } from '#shared/profile';
import type { Cli } from './cli';

/** A shell hands a long paste over in pieces, closer together than this. */
const GATHER_MS = 50;
/** More than one line, or more than fingers make between two reads. A function key starts with ESC. */
const PASTED = /[\r\n][^\n]|^[^\x1b]{64}/;

/** Text pasted into a shell, typed at the pace that the window gives a paste. */
export class ShellPaste {
  /** Undefined while no paste is under way. */
  #waiting: string | undefined;
  #job: string | undefined;

  constructor(
    private readonly cli: Cli,
    private readonly connection: string,
    private readonly settings: TerminalSettings,
  ) {}

  get running(): boolean {
    return this.#waiting !== undefined;
  }

  /** Keys pressed during a paste go after it, and never into one of its lines. */
  takes(keys: string): boolean {
    const { pacing } = this.settings;
    return this.running || (pacing === 'character' ? /^[^\x1b]{2}/.test(keys) : pacing !== 'none' && PASTED.test(keys));
  }

  /** The first call lasts until all has been sent. If it fails, the rest is dropped. */
  async add(text: string): Promise<void> {
    const first = !this.running;
    this.#waiting = ((this.#waiting ?? '') + text).slice(0, MAX_TEXT_BYTES + 1);
    if (!first) return;
    try {
      while (this.#waiting) await this.#send(await this.#gathered());
    } finally {
      this.#waiting = undefined;
    }
  }

  async cancel(): Promise<void> {
    this.#waiting &&= '';
    if (this.#job) await this.cli.api(jobsApi.cancel, { job: this.#job });
  }

  async #gathered(): Promise<string> {
    let text: string | undefined;
    while (text !== this.#waiting) {
      text = this.#waiting;
      await sleep(this.cli.console().clock, GATHER_MS, this.cli.signal);
    }
    this.#waiting = '';
    return text ?? '';
  }

  async #send(text: string): Promise<void> {
    const { cli, connection, settings } = this;
    if (text.length > MAX_TEXT_BYTES)
      throw badInput('That is more than the limit of 500 kB, so none was sent.', 'Split it.');
    if (text === '') return;
    const content = encodeLines(text.replace(/\r\n?/g, '\n'), settings);
    this.#job = await cli.api(terminalApi.send, { connection, title: 'Paste', content, pace: settings });
    const job = cli.console().jobs.get(this.#job);
    await job.ended;
    this.#job = undefined;
    const { state } = job.view;
    if (state.kind === 'failed') throw new Fault(state.problem);
  }
}
