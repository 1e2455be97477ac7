import type { Problem } from '#shared/problem';
import type { Reply } from '../engine';
import { remembered } from '../remembered';
import type { Conduct, Dialect } from './dialect';
import { probeAnsweredBy } from './resync';
import { commandsOf, nameOf, prefixOf } from './syntax';

export const CTRL_Z = '\x1a';
export const ESC = '\x1b';
const MAX_REPLY_LENGTH = 1024 * 1024;
const MAX_LINES = 10_000;

export interface TurnOptions {
  line: string;
  by: 'person' | 'request' | 'engine';
  visible: boolean;
  startedAt: number;
  timeoutMs?: number | undefined;
  payload?: string | undefined;
  onLine?: ((line: string) => void) | undefined;
  /** Absent when nobody wants the answer. */
  deliver?: ((reply: Reply) => void) | undefined;
}

/** For a command that is not in the catalog. The person's may be a long one, and they can see that it runs. */
const UNKNOWN_TIMEOUT_MS = { person: 60_000, request: 10_000, engine: 1000 };

const chainOf = remembered((line) => {
  const commands = commandsOf(line);
  return { commands, names: commands.map(nameOf) };
});

/** One command line, from the moment it is sent to its final result. It has no timers and does no I/O. */
export class Turn {
  readonly line: string;
  readonly timeoutMs: number;
  /** Those of its chained commands, merged. */
  readonly conduct: Omit<Conduct, 'owns'>;
  deliver: TurnOptions['deliver'];
  echoed = false;
  /** A blank line has come, as one does before all verbose output. */
  framed = false;
  prompted = false;
  overflowed = false;
  /** Free text has begun, in which a line that reads `OK` may be only more text. */
  inText = false;
  readonly #conducts: Conduct[];
  readonly #names: (string | undefined)[];
  #heard: { line: string; report: boolean }[] = [];
  #length = 0;
  #blanks = 0;
  /** The results that are in doubt, with the blank lines before them. */
  #held: string[] = [];
  #payloadEcho: string[] = [];

  constructor(
    readonly options: TurnOptions,
    private readonly dialect: Dialect,
  ) {
    const { commands, names } = chainOf(options.line);
    this.line = options.line;
    this.deliver = options.deliver;
    this.#names = names;
    const conducts = commands.map((command) => dialect.conduct(command, options.payload));
    this.#conducts = conducts;
    this.conduct =
      conducts.length === 1
        ? (conducts[0] as Conduct)
        : {
            ...conducts.at(-1),
            reads: conducts.every(({ reads }) => reads),
            strays: () => [],
            resultWithinMs: undefined,
          };
    const unknownMs = UNKNOWN_TIMEOUT_MS[options.by];
    const ownMs = Math.max(0, ...conducts.map(({ timeoutMs }) => timeoutMs ?? unknownMs));
    this.timeoutMs = options.timeoutMs ?? (ownMs || unknownMs);
  }

  get answered(): boolean {
    return this.#heard.some(({ report }) => !report);
  }

  /** It has had a line that no other command would get. */
  get recognised(): boolean {
    return this.#heard.some(({ line, report }) => !report && this.claims(line));
  }

  /** Whether the line can only be the answer to this command. */
  claims(line: string): boolean {
    if (this.options.by === 'engine') return probeAnsweredBy(line) === this.line;
    const prefix = prefixOf(line);
    return prefix !== undefined && this.#names.includes(prefix) && !this.dialect.report(line);
  }

  /** Whether the line is the device's echo of the command. The person's can be cut in pieces by reports. */
  hearEcho(line: string): boolean {
    if (this.echoed || this.line === '') return false;
    const sent = this.line.trim().toUpperCase();
    const heard = line.toUpperCase();
    this.echoed = heard.endsWith(sent) && (heard === sent || sent.length > 2);
    return this.echoed || (this.options.by === 'person' && !this.answered && sent.includes(heard));
  }

