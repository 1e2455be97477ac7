import type { LogLine } from '../../protocols/logs/lookahead';
import { type Layout, type Lead, PLAIN } from './layout';
import { PortTurns } from './port-turns';
import { momentIn } from './stamps';
import { AWAITS, hexIn, unlisted, unspelled } from './trace-syntax';

const MAX_PENDING_LENGTH = 64 * 1024;
/** The device's own, even where the program gave it no lead. */
const SURELY_OWN = /^(?:OK$|ERROR$|[+^][A-Z][A-Z\d ]+:)/;
/** A string's end, with the rest of a JSON record or of a traced call after it. */
const STRING_END = /(?<!\\)"(?:(?:, ?"\w+":.*)?\},?|, \d+\) += \d+)$/;

/** Takes a log's layout off its lines, and leaves what a terminal would have shown. */
export class Unwrapper {
  #lines: LogLine[] = [];
  /** By stream, the line that has begun and not ended. */
  readonly #pending = new Map<Lead, LogLine>();
  /** The last entry goes on in lines with no lead: its quote is open, or it began with a line end. */
  #continued: Lead | undefined;
  #opens = false;
  #at = 0;
  readonly #turns = new PortTurns();

  constructor(
    private readonly layout: Layout,
    /** Told of each line that is the program's own. */
    private readonly onForeign: (line: LogLine) => void,
  ) {}

  unwrap(lines: readonly LogLine[]): LogLine[] {
    this.#read(this.layout.namesPorts ? this.#turns.sort(lines) : lines);
    return this.#lines;
  }

  end(): LogLine[] {
    this.#read(this.#turns.end());
    // A stream that stops in the middle of a line may have stopped in the middle of a value.
    for (const line of this.#pending.values()) line.cut = !/^AT/i.test(line.text);
    this.#flush();
    return this.#lines;
  }

  #read(lines: Iterable<LogLine>): void {
    this.#lines = [];
    for (const line of lines) {
      if (line.opens) this.#flush();
      this.#opens ||= Boolean(line.opens);
      if (AWAITS.test(line.text)) this.#foreign(line);
      else this.#take({ ...line, text: unlisted(line.text) });
    }
  }

  #take(line: LogLine): void {
    const { text } = line;
    let [lead, length]: [Lead | undefined, number] = [undefined, -1];
    for (const each of this.layout.leads) {
      const found = each.pattern.exec(text)?.[0].length ?? -1;
      if (found > length && (!each.hex || hexIn(text, found)?.index === found)) [lead, length] = [each, found];
    }
    if (lead) {
      this.#at = momentIn(text.slice(0, length)) ?? this.#at;
      this.#entry(lead, line, length);
    } else if (this.#continued && (this.#continued.closer || !this.#looksLogged(text))) {
      this.#entry(this.#continued, line, 0);
    } else if (this.layout.bare && !this.#looksLogged(text)) this.#entry(this.layout.bare, line, 0);
    else if (text === '' || SURELY_OWN.test(text)) this.#entry(PLAIN, line, 0);
    else this.#foreign(line);
  }

  /** It starts with a stamp, as the device's words do in this log, but has none of their leads. */
  #looksLogged(text: string): boolean {
    return this.layout.stamp?.test(text) ?? false;
  }

  #foreign(line: LogLine): void {
    // A dump may hold a PIN, which no mask would know in hex.
    const dump = hexIn(line.text);
    this.onForeign(dump && dump.text.length > 3 ? { ...line, text: `${line.text.slice(0, dump.index)}(hex)` } : line);
  }

  #entry(lead: Lead, line: LogLine, from: number): void {
    let text = lead.hex ? (hexIn(line.text, from)?.text ?? '') : line.text.slice(from);
    if (lead.onlyCommands && !this.#pending.has(lead) && !/^AT/i.test(text)) {
      this.#foreign(line);
      return;
    }
    const closedAt = lead.closer ? closingIn(text, lead.closer) : -1;
    if (closedAt >= 0) text = text.slice(0, closedAt);
    const goesOn = lead.closer ? closedAt < 0 : text === '' || from === 0;
    this.#continued = goesOn && lead !== PLAIN && !lead.hex && lead !== this.layout.bare ? lead : undefined;
    if (!lead.stream) {
      const cursor = line.cursor !== undefined && line.cursor > from ? line.cursor - from : undefined;
      this.#emit({ ...line, text, cursor, cut: line.cut && closedAt < 0 });
      return;
    }
    const begun = this.#pending.get(lead);
    this.#pending.delete(lead);
    const parts = ((begun?.text ?? '') + (lead.hex ? text : unspelled(text))).split(/\r*\n|\r/);
    const rest = parts.pop() ?? '';
    for (const part of parts) this.#emit({ ...line, text: part, cursor: undefined, cut: false });
    const open = { ...line, text: rest, cursor: undefined, cut: false };
    if (rest === 'OK' || rest.length > MAX_PENDING_LENGTH) this.#emit(open);
    else if (rest !== '') this.#pending.set(lead, open);
  }

  /** A line of one side ends what the other had begun, unless that is its echo or a reply still on its way. */
  #emit(line: LogLine): void {
    for (const [lead, begun] of line.text === '' ? [] : this.#pending) {
      const turns = /^AT/i.test(begun.text) || /^AT/i.test(line.text);
      if (!turns || line.text.startsWith(begun.text)) continue;
      this.#pending.delete(lead);
      this.#push(begun);
    }
    this.#push(line);
  }

  #flush(): void {
    for (const line of this.#pending.values()) this.#push(line);
    this.#pending.clear();
  }

  #push(line: LogLine): void {
    line.text = line.text.replace(/[\0-\x08\x0a-\x1f\x7f]/g, '').trimEnd();
    line.at = this.#at || line.at;
    line.opens = this.#opens;
    this.#opens = false;
    if (line.text !== '' || line.opens || this.#lines.at(-1)?.text !== '') this.#lines.push(line);
  }
}

/** The quote that closes an entry, which a byte count or a full stop may follow. -1 while it is open. */
function closingIn(text: string, closer: string): number {
  const stringEnd = closer === '"' ? text.search(STRING_END) : -1;
  if (stringEnd >= 0) return stringEnd;
  const at = text.lastIndexOf(closer);
  return at >= 0 && /^[\s.,;)]*(?:[([].*[)\]]|\w+ ?[=:] ?\d+)?$/.test(text.slice(at + 1)) ? at : -1;
}
