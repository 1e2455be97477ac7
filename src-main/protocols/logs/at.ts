import type { Dialect } from '../at/dialect';
import { type Result, resultOf, wordFor } from '../at/results';
import { bodyOf, commandsOf, nameOf, prefixOf } from '../at/syntax';
import { Turn } from '../at/turn';
import { remembered } from '../remembered';
import { type Logged, type LogMarks, type LogReader, UNFINISHED, undoubled, unread } from './logged';
import type { LogLine, Lookahead } from './lookahead';

const MOST_UNECHOED_LINES = 64;
/** Of a command that a log has broken up, with the reports between them. */
const MOST_PIECES = 24;
const MAX_DATA_LENGTH = 1024 * 1024;

const MARKS: LogMarks = {
  command: /(?<![A-Z+])AT(?:[+*^%$#!][A-Z]|(?:&?[A-Z]\d{0,2})?$|S\d+[=?]|D[*+\d])|(?<!\w)at[+*^][a-z]/,
  reply: /(?<![A-Za-z_+])(?:(?:SEND |SHUT )?OK|ERROR)$|(?<!\+)[+^][A-Z][A-Z\d ]+:/,
};
/** A command that a program's own words run into. */
const GLUED = /(?<![A-Z\d+"])AT[+*^%$#!][A-Z].*/;
/** A command, and a person's comment on it. */
const COMMENTED = /^(\s*AT(?:[^\s"]|"[^"]*")*)\s+(?:\/\/|# |<-)/;
/** A library's remark amid the modem's lines: it has a level, or an uptime in brackets. */
const REMARK =
  /^(?:\[\s*\d+\] |[EWIDV] \(\d+\) |###|□$|(?:\[[\w. ]*\] ?)?[[<]?(?:TRACE|DEBUG|DBG|INFO|WARN(?:ING)?|debug|info) ?[\]>:])/;

const startsLikeCommand = (text: string): boolean => text[0] === 'A' || text[0] === 'a';

/** Gives each line to a command, as the engine does. It can look ahead, where the engine must wait. */
class AtLog {
  #next = 0;

  constructor(
    private readonly lines: Lookahead,
    private readonly dialect: Dialect,
  ) {}

  *read(): Generator<Logged> {
    for (let line = this.#peek(); line; line = this.#peek()) {
      this.lines.release(this.#next);
      const plain = this.#plainExchange(line);
      if (plain) {
        yield plain;
        continue;
      }
      const words = this.#mend(line);
      if (words) yield words;
      const command = this.#commandIn(line, true);
      const unechoed = command ? undefined : this.#commandAnsweredHere();
      if (command) this.#next++;
      const sent = command ?? unechoed;
      if (sent) yield* this.#exchange(sent, this.#peek()?.at ?? line.at, !command);
      else if (this.#isReport(line) || this.#resultIn(line)?.ofCall) yield this.#report(line);
      else yield this.#passOver(line);
    }
  }

  /** Most of a long log: a read, one line with its prefix, and OK. Nothing in that needs a `Turn` to judge it. */
  #plainExchange({ text: command, cursor }: LogLine): Logged | undefined {
    if (cursor !== undefined || !command.startsWith('AT')) return undefined;
    const { start, conduct } = this.#readOf(command) ?? {};
    const replyAt = this.#indexAfter(this.#next);
    const line = this.lines.at(replyAt);
    if (!start || !line?.text.startsWith(start)) return undefined;
    const { text, at } = line;
    const end = this.#indexAfter(replyAt);
    const alone = this.lines.at(end)?.text === 'OK' && conduct?.follows?.(text) === undefined;
    if (!alone || conduct?.opensText?.(text) || !conduct?.owns(text)) return undefined;
    this.#next = end + 1;
    return { type: 'reply', command, lines: [text], unsolicited: [], error: null, startedAt: at, inferred: false };
  }

  readonly #readOf = remembered((command) => {
    const [name, conduct] = [nameOf(command), this.dialect.conduct(command)];
    return name && conduct.informs && commandsOf(command).length === 1 ? { start: `${name}:`, conduct } : undefined;
  });

  *#exchange(command: string, startedAt: number, inferred: boolean): Generator<Logged> {
    const turn = new Turn({ line: command, by: 'person', visible: true, startedAt }, this.dialect);
    turn.prompted = turn.conduct.prompt !== undefined;
    let result: Result | undefined;
    let echoed = '';
    for (let line = this.#peek(); line && !result; line = this.#peek()) {
      this.lines.release(this.#next);
      if (!turn.answered && this.#goesOnWithEcho(command, echoed, line.text.trim())) {
        echoed = (echoed + line.text.trim()).replace(command, '');
        this.#next++;
        continue;
      }
      const words = turn.inText || turn.prompted ? undefined : this.#mend(line);
      if (words) yield words;
      const text = line.text.trim();
      const next = this.#commandIn(line, false);
      if (next !== undefined && (next !== command || turn.answered)) break;
      result = this.#resultIn(line);
      if (result?.ofCall && turn.conduct.reads) result = undefined;
      if (result || next || this.#isPayload(turn, line)) this.#next++;
      else if (line.cut) break;
      else if (!turn.inText && REMARK.test(text)) yield this.#passOver(line);
      else if (turn.owns(text) && !(turn.conduct.reads && resultOf(text, this.dialect))) {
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
    const { lines, unsolicited, error } = turn.reply(result ? result.error : UNFINISHED);
    yield { type: 'reply', command, lines, unsolicited, error, startedAt, inferred };
    if (result?.connected) yield* this.#passData();
  }

  /** The next line that is not blank. */
  #peek(): LogLine | undefined {
    let line = this.lines.at(this.#next);
    while (line?.text === '') line = this.lines.at(++this.#next);
    return line;
  }

  /** The same, after the line at `index`. */
  #indexAfter(index: number): number {
    let next = index + 1;
    while (this.lines.at(next)?.text === '') next++;
    return next;
  }

  #textAt(index: number): string {
    return this.lines.at(index)?.text.trim() ?? '';
  }

  #passOver(line: LogLine): Logged {
    this.#next++;
    return unread(line);
  }

  #goesOnWithEcho(command: string, echoed: string, text: string): boolean {
    return (echoed !== '' || startsLikeCommand(text)) && command.startsWith(echoed + text) && !this.#inCatalog(text);
  }

  /** Puts a command together that the log has broken up, or parts it from the words before it, and gives those. */
  #mend(line: LogLine): Logged | undefined {
    const { text } = line;
    if (line.cut || !text.includes('A')) return undefined;
    const [, commented] = COMMENTED.exec(text) ?? [];
    if (commented && this.#isCommand(commented.trim())) {
      line.text = commented;
      // It is not quoted, since it may repeat a PIN.
      return unread({ ...line, text: '(a comment after the command)' });
    }
    if (/^\s*A(?:T|$)/.test(text)) return void this.#joinPieces(line);
    const glued = prefixOf(text) ? null : GLUED.exec(text);
    if (!glued || !this.#isCommand(glued[0]) || this.#textAt(this.#indexAfter(this.#next)) === '') return undefined;
    const words = text.slice(0, glued.index).trim();
    line.text = glued[0];
    line.cursor = undefined;
    return /\w/.test(words) ? unread({ ...line, text: words }) : undefined;
  }

  #joinPieces(first: LogLine): void {
    let joined = first.text.trim();
    const pieces: LogLine[] = [];
    for (let [at, count] = [this.#indexAfter(this.#next), 0]; count < MOST_PIECES; at = this.#indexAfter(at), count++) {
      const line = this.lines.at(at);
      const text = line?.text.trim() ?? '';
      const whole = this.#isWhole(joined);
      if (!line || (whole && !/^[?=,;]|^[+^][A-Z]+(?:$|[?=])/.test(text))) break;
      if (text.startsWith('AT') || resultOf(text, this.dialect)) break;
      if (this.#isReport(line)) continue;
      if (whole && /^[+^]/.test(text) && joined !== 'AT') break;
      joined += text;
      pieces.push(line);
      if (!this.#isWhole(joined) && !this.#isAnsweredAt(this.#indexAfter(at), joined)) continue;
      first.text = joined;
      for (const piece of pieces) piece.text = '';
    }
  }

  /** It lacks no value and no closing quote. */
  readonly #isWhole = remembered(
    (command) => this.#inCatalog(command) && !/[=,]$/.test(command) && command.split('"').length % 2 === 1,
  );

  #isAnsweredAt(index: number, command: string): boolean {
    const name = nameOf(command);
    return name !== undefined && this.#textAt(index).startsWith(`${name}:`);
  }

  readonly #inCatalog = remembered((line) => {
    const commands = commandsOf(line);
    return commands.length > 0 && commands.every((each) => each === 'AT' || this.dialect.conduct(each).timeoutMs);
  });

  #isCommand(line: string): boolean {
    return this.#inCatalog(line) || commandsOf(line).every((each) => nameOf(each) || this.#inCatalog(each));
  }

  /** "Attached" and "AT&T" are no commands. One that is not known counts only while `idle`, and if it is answered. */
  #commandIn({ text, cursor, cut }: LogLine, idle: boolean): string | undefined {
    if (cut || !startsLikeCommand(text.trimStart())) return undefined;
    // A modem rubs out what a backspace passes over, though the screen goes on showing it.
    const typed = undoubled(text.slice(0, cursor).trim());
    if (!/^AT/i.test(typed)) return undefined;
    if (this.#isCommand(typed)) return typed;
    return idle && resultOf(this.#textAt(this.#indexAfter(this.#next)), this.dialect) ? typed : undefined;
  }

  /** A digit is a result (ATV0) where nothing else ends the answer. */
  #resultIn({ text }: LogLine): Result | undefined {
    const word = wordFor(text.trim());
    const following = word === undefined ? undefined : this.lines.at(this.#indexAfter(this.#next));
    const last = word !== undefined && (!following || this.#commandIn(following, false) !== undefined);
    return resultOf(last ? word : text.trim(), this.dialect);
  }

  /** With echo off, lines of one prefix and then OK are the answer to the read of that name. */
  #commandAnsweredHere(): string | undefined {
    const text = this.#textAt(this.#next);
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
    for (let count = 0; count < most && prefixOf(this.#textAt(end)) === prefix; count++) end = this.#indexAfter(end);
    return this.#textAt(end) === 'OK' ? command : undefined;
  }

  /** The prompt for a message or a key, and the echo of what was sent to it. */
  #isPayload(turn: Turn, { text }: LogLine): boolean {
    if (!turn.prompted || turn.claims(text)) return false;
    return Boolean(turn.conduct.secretPayload) || text.startsWith('>');
  }

  #isReport({ text, cut }: LogLine): boolean {
    return !cut && (/^[+*^%$][A-Z]\w+:/.test(text) || this.dialect.report(text.trim()) !== undefined);
  }

  #report({ text, at }: LogLine): Extract<Logged, { type: 'report' }> {
    this.#next++;
    const line = text.trim();
    const follows = this.dialect.report(line)?.follows;
    return { type: 'report', line: follows === undefined ? line : `${line}\n${this.#data(follows)}`, at };
  }

  /** What follows a heading, whatever it looks like: a message may read "OK". A log has lost its exact length. */
  #data(length: number | 'text'): string {
    const taken = [this.lines.at(this.#next++)?.text ?? ''];
    let left = (length === 'text' ? MAX_DATA_LENGTH : Math.min(length, MAX_DATA_LENGTH)) - (taken[0]?.length ?? 0);
    for (let line = this.lines.at(this.#next); line && left > 2; line = this.lines.at(++this.#next)) {
      const ends = line.text === '' ? length === 'text' : resultOf(line.text, this.dialect) || prefixOf(line.text);
      if (ends) break;
      taken.push(line.text);
      left -= line.text.length + 2;
    }
    return taken.join('\n').trimEnd();
  }

  /** A call's data lasts until the modem speaks again. It is counted but not quoted, since it may hold a login. */
  *#passData(): Generator<Logged> {
    for (let line = this.#peek(); line && !/^(?:\+\+\+)?(?:OK|NO CARRIER)$/.test(line.text); line = this.#peek()) {
      this.lines.release(this.#next);
      yield this.#passOver({ ...line, text: '(the data of a call)' });
    }
  }
}

export function atLogReader(dialect: Dialect): LogReader {
  return {
    marks: MARKS,
    // The character set, and what resets it.
    changesMeaning: /\+CSCS|^AT[^+]*(?:Z|&F)/i,
    read: (lines) => new AtLog(lines, dialect).read(),
  };
}
