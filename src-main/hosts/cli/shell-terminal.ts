import { connectionApi } from '#shared/api/connection';
import { MAX_TEXT_BYTES, terminalApi } from '#shared/api/terminal';
import { sleep } from '#shared/clock';
import { encode } from '#shared/encodings';
import { describeProblem, Fault, problemOf } from '#shared/problem';
import { describeLine, type TerminalSettings } from '#shared/profile';
import { echoOf, mapKeys } from '#shared/terminal';
import type { Connection } from '../../console/connection/connection';
import { parseTarget } from '../../links/target';
import type { Cli } from './cli';
import { say } from './output';
import { ShellPaste } from './shell-paste';
import { RESTORE, shellScreen } from './shell-screen';

/** Ctrl+], as in telnet. */
const MENU_KEY = '\x1d';
const CTRL_C = '\x03';
const MENU = 'Ctrl+] then: q quit, b break, d DTR, r RTS, s signals, Ctrl+] itself';
/** How long the device must be silent, once piped input has ended. */
const QUIET_S = 1;
const RETRY_MS = 1000;

/** A connection's terminal on standard input and output. */
export class ShellTerminal {
  readonly #leaving = new AbortController();
  readonly #signal: AbortSignal;
  readonly #on: { connection: string };
  readonly #interactive = process.stdin.isTTY === true;
  readonly #paste: ShellPaste;
  #inMenu = false;
  #heardAt = 0;

  constructor(
    private readonly cli: Cli,
    private readonly connection: Connection,
    private readonly settings: TerminalSettings,
    /** Piped input is paced only when that is asked for. */
    private readonly pacesPipe: boolean,
  ) {
    this.#paste = new ShellPaste(cli, connection.id, settings);
    this.#signal = AbortSignal.any([cli.signal, this.#leaving.signal]);
    this.#on = { connection: connection.id };
  }

  /** Until the person quits, piped input has been answered, or the link is gone for good. */
  async run(): Promise<void> {
    const { line, profile } = this.connection.status;
    if (this.#interactive) {
      process.stdin.setRawMode(true);
      say(`Connected to ${profile.target}${line ? ` at ${describeLine(line)}` : ''}. ${MENU}.`);
    }
    try {
      await Promise.race([this.#show(), this.#read(), this.#keepLink()]);
    } catch (error) {
      if (problemOf(error).kind !== 'cancelled') throw error;
    } finally {
      this.#leaving.abort();
      if (this.#interactive) process.stdin.setRawMode(false);
      if (process.stdout.isTTY) process.stdout.write(`${RESTORE}\n`);
    }
  }

  /** A slow reader holds back only this loop, never the port. */
  async #show(): Promise<void> {
    const { clock, scrollback } = this.connection;
    const screen = shellScreen(this.settings);
    for (let since = 0; ; ) {
      const { items, cursor, skipped } = await scrollback.read({ since, wait: true }, this.#signal);
      since = cursor;
      if (skipped > 0) this.#tell(`${skipped} bytes came faster than they could be shown`);
      for (const bytes of items) await new Promise((done) => process.stdout.write(screen(bytes, clock.now()), done));
      this.#heardAt = clock.now();
    }
  }

  async #read(): Promise<void> {
    const { clock } = this.connection;
    let whole = '';
    for await (const keys of process.stdin.setEncoding('utf8')) {
      if (this.#interactive) await this.#press(keys);
      else if (this.pacesPipe) whole += keys;
      else await this.#pipe(keys);
      if (whole.length > MAX_TEXT_BYTES) break;
    }
    await this.#paste.add(whole);
    const quietMs = (this.cli.flags.timeout ?? QUIET_S) * 1000;
    this.#heardAt = clock.now();
    while (clock.now() < this.#heardAt + quietMs)
      await sleep(clock, this.#heardAt + quietMs - clock.now(), this.#signal);
  }

  async #pipe(text: string): Promise<void> {
    this.#type(text.replace(/\r?\n/g, '\r'));
    await this.connection.keeper.link?.drain();
  }

  async #press(keys: string): Promise<void> {
    for (const part of keys.split(/(\x1d)/).filter(Boolean)) {
      const chosen = this.#inMenu ? part.charAt(0) : undefined;
      this.#inMenu = chosen === undefined && part === MENU_KEY;
      try {
        if (chosen !== undefined) await this.#choose(chosen);
        const typed = this.#inMenu ? '' : part.slice(chosen?.length);
        if (typed !== '' && !this.#signal.aborted) await this.#typeOrPaste(typed);
      } catch (error) {
        this.#tell(describeProblem(problemOf(error)));
      }
    }
  }

  /** Ctrl+C during a paste drops the rest of it, and goes to the device as always. */
  async #typeOrPaste(keys: string): Promise<void> {
    if (this.#paste.running && keys.includes(CTRL_C)) {
      await this.#paste.cancel();
      this.#tell('The rest of the paste was dropped');
      this.#type(CTRL_C);
    } else if (this.#paste.takes(keys)) {
      this.#paste.add(keys).catch((error: unknown) => {
        const problem = problemOf(error);
        if (problem.kind !== 'cancelled') this.#tell(describeProblem(problem));
      });
    } else {
      this.#type(keys);
    }
  }

  #type(keys: string): void {
    const { connection, settings } = this;
    const echo = settings.localEcho ? echoOf(keys, connection.status.stance) : '';
    connection.type(encode(mapKeys(keys, settings), settings.encoding));
    process.stdout.write(echo);
  }

  async #choose(key: string): Promise<void> {
    const { api } = this.cli;
    if (key === MENU_KEY) return this.#type(key);
    if (/[qx.]/i.test(key)) return this.#leaving.abort();
    if (key === 'b') return api(terminalApi.sendBreak, this.#on).then(() => this.#tell('Break sent'));
    if (!/[drs]/.test(key)) return this.#tell(MENU);
    if (key !== 's') {
      const name = key === 'd' ? 'dtr' : 'rts';
      const before = await api(terminalApi.signals, this.#on);
      await api(terminalApi.setSignal, { ...this.#on, name, on: !before?.[name] });
    }
    const signals = await api(terminalApi.signals, this.#on);
    const levels = Object.entries(signals ? { dtr: signals.dtr, rts: signals.rts, ...signals.inputs } : {});
    this.#tell(
      levels.map(([name, on]) => `${name.toUpperCase()} ${on ? 'on' : 'off'}`).join(', ') || 'This link has no signals',
    );
  }

  /** A pulled adapter is waited for while somebody is there. A network peer that hangs up ends the terminal, as does a call. */
  async #keepLink(): Promise<void> {
    const { connection } = this;
    const waits = this.#interactive && !connection.calls && parseTarget(connection.profile.target).kind === 'serial';
    for (let lost = false; ; await sleep(connection.clock, lost ? RETRY_MS : RETRY_MS / 10, this.#signal)) {
      const { state } = connection.keeper;
      if (state.kind === 'failed') {
        if (!waits) throw new Fault(state.problem);
        if (!lost) this.#tell(describeProblem(state.problem));
        lost = true;
        await this.cli.api(connectionApi.reopen, this.#on);
      } else if (state.kind === 'open' && lost) {
        lost = false;
        this.#tell('Connected again');
      }
    }
  }

  #tell(text: string): void {
    say(`\n[${text}]`);
  }
}
