import { isUtf8 } from 'node:buffer';

/** Far above the longest real line, a network scan in UCS2. The rest of a longer one is passed over. */
export const MAX_LINE_LENGTH = 64 * 1024;

/** A service's menu keeps its line ends inside its quotes (27.007, 7.15). One that never closes is cut short. */
const OPEN_STRING = /^\+CUSD:[^"]*"[^"]{0,800}$/;
/** Some modems run their echo, or its `AT`, into the answer. */
const ECHO_RUN_IN = /^AT(?:\+[A-Z]+=?\??)?(?=\+[A-Z]+:)/;

export type Piece =
  /** Of a line that has not ended yet. */
  | { kind: 'part'; raw: string }
  /** The LF of a CR LF that was cut in two. */
  | { kind: 'tail'; raw: string }
  | { kind: 'line'; raw: string; text: string; loneCr: boolean }
  /** What `expect` asked for. */
  | { kind: 'data'; raw: string; text: string };

/** Cuts wire text into lines, whichever way they end. Every character comes back in the `raw` of one piece. */
export class LineSplitter {
  #text = '';
  #afterCr = false;
  #endedByLf = false;
  #expected: number | 'text' | undefined;

  /** The line that has not ended yet. */
  get unfinished(): string {
    return this.#text;
  }

  /** A digit and a CR have come: a numeric result, unless an LF follows. `settle` decides that none will. */
  get undecided(): boolean {
    return this.#expected === undefined && this.#text.length === 2 && /^\d\r$/.test(this.#text);
  }

  /** Call between pieces: next come so many bytes, or a text that may hold lone CRs and LFs. */
  expect(what: number | 'text' | undefined): void {
    this.#expected = what;
  }

  settle(): Piece {
    return { kind: 'line', raw: '', text: this.#take().slice(0, -1), loneCr: true };
  }

  reset(): void {
    this.#take();
  }

  *read(chunk: string): Generator<Piece> {
    for (let at = 0; at < chunk.length; ) {
      const piece = this.#next(chunk, at);
      at += piece.raw.length;
      yield piece;
    }
  }

  #next(chunk: string, at: number): Piece {
    const afterCr = this.#afterCr;
    this.#afterCr = false;
    if (afterCr && chunk[at] === '\n') return { kind: 'tail', raw: '\n' };
    if (this.undecided) {
      return chunk[at] === '\n' ? ({ ...this.settle(), raw: '\n', loneCr: false } as Piece) : this.settle();
    }
    if (typeof this.#expected === 'number') {
      const raw = chunk.slice(at, at + this.#expected);
      this.#keep(raw);
      this.#expected -= raw.length;
      return this.#expected > 0 ? { kind: 'part', raw } : { kind: 'data', raw, text: this.#take() };
    }
    return this.#expected === 'text' ? this.#nextOfText(chunk, at) : this.#nextOfLine(chunk, at);
  }

  #nextOfText(chunk: string, at: number): Piece {
    const raw = chunk.slice(at, chunk.indexOf('\n', at) + 1 || chunk.length);
    this.#keep(raw);
    const ending = this.#endedByLf ? '\n' : '\r\n';
    const ended = this.#text.endsWith(ending) || this.#text.length >= MAX_LINE_LENGTH;
    return ended ? { kind: 'data', raw, text: this.#take().replace(/\r?\n$/, '') } : { kind: 'part', raw };
  }

  #nextOfLine(chunk: string, at: number): Piece {
    let end = at;
    while (end < chunk.length && chunk[end] !== '\r' && chunk[end] !== '\n') end++;
    this.#keep(chunk.slice(at, end));
    if (end === chunk.length) return { kind: 'part', raw: chunk.slice(at) };
    const crLf = chunk.startsWith('\r\n', end);
    const raw = chunk.slice(at, end + (crLf ? 2 : 1));
    const loneCr = !crLf && chunk[end] === '\r';
    if (OPEN_STRING.test(this.#text)) {
      this.#text += '\n';
      this.#afterCr = loneCr;
      return { kind: 'part', raw };
    }
    if (loneCr && this.#text.length === 1 && /\d/.test(this.#text)) {
      this.#text += '\r';
      return { kind: 'part', raw };
    }
    this.#afterCr = loneCr;
    this.#endedByLf = chunk[end] === '\n';
    return { kind: 'line', raw, text: this.#take(), loneCr: false };
  }

  #keep(text: string): void {
    if (this.#text.length < MAX_LINE_LENGTH) this.#text += text.slice(0, MAX_LINE_LENGTH - this.#text.length);
  }

  #take(): string {
    const text = this.#text;
    this.#text = '';
    this.#expected = undefined;
    return text;
  }
}

/** A line without its padding, its NULs and the noise of a power-up. Empty when it is nothing else. */
export function clean(line: string): string {
  if (!/[^ -~]/.test(line)) return line.trim().replace(ECHO_RUN_IN, '');
  // In the GSM character set, letters such as @ and é have the codes of control characters (23.038, 6.2.1).
  if (/^[+*][A-Z]+:(?:[ !#-~]|"[^"\x80-\xff]*")*$/.test(line)) return line.trim();
  const kept: string[] = [];
  for (const character of line) {
    if (character === '\b') kept.pop();
    else if ('\t\n'.includes(character) || (character >= ' ' && character !== '\x7f')) kept.push(character);
  }
  const text = kept.join('').replace(/^[ \t]+|[ \t]+$/g, '');
  if (isUtf8(Buffer.from(text, 'latin1'))) return text;
  const afterNoise = /^(?:[^"]{0,64}[\x80-\xff])([+*^][A-Z].*|OK|ERROR|RING|RDY|AT[ -~]*)$/.exec(text)?.[1];
  return afterNoise ?? (text.replace(/[ -~]/g, '').length * 2 >= text.length ? '' : text);
}
