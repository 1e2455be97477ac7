// What the person has entered: how it is tidied, checked and kept. No I/O.
import { checkValue } from '#shared/catalog/values';
import { type CellEdit, type PieceResult, WANTED } from '#shared/model/sheet';
import { badInput } from '#shared/problem';
import type { StoredSheet } from '../../records/design';
import { isNoAnswer } from '../../records/tables/cells';
import type { CellLayout, RowLayout } from './sheet-driver';

const YES = /^(y(es)?|x|1|true|✓)$/i;
const NO = /^(no?|0|false)$/i;
const WITH_UNIT = /^([+-]?\d+)(?:[.,](\d+))?\s*(?:dbm?)?$/i;

/** As people write it: `−3,5 dBm` is -3.5, and TBD is no answer. What is not understood stays, to be shown as wrong. */
export function tidyEntry(cell: CellLayout, given: string): string {
  const text = given.normalize().trim();
  if (isNoAnswer(text)) return '';
  if (cell.kind === 'task') return YES.test(text) ? WANTED : NO.test(text) ? '' : text;
  if (cell.kind === 'measured' || cell.param.type.kind !== 'number') return text;
  const [, whole, fraction = '0'] = WITH_UNIT.exec(text.replace(/^[\p{Pd}−]\s*/u, '-')) ?? [];
  return whole === undefined ? text : String(Number(`${whole}.${fraction}`) || 0);
}

export function mistakeIn(cell: CellLayout, text: string): string | undefined {
  if (cell.kind === 'task') return text === WANTED ? undefined : 'Write yes, or leave it empty.';
  return cell.kind === 'measured' ? undefined : checkValue(cell.param, text);
}

/** Tidied. Throws for a cell that the sheet lacks, or that is only read. */
export function acceptEdits(rows: readonly RowLayout[], edits: readonly CellEdit[]): CellEdit[] {
  return edits.map(({ row, column, text }) => {
    const cell = rows.find(({ id }) => id === row)?.cells[column];
    if (cell?.kind && cell.kind !== 'measured') return { row, column, text: tidyEntry(cell, text) };
    throw badInput(`The sheet has no cell to fill in at row ${row}, column ${column}.`, 'Open the sheet again.');
  });
}

export const pieceKey = (column: string, piece?: string): string => (piece ? `${column}/${piece}` : column);
const columnOf = (key: string): string => key.replace(/\/.*/, '');

export function resultsAt({ results }: StoredSheet, row: string, column: string): PieceResult[] {
  return Object.entries(results[row] ?? {}).flatMap(([key, result]) => (columnOf(key) === column ? result : []));
}

const without = <T>(record: Record<string, T> = {}, column: string): Record<string, T> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => columnOf(key) !== column));

/** A cell that changes starts with no result. One that is entered again as it was keeps what is already done. */
export function withEdits(sheet: StoredSheet, edits: readonly CellEdit[]): StoredSheet {
  const [cells, results] = [{ ...sheet.cells }, { ...sheet.results }];
  for (const { row, column, text } of edits) {
    if ((cells[row]?.[column] ?? '') === text) continue;
    cells[row] = { ...without(cells[row], column), ...(text && { [column]: text }) };
    results[row] = without(results[row], column);
  }
  return { cells, results };
}

/** The edits that put `edits` in the place of everything that is waiting to be written. What is planned stays. */
export function replacing(rows: readonly RowLayout[], edits: readonly CellEdit[]): CellEdit[] {
  const cleared = rows.flatMap(({ id, cells }) =>
    Object.entries(cells).flatMap(([column, { kind }]) =>
      kind === 'setting' || kind === 'task' ? { row: id, column, text: '' } : [],
    ),
  );
  const isGiven = ({ row, column }: CellEdit): boolean => edits.some((it) => it.row === row && it.column === column);
  return [...cleared.filter((edit) => !isGiven(edit)), ...edits];
}

/** One piece of work, and the cell that asked for it. `siblings` are the keys of all that cell's pieces. */
export interface Asked extends CellEdit {
  key: string;
  siblings: string[];
}

/** Once every piece of a cell is done the cell is cleared, so that no later visit writes an old value again. */
export function withResult(sheet: StoredSheet, asked: Asked, result: PieceResult): StoredSheet {
  const { row, column, text, key, siblings } = asked;
  // The person has entered something else meanwhile.
  if (sheet.cells[row]?.[column] !== text) return sheet;
  const own = { ...sheet.results[row], [key]: result };
  const finished = siblings.every((each) => own[each]?.done);
  return {
    cells: finished ? { ...sheet.cells, [row]: without(sheet.cells[row], column) } : sheet.cells,
    results: { ...sheet.results, [row]: own },
  };
}
