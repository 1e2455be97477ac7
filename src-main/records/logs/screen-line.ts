// One line of a log, played as a terminal would play it.
import { tokensOf } from '#shared/escapes';

/** The rest of a longer line is passed over. The AT engine has the same limit. */
const MAX_COLUMNS = 64 * 1024;
/** Editing moves the rest of the line, so it is followed only in lines that a person could have typed. */
const MAX_EDITED_COLUMNS = 1024;

const HAS_CONTROLS = /[\x00-\x08\x0a-\x1f\x7f-\x9f]/;

export interface ScreenLine {
  text: string;
  /** Where the cursor stands, if that is short of the end. */
  cursor?: number;
}

class Row {
  readonly cells: string[] = [];
  column = 0;

  print(text: string): void {
    for (const character of text.slice(0, MAX_COLUMNS)) {
      if (this.column >= MAX_COLUMNS) return;
      while (this.cells.length < this.column) this.cells.push(' ');
      this.cells[this.column++] = character;
    }
  }

  moveTo(column: number): void {
    const limit = Math.max(this.cells.length, MAX_EDITED_COLUMNS);
    this.column = Math.min(Math.max(0, column), limit);
  }

  splice(remove: number, blanks: number): void {
    if (this.cells.length + blanks <= MAX_EDITED_COLUMNS) this.cells.splice(this.column, remove, ...' '.repeat(blanks));
  }

  /** ECMA-48's control sequences that act within a line. The others, such as colours, leave no mark. */
  obey(final: string, parameters: string): void {
    const number = Number.parseInt(parameters, 10) || 0;
    const count = Math.max(1, number);
    if (final === 'D') this.moveTo(this.column - count);
    else if (final === 'C') this.moveTo(this.column + count);
    else if (final === 'G') this.moveTo(count - 1);
    else if (final === 'P') this.splice(count, 0);
    else if (final === '@') this.splice(0, count);
    else if (final === 'K' && number === 2) this.cells.length = 0;
    else if ('KJ'.includes(final) && number === 0) this.cells.length = Math.min(this.cells.length, this.column);
  }
}

/** `raw` has no LF. A CR in it goes back to the margin. */
export function play(raw: string): ScreenLine {
  if (!HAS_CONTROLS.test(raw)) return { text: raw.slice(0, MAX_COLUMNS).trimEnd() };
  const row = new Row();
  for (const piece of tokensOf(raw)) {
    if (piece.startsWith('\x1b[')) row.obey(piece.slice(-1), piece.slice(2));
    else if (piece === '\r') row.moveTo(0);
    else if (piece === '\b' || piece === '\x7f') {
      row.moveTo(row.column - 1);
      if (piece === '\x7f') row.splice(1, 0);
    } else if (!HAS_CONTROLS.test(piece)) row.print(piece);
  }
  const text = row.cells.join('').trimEnd();
  const cursor = row.cells.slice(0, row.column).join('').length;
  return cursor < text.length && cursor > 0 ? { text, cursor } : { text };
}
