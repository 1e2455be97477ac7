import type { Dialect } from '../at/dialect';
import { type Result, resultOf, wordFor } from '../at/results';
import { bodyOf, commandsOf, nameOf, prefixOf } from '../at/syntax';
import { Turn } from '../at/turn';
import { type Logged, type LogLine, UNFINISHED, undoubled } from './logged';

const MOST_UNECHOED_LINES = 64;

/** Gives each line to a command, as the engine does. It can look ahead, where the engine must wait. */
class AtLog {
  #next = 0;

  constructor(
    private readonly lines: readonly LogLine[],
    private readonly dialect: Dialect,
  ) {}

  *read(): Generator<Logged> {
    for (let line = this.#peek(); line; line = this.#peek()) {
      const command = this.#commandIn(line, true);
      const unechoed = command ? undefined : this.#commandAnsweredHere();
      if (command) this.#next++;
      const sent = command ?? unechoed;
      if (sent) yield* this.#exchange(sent, this.#peek()?.at ?? line.at, !command);
      else if (this.#isReport(line) || this.#resultIn(line)?.ofCall) yield this.#report(line);
      else this.#next++;
    }
  }

  *#exchange(command: string, startedAt: number, inferred: boolean): Generator<Logged> {
    const turn = new Turn({ line: command, by: 'person', visible: true, startedAt }, this.dialect);
    turn.prompted = turn.conduct.prompt !== undefined;
    let result: Result | undefined;
    for (let line = this.#peek(); line && !result; line = this.#peek()) {
      const text = line.text.trim();
      const next = this.#commandIn(line, false);
      if (next !== undefined && (next !== command || turn.answered)) break;
      result = this.#resultIn(line);
      if (result?.ofCall && turn.conduct.reads) result = undefined;
      if (result || next || this.#isPayload(turn, line)) this.#next++;
      else if (line.cut) break;
      else if (turn.owns(text) && !resultOf(text, this.dialect)) {
        this.#next++;
        const follows = turn.add(text);
        if (follows !== undefined) turn.addData(this.#data(follows));
      } else {
        const report = this.#report(line);
        turn.addReport(report.line);
        yield report;
      }
      if (result?.connected) turn.add(text);
    }
    for (const line of turn.sift()) yield { type: 'report', line, at: startedAt };
    yield { type: 'reply', ...turn.reply(result ? result.error : UNFINISHED), ...(inferred && { inferred }) };
    if (result?.connected) this.#passData();
  }

  /** The next line that is not blank. */
  #peek(): LogLine | undefined {
    while (this.lines[this.#next]?.text.trim() === '') this.#next++;
    return this.lines[this.#next];
  }

  /** The same, after the line at `index`. */
  #indexAfter(index: number): number {
    let next = index + 1;
    while (this.lines[next]?.text.trim() === '') next++;
    return next;
  }

  get #following(): LogLine | undefined {
    return this.lines[this.#indexAfter(this.#next)];
  }

  /** "Attached" and "AT&T" are no commands. One that is not known counts only while `idle`, and if it is answered. */
  #commandIn({ text, cursor, cut }: LogLine, idle: boolean): string | undefined {
    // A modem rubs out what a backspace passes over, though the screen goes on showing it.
    const typed = undoubled(text.slice(0, cursor).trim());
    if (cut || !/^AT/i.test(typed)) return undefined;
    const known = (command: string): boolean =>
      command === 'AT' || nameOf(command) !== undefined || this.dialect.conduct(command).timeoutMs !== undefined;
    if (commandsOf(typed).every(known)) return typed;
    return idle && resultOf(this.#following?.text.trim() ?? '', this.dialect) ? typed : undefined;
  }

  /** A digit is a result (ATV0) where nothing else ends the answer. */
  #resultIn({ text }: LogLine): Result | undefined {
    const word = wordFor(text.trim());
    const following = word === undefined ? undefined : this.#following;
    const last = word !== undefined && (!following || this.#commandIn(following, false) !== undefined);
    return resultOf(last ? word : text.trim(), this.dialect);
  }

  /** With echo off, lines of one prefix and then OK are the answer to the read of that name. */
  #commandAnsweredHere(): string | undefined {
    const text = this.lines[this.#next]?.text.trim() ?? '';
    const prefix = prefixOf(text);
    if (!prefix) return undefined;
    const forms = bodyOf(text).startsWith('(') ? ['=?'] : ['', '?'];
    const reads = (command: string): boolean => {
      const { informs, reads, timeoutMs } = this.dialect.conduct(command);
      return timeoutMs !== undefined && Boolean(informs || (reads && command.endsWith('=?')));
    };
    const command = forms.map((form) => `AT${prefix}${form}`).find(reads);
    if (!command) return undefined;
    // Of a report's lines, only the last can be an answer.
    const most = this.dialect.report(text) ? 1 : MOST_UNECHOED_LINES;
    let end = this.#next;
    for (let count = 0; count < most && prefixOf(this.lines[end]?.text.trim() ?? '') === prefix; count++)
      end = this.#indexAfter(end);
    return this.lines[end]?.text.trim() === 'OK' ? command : undefined;
  }

  /** The prompt for a message or a key, and the echo of what was sent to it. */
  #isPayload(turn: Turn, { text }: LogLine): boolean {
    if (!turn.prompted || turn.claims(text)) return false;
    return Boolean(turn.conduct.secretPayload) || text.startsWith('>');
  }

  #isReport({ text, cut }: LogLine): boolean {
    return !cut && (this.dialect.report(text.trim()) !== undefined || /^[+*^%$][A-Z]\w+:/.test(text));
  }

  #report({ text, at }: LogLine): Extract<Logged, { type: 'report' }> {
    this.#next++;
    const line = text.trim();
    const follows = this.dialect.report(line)?.follows;
    return { type: 'report', line: follows === undefined ? line : `${line}\n${this.#data(follows)}`, at };
  }

  /** What follows a heading, whatever it looks like: a message may read "OK". A log has lost its exact length. */
  #data(length: number | 'text'): string {
    const taken = [this.lines[this.#next++]?.text ?? ''];
    let left = length === 'text' ? Infinity : length - (taken[0]?.length ?? 0);
    for (let line = this.lines[this.#next]; line && left > 2; line = this.lines[++this.#next]) {
      const ends = line.text === '' ? length === 'text' : resultOf(line.text, this.dialect) || prefixOf(line.text);
      if (ends) break;
      taken.push(line.text);
      left -= line.text.length + 2;
    }
    return taken.join('\n').trimEnd();
  }

  /** A call's data lasts until the modem speaks again. */
  #passData(): void {
    for (let line = this.#peek(); line && !/^(?:\+\+\+)?(?:OK|NO CARRIER)$/.test(line.text); line = this.#peek())
      this.#next++;
  }
}

export function readAtLog(lines: readonly LogLine[], dialect: Dialect): Iterable<Logged> {
  return new AtLog(lines, dialect).read();
}