  /** Whether the line is the prompt, or the echo of the payload that was sent after it. */
  hearPayload(line: string): boolean {
    if (!this.prompted) return false;
    if (line === this.#payloadEcho[0]) return this.#payloadEcho.shift() !== undefined;
    const [first, ...others] = (this.options.payload ?? '').split(/[\r\n]+/).map((part) => part.trim());
    if (!line.startsWith('>')) return line === first && line !== 'OK';
    const echo = line.replace(/^>+\s*/, '');
    if (echo !== '' && echo === first) this.#payloadEcho = others.filter(Boolean);
    else if (echo === this.#payloadEcho[0]) this.#payloadEcho.shift();
    return true;
  }

  isPrompt(text: string): boolean {
    if (this.prompted || text.length > 8) return false;
    const { prompt } = this.conduct;
    if (prompt === undefined && this.options.payload === undefined) return text === '> ' && !this.conduct.reads;
    return text.trim() === (prompt ?? '>');
  }

  hearBlank(): void {
    this.framed = true;
    this.#blanks = Math.min(this.#blanks + 1, MAX_LINES);
  }

  /** A result inside free text. It becomes text if more follows, unless that is a result sent twice. */
  hold(line: string): void {
    const twice = this.#held[0] === '' && this.#blanks > 0;
    if (!twice) this.#release();
    this.#held = [...Array<string>(this.#blanks).fill(''), line];
    this.#blanks = 0;
  }

  owns(line: string): boolean {
    // A report sets itself off with a blank line.
    if (this.inText && this.#blanks === 0 && !(prefixOf(line) && this.dialect.report(line))) return true;
    if (this.#held.length > 0 && prefixOf(line) && !this.claims(line)) return false;
    const verdicts = this.#conducts.map((conduct) => conduct.owns(line));
    if (verdicts.includes(true)) return true;
    return (verdicts.length === 0 || verdicts.includes(undefined)) && !this.dialect.report(line);
  }

  /** Takes a line of its answer, and says what must follow it. */
  add(line: string): number | 'text' | undefined {
    this.#release();
    if (this.inText && !this.claims(line)) for (let left = this.#blanks; left > 0; left--) this.#keep('', false);
    this.#blanks = 0;
    this.#keep(line, false);
    this.options.onLine?.(line);
    const follows = this.#conducts.map((conduct) => conduct.follows?.(line)).find((each) => each !== undefined);
    this.inText ||= follows === 'text' || Boolean(this.conduct.opensText?.(line));
    return follows;
  }

  addData(text: string): void {
    this.#keep(text, false);
  }

  addReport(line: string): void {
    this.#blanks = 0;
    if (this.#heard.length < MAX_LINES / 2) this.#keep(line, true);
  }

  /** What was taken for its answer so far was sent before the device saw the command. */
  disown(): string[] {
    return this.#toReports(this.#heard.filter(({ report }) => !report));
  }

  /** With all its lines in hand: those that were reports after all. */
  sift(): string[] {
    const own = this.#heard.filter(({ report }) => !report);
    const strays = this.conduct.strays?.(own.map(({ line }) => line)) ?? [];
    return this.#toReports(own.filter((_, at) => strays.includes(at)));
  }

  reply(error: Problem | null): Reply {
    const linesOf = (wanted: boolean): string[] =>
      this.#heard.filter(({ report }) => report === wanted).map(({ line }) => line);
    const tooLong: Problem = { kind: 'too-long', message: 'The answer is too long, and only its start was kept.' };
    return {
      command: this.line,
      lines: linesOf(false),
      unsolicited: linesOf(true),
      error: error ?? (this.overflowed ? tooLong : null),
      startedAt: this.options.startedAt,
    };
  }

  #keep(line: string, report: boolean): void {
    this.#length += line.length;
    if (this.#length <= MAX_REPLY_LENGTH && this.#heard.length < MAX_LINES) this.#heard.push({ line, report });
    else this.overflowed = true;
  }

  #release(): void {
    for (const line of this.#held.splice(0)) this.#keep(line, false);
  }

  #toReports(heard: { line: string; report: boolean }[]): string[] {
    for (const entry of heard) entry.report = true;
    return heard.map(({ line }) => line);
  }
}

/** Why a payload cannot go with this command, if it cannot. */
export function checkPayload({ line, conduct, options: { payload } }: Turn): string | undefined {
  const name = /^[^=]*/.exec(line)?.[0];
  if (payload === undefined) return conduct.prompt && `${name} needs the text or data that follows its prompt.`;
  if (conduct.payloadBytes === undefined) {
    const ends = payload.includes(CTRL_Z) || payload.includes(ESC);
    return ends ? 'The text holds Ctrl-Z or Esc, which would end it early. Remove it.' : undefined;
  }
  if (payload.length === conduct.payloadBytes) return undefined;
  return `${name} needs ${conduct.payloadBytes} bytes after its prompt, but the data has ${payload.length}.`;
}
