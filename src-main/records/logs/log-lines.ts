// Another terminal's log as the lines that stood on its screen, whatever wrote it.
import type { LogLine } from '../../protocols/logs/logged';
import { play } from './screen-line';
import { isTioMessage, momentOf, PUTTY_HEADER, stampOf } from './stamps';

/** How much of a line's start must come again after a CR for that to be the same line, drawn anew. */
const REDRAWN_START = 8;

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

function* linesOf(text: string, startedAt: number): Generator<LogLine> {
  let at = startedAt;
  let opens = true;
  const endsByCr = !text.includes('\n');
  for (const [, line = '', ending] of text.matchAll(/([^\n]*)(\n|$)/g)) {
    const rows = endsByCr ? line.split('\r') : rowsOf(line);
    let ended = ending !== '';
    // The CRs of CR LF, CR CR LF and LF CR are no lines of their own.
    for (; rows.length > 1 && rows.at(-1) === ''; ended = true) rows.pop();
    const first = Math.max(0, rows.findIndex(Boolean));
    for (const [index, row] of rows.entries()) {
      const cut = !ended && index === rows.length - 1;
      if (index < first || (cut && row === '')) continue;
      const start = /^(?:\x1b\[[\d;]*m|\0)*/.exec(row)?.[0].length ?? 0;
      const stamp = stampOf(row.slice(start));
      at = stamp.at ?? at;
      // Mail and word processors make spaces non-breaking.
      const shown = play(row.slice(start + stamp.length).replaceAll('\u00a0', ' '));
      const own = stamp.length > 0 && (isTioMessage(shown.text) || !row.slice(0, start + stamp.length).includes(']'));
      if (own) continue;
      yield { ...shown, at, ...(opens && { opens }), ...(cut && { cut }) };
      opens = false;
    }
  }
}

export function* logLines(text: string): Generator<LogLine> {
  let [from, startedAt] = [0, 0];
  for (const header of text.matchAll(PUTTY_HEADER)) {
    yield* linesOf(text.slice(from, header.index), startedAt);
    from = header.index + header[0].length;
    startedAt = momentOf(...header.slice(1)) ?? 0;
  }
  yield* linesOf(text.slice(from), startedAt);
}
