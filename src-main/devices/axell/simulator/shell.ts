import { sleep } from '#shared/clock';
import type { Controller } from './controller';
import type { Call, Dictionary, Handler } from './grammar';
import { Refusal, refuse, wordsOf } from './rules';
import { isCancel, type Session } from './session';
import { systemAt } from './system';

/** How long the master waits for a node that does not answer. */
const NODE_TIMEOUT_MS = 400;
const ACCESSES = ['get', 'set', 'act'] as const;

/** Reads the lines of one session, and hands each to its command. */
export class Shell {
  constructor(
    private readonly session: Session,
    private readonly dictionary: Dictionary,
  ) {}

  /** Resolves once the session has ended. */
  async run(): Promise<void> {
    const life = this.session.life;
    while (!life.aborted) {
      const command = new AbortController();
      const abort = (): void => command.abort();
      const stop = this.session.terminal.interrupted.on(abort);
      life.addEventListener('abort', abort);
      this.session.signal = command.signal;
      try {
        await this.#answer((await this.session.terminal.readLine(this.session.prompt, life)).trim());
      } catch (error) {
        if (error instanceof Refusal) this.session.print(`Error: ${error.message}`);
        else if (!isCancel(error)) throw error;
      } finally {
        stop();
        life.removeEventListener('abort', abort);
      }
    }
  }

  async #answer(line: string): Promise<void> {
    if (!line) return;
    const { quirks } = this.session.unit.world;
    const { lateMs, eventInReply } = quirks;
    quirks.lateMs = quirks.eventInReply = undefined;
    // A stalled controller does not hear Ctrl-C either.
    if (lateMs) await sleep(this.session.unit.clock, lateMs, this.session.life);
    const reply = await this.dispatch(line);
    const lines = reply === undefined ? [] : typeof reply === 'object' ? [...reply] : [String(reply)];
    const record = quirks.garble ? lines.findIndex((text) => /^(\d+ )*\d{6} \d{6} \d+ /.test(text)) : -1;
    if (record >= 0) {
      quirks.garble = false;
      lines[record] = `${lines[record]?.slice(0, 11)}\xfe#${lines[record]?.slice(26, 40)}`;
    }
    if (eventInReply) lines.splice(lines.length >> 1, 0, `SYSEVENT: ${eventInReply}`);
    this.session.print(...lines);
  }

  /** Runs one line, and answers with what it prints. Throws a `Refusal`. */
  async dispatch(addressedLine: string): Promise<Awaited<ReturnType<Handler>>> {
    const [, address, line = ''] = /^(?:(@\S*)\s*)?(.*)$/s.exec(addressedLine) ?? [];
    const [, verb, text = ''] = /^(GET|SET|ACT)(?:\s+(.*))?$/is.exec(line) ?? [];
    if (!verb) {
      if (address) refuse('Only GET, SET and ACT can be sent to another node.');
      const { entry, rest } = this.dictionary.command(this.session.unit, line) ?? refuse('Unknown command, try HELP.');
      if (entry.needs === 'sysadmin' && this.session.mode !== 'sysadmin')
        refuse('Only the system administrator may do this.');
      if (entry.needs === 'write') this.#checkMayWrite();
      return entry.run(this.#call(this.session.unit, rest));
    }
    // The redirection itself is never redirected, or there would be no way back (11.4.1).
    const redirects = /^DNA\b/i.test(text);
    const unit = await this.#reach(address ?? (redirects ? undefined : this.session.redirect));
    const { entry, rest } = this.dictionary.attribute(unit, text) ?? refuse('Unknown attribute, try HELP.');
    const access = ACCESSES.find((each) => each === verb.toLowerCase()) ?? 'get';
    const handler = entry[access] ?? refuse(`Attribute ${entry.name} does not support ${verb.toUpperCase()}.`);
    if (access !== 'get' && !redirects && !entry.asksPassword) this.#checkMayWrite();
    return handler(this.#call(unit, rest));
  }

  #call(unit: Controller, rest: string): Call {
    return { unit, args: wordsOf(rest), rest, session: this.session, dictionary: this.dictionary };
  }

  #checkMayWrite(): void {
    if (!this.session.mayWrite) refuse('Permission denied, user has read-only access.');
  }

  async #reach(address: string | undefined): Promise<Controller> {
    if (address === undefined) return this.session.unit;
    const system =
      systemAt(this.session.unit) ?? refuse('Node not part of a repeater system, parameter not supported.');
    const unit = system.reach(address, this.session.unit);
    if (unit) return unit;
    await this.session.sleep(NODE_TIMEOUT_MS);
    return refuse(`No reply from node ${address.slice(1)}.`);
  }
}
