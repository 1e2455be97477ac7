// One run's keys, waits and values.
import { KEYWORD } from '#shared/catalog/secret-words';
import { MASK, maskAfter } from '#shared/catalog/secrets';
import { hasControlCharacter } from '#shared/catalog/values';
import type { Undo } from '#shared/emitter';
import { encode, encodeLines } from '#shared/encodings';
import { badInput, fault } from '#shared/problem';
import { terminalSettingsOf } from '#shared/terminal';
import type { JobContext } from '../../procedures/job';
import type { Connection } from '../connection/connection';
import { typePaced } from './paced-typing';
import type { CommandStep, Script } from './script';
import { anyOf, type DialogueStep, filledIn } from './script-dialogue';
import { ScriptListener } from './script-listener';

const USUAL_WAIT_MS = 10_000;
const LONGEST_VALUE = 500;

export class ScriptTalk {
  /** The values that are no secrets. */
  readonly kept = new Map<string, string>();
  readonly #secrets = new Map<string, string>();
  readonly #secretsSent = new Set<string>();
  readonly #listener: ScriptListener;
  #reveal: Undo | undefined;
  #hasTyped = false;

  constructor(
    private readonly connection: Connection,
    private readonly job: JobContext,
    private readonly names: Script['names'],
  ) {
    this.#listener = new ScriptListener(connection);
  }

  close(): void {
    this.#reveal?.();
    this.#listener.close();
  }

  fill(text: string): string {
    return filledIn(text, (name) => {
      const value = this.#secrets.get(name) ?? this.kept.get(name);
      if (value === undefined && this.names.has(name)) throw badInput(`\${${name}} has no value yet.`);
      return value;
    });
  }

  /** Call it before each line goes out, with its values filled in. */
  sending({ secret, shown }: CommandStep, line: string): void {
    const attempt = `${shown.number} ${line}`;
    if (secret && this.#secretsSent.has(attempt))
      throw fault('not-sent', 'It would send the same secret again, which can lock an account.', 'Check the secret.');
    if (secret) this.#secretsSent.add(attempt);
    this.#reveal?.();
    this.#listener.sending(line);
  }

  /** Types a line and Enter, wherever the device stands. */
  async send(step: CommandStep, line: string): Promise<void> {
    const { session, device } = this.connection.unit;
    if (step.secret && device.catalog.commands.length > 0 && ['idle', 'engaged'].includes(session.lineState.kind))
      throw fault('not-sent', 'The device is not asking for a secret.', 'Put an ":await" for its question before it.');
    this.sending(step, line);
    // The answer may repeat the secret, so it too is masked, up to the next line that is sent.
    if (step.secret) this.#reveal = session.conceal();
    await this.#type(encodeLines(`${line}\n`, terminalSettingsOf(this.connection.profile)));
    if (step.secret) await this.#listener.settled(this.job.signal).catch(() => {});
  }

  /** Answers with the label to go on at, if the step leads to one. */
  async take(step: DialogueStep): Promise<string | undefined> {
    const { profile } = this.connection;
    const { signal } = this.job;
    const usualMs = profile.timeoutMs ?? USUAL_WAIT_MS;
    switch (step.kind) {
      case 'label':
        return undefined;
      case 'goto':
        return step.label;
      case 'fail':
        throw fault('unexpected', step.message);
      case 'press':
        this.#listener.sending('');
        await this.#type(encode(step.key, terminalSettingsOf(profile).encoding));
        return undefined;
      case 'secret': {
        const variable = `CRAFTPORT_${step.name.toUpperCase()}`;
        this.#keep(step.name, await this.job.ask({ kind: 'password', title: step.title, role: 'other', variable }));
        return undefined;
      }
      case 'keep': {
        const value = await this.#listener.value(this.fill(step.after), step.before, usualMs, signal);
        if (value === undefined) throw this.#missed(`No value came after "${step.after}"`, usualMs);
        this.#keep(step.name, value);
        return undefined;
      }
      case 'await': {
        const ms = step.seconds === undefined ? usualMs : step.seconds * 1000;
        const texts = step.branches.map(({ text }) => this.fill(text));
        const came = await this.#listener.first(texts, ms, signal);
        if (came === undefined && !step.otherwise) throw this.#missed(`${anyOf(step.branches)} did not come`, ms);
        return came === undefined ? step.otherwise : step.branches[came]?.label;
      }
    }
  }

  async #type(bytes: Uint8Array): Promise<void> {
    const { connection, job } = this;
    if (!this.#hasTyped && connection.unit.session.lineState.kind === 'typing')
      throw fault('not-sent', 'A line is half typed in the terminal.', 'Finish it or rub it out.');
    this.#hasTyped = true;
    const unwatched = { clock: job.clock, signal: job.signal, progress: () => {} };
    await typePaced(connection, unwatched, bytes, terminalSettingsOf(connection.profile));
  }

  #keep(name: string, value: string): void {
    if (hasControlCharacter(value) || value.length > LONGEST_VALUE)
      throw badInput(`A value may have ${LONGEST_VALUE} characters, and no line end or control character.`);
    if (this.names.get(name) === 'secret') {
      this.#secrets.set(name, value);
    } else {
      if (this.#masked(value) !== value) throw badInput('The value holds a secret, so it was not kept.');
      this.kept.set(name, value);
      this.job.print(`${name} = ${value}`);
    }
  }

  #masked(text: string): string {
    return [...this.#secrets.values()].reduce((rest, secret) => (secret ? rest.replaceAll(secret, MASK) : rest), text);
  }

  #missed(what: string, ms: number): Error {
    const last = maskAfter(KEYWORD, this.#masked(this.#listener.lastLine)).slice(-100);
    // A password that is written out in the script is not among the known secrets.
    const seen =
      last === '' ? 'The device sent nothing.' : this.#secretsSent.size > 0 ? '' : `The last line was "${last}".`;
    return fault('timeout', `${what} within ${ms / 1000} s. ${seen}`.trim());
  }
}
