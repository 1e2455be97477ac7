// Another terminal's log as the lines that stood on its screen, whatever wrote it.
import type { LogLine } from '../../protocols/logs/lookahead';
import { play } from './screen-line';
import { isTioMessage, momentOf, PUTTY_HEADER, stampOf } from './stamps';

/** How much of a line's start must come again after a CR for that to be the same line, drawn anew. */
const REDRAWN_START = 8;
/** A reader looks past blank lines, so a run of them has a bound. */
const MAX_BLANKS = 64;
const MAX_PLAIN_LENGTH = 4096;
/** Whatever makes a line more than its characters. */
const NOT_PLAIN = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\xa0]|\r(?!\r?\n)/;

/** A lone CR ends a line, as a modem's does, unless a shell is drawing the same line again. */
function rowsOf(line: string): string[] {
  const rows: string[] = [];
  let before = '';
  for (const piece of line.split('\r')) {
    const erases = /^(?:\x1b\[[\d;]*m)*\x1b\[[02]?K/.test(piece);
    const again = before.length >= REDRAWN_START && piece.startsWith(before.slice(0, REDRAWN_START));
    const redrawn = erases || (again && (piece.startsWith(before) || /\x1b\[0?K/.test(piece)));
    if (redrawn && rows.length > 0) rows[rows.length - 1] += `\r${piece}`;
    else rows.push(piece);
    before = piece.slice(stampOf(piece).length);
  }
  return rows;
}

/** Turns one piece of a log after another into lines. */
export class LineSplitter {
  #lines: LogLine[] = [];
  #number = 1;
  #at = 0;
  #opens = true;
  #blanks = 0;

  /** `endsByCr` is for a log with no LF in it. */
  constructor(private readonly endsByCr: boolean) {}

  /** Only the last piece may stop inside a line. */
  split(piece: string): LogLine[] {
    this.#lines = [];
    let from = 0;
    for (const header of piece.includes('PuTTY log') ? piece.matchAll(PUTTY_HEADER) : []) {
      this.#text(piece.slice(from, header.index));
      from = header.index + header[0].length;
      this.#at = momentOf(...header.slice(1)) ?? 0;
      this.#opens = true;
      this.#number++;
    }
    this.#text(piece.slice(from));
    return this.#lines;
  }

  #text(text: string): void {
    const lines = text.split('\n');
    const unended = lines.pop() ?? '';
    const plain = !NOT_PLAIN.test(text);
    for (const line of lines) {
      if (line.length < MAX_PLAIN_LENGTH && (plain || !NOT_PLAIN.test(`${line}\n`))) this.#plain(line);
      else this.#played(line, true);
      this.#number++;
    }
    if (unended !== '') this.#played(unended, false);
  }

  #plain(line: string): void {
    if (line[0] === '[') this.#row(line.trimEnd(), false, true);
    else this.#add(line.trimEnd(), undefined, false);
  }

  #played(line: string, hasLf: boolean): void {
    const rows = this.endsByCr ? line.split('\r') : rowsOf(line);
    let ended = hasLf;
    // The CRs of CR LF, CR CR LF and LF CR are no lines of their own.
    for (; rows.length > 1 && rows.at(-1) === ''; ended = true) rows.pop();
    const first = Math.max(0, rows.findIndex(Boolean));
    for (const [index, row] of rows.entries()) {
      const cut = !ended && index === rows.length - 1;
      if (index >= first && !(cut && row === '')) this.#row(row, cut, false);
      if (this.endsByCr) this.#number++;
    }
  }

  #row(row: string, cut: boolean, plain: boolean): void {
    const start = plain ? 0 : (/^(?:\x1b\[[\d;]*m|\0)*/.exec(row)?.[0].length ?? 0);
    const stamp = stampOf(row.slice(start));
    this.#at = stamp.at ?? this.#at;
    const rest = row.slice(start + stamp.length);
    // Mail and word processors make spaces non-breaking.
    const { text, cursor } = plain ? { text: rest, cursor: undefined } : play(rest.replaceAll('\u00a0', ' '));
    const own = stamp.length > 0 && (isTioMessage(text) || row.lastIndexOf(']', start + stamp.length) < 0);
    if (!own) this.#add(text, cursor, cut);
  }

  #add(text: string, cursor: number | undefined, cut: boolean): void {
    this.#blanks = text === '' ? this.#blanks + 1 : 0;
    if (this.#blanks > MAX_BLANKS && !this.#opens) return;
    this.#lines.push({ text, number: this.#number, at: this.#at, cursor, cut, opens: this.#opens });
    this.#opens = false;
  }
}
