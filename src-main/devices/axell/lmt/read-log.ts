import { MASK } from '#shared/catalog/secrets';
import { type Logged, type LogReader, UNFINISHED, undoubled, unread } from '../../../protocols/logs/logged';
import type { LogLine, Lookahead } from '../../../protocols/logs/lookahead';
import type { Prompt } from '../../../protocols/prompt/grammar';
import { Transcript } from '../../../protocols/prompt/transcript';
import { lmt, promptAt } from './grammar';
import { Whereabouts } from './whereabouts';

/** A command whose prompt was printed before the log began, or before an event. */
const BARE_COMMAND = /^(?:@\S+\s+)?(?:GET|SET|ACT)\s+\S/i;

/** How far the first prompt is sought. */
const OPENING_LINES = 2000;

/** Follows prompts, redirections and nested logins as the engine does. */
class LmtLog {
  readonly #where = new Whereabouts();
  #open: Transcript | undefined;
  /** The start of a line that an event broke into. */
  #broken = '';

  /** `first` is the recording's first prompt, which tells where commands went before it. */
  constructor(first: Prompt | undefined) {
    this.#where.prompt = first;
  }

  /** `next` is the line after it. A command's time is that of its answer, since its own line began with the prompt. */
  *take(whole: LogLine, next: LogLine | undefined): Generator<Logged> {
    const { text, at, cut } = whole;
    const event = lmt.eventAt(text);
    const own = event < 0 ? text : text.slice(0, event);
    // A controller may print the prompt and the half-typed line again.
    const line = (promptAt(own) ? '' : this.#broken) + own;
    const prompt = this.#quotes() ? undefined : promptAt(line.trimStart());
    if (prompt) {
      yield* this.end(true);
      this.#where.prompt = prompt;
    }
    this.#broken = event < 0 ? '' : line;
    if (event >= 0) {
      this.#open?.events.push(text.slice(event));
      yield { type: 'report', line: text.slice(event), at };
    } else if (prompt?.kind === 'shell') {
      const typed = line.trimStart().slice(prompt.text.length);
      if (!cut) this.#begin(typed, next?.at ?? at);
      else if (typed) yield unread(whole);
    } else if (cut) {
      yield* this.end(prompt !== undefined);
      if (!prompt && line) yield unread(whole);
    } else if (!prompt && line.trim() !== '') {
      this.#hear(line, next?.at ?? at);
      if (!this.#open) yield unread(whole);
    }
  }

  *end(whole: boolean): Generator<Logged> {
    const open = this.#open;
    this.#open = undefined;
    if (!open) return;
    const reply = open.reply(whole ? undefined : UNFINISHED);
    this.#where.learn(reply);
    yield { type: 'reply', ...reply, ...(open.line !== open.command && { addressed: open.line }) };
  }

  get answered(): boolean {
    return (this.#open?.lines.length ?? 0) > 0;
  }

  #begin(typed: string, at: number): void {
    const command = undoubled(typed.trim());
    if (command === '' || command.endsWith('^C')) return;
    this.#open = new Transcript(lmt, command, this.#where.node, at);
    this.#open.add(command);
  }

  #hear(line: string, at: number): void {
    const open = this.#open;
    this.#where.follow(line, open?.command);
    if (!open) {
      if (this.#where.prompt?.kind !== 'login' && BARE_COMMAND.test(line)) this.#begin(line, at);
    } else if (lmt.asksForPassword(line)) open.add(line.replace(/:.*\S/, `: ${MASK}`));
    else if (line !== open.line || this.answered) open.add(line);
  }

  /** The examples in a reply to INF may show a prompt. */
  #quotes(): boolean {
    const open = this.#open;
    return open !== undefined && lmt.quotesPrompts(open.command) && /^examples?\b.*:$/i.test(open.lines.at(-1) ?? '');
  }
}

function* read(lines: Lookahead): Generator<Logged> {
  let prompt: Prompt | undefined;
  for (let index = 0; index < OPENING_LINES && !prompt; index++) prompt = promptAt(lines.at(index)?.text ?? '');
  const log = new LmtLog(prompt?.kind === 'shell' ? prompt : undefined);
  for (const [index, line] of lines.entries()) yield* log.take(line, lines.at(index + 1));
  yield* log.end(log.answered);
}

export const lmtLogReader: LogReader = {
  marks: { command: /(?:AXELL WIRELESS|AVITEC AB|USERADMIN|SYSADMIN)(?:@[\w^-]+)?[>#]/ },
  read,
};
