// What a spreadsheet's keys and clipboard do to the sheet, as edits. No DOM.
import { STANDINGS } from '#shared/model/claim';
import { type CellEdit, type SheetCell, type SheetRow, type SiteSheet, textOf, WANTED } from '#shared/model/sheet';
import { badInput } from '#shared/problem';

type Grid = Pick<SiteSheet, 'columns' | 'rows'>;

/** Columns count from Position. The sheet's own start after Serial, and Claims comes last. */
export interface Spot {
  row: number;
  column: number;
}

/** `at` is the cell that typing goes to, and `end` the corner that Shift moves. */
export interface Selection {
  at: Spot;
  end: Spot;
}

export const LEADING = 2;
export const only = (spot: Spot): Selection => ({ at: spot, end: spot });

export function clamped({ rows, columns }: Grid, { row, column }: Spot): Spot {
  const within = (value: number, last: number): number => Math.max(0, Math.min(value, last));
  return { row: within(row, rows.length - 1), column: within(column, LEADING + columns.length) };
}

const span = (one: number, other: number): number[] =>
  Array.from({ length: Math.abs(one - other) + 1 }, (_, step) => Math.min(one, other) + step);

/** Row by row. */
const spotsIn = ({ at, end }: Selection): Spot[][] =>
  span(at.row, end.row).map((row) => span(at.column, end.column).map((column) => ({ row, column })));

export function includes({ at, end }: Selection, { row, column }: Spot): boolean {
  return (row - at.row) * (row - end.row) <= 0 && (column - at.column) * (column - end.column) <= 0;
}

export function cellAt({ rows, columns }: Grid, { row, column }: Spot): SheetCell | undefined {
  return rows[row]?.cells[columns[column - LEADING]?.id ?? ''];
}

export const kindAt = (grid: Grid, spot: Spot) => cellAt(grid, spot) && grid.columns[spot.column - LEADING]?.kind;

export function standingIn({ state, claims }: SheetRow): string {
  return state === 'standby' ? 'Standby' : claims ? STANDINGS[claims.standing] : '';
}

export function textAt(grid: Grid, spot: Spot): string {
  const [row, column, cell] = [grid.rows[spot.row], grid.columns[spot.column - LEADING], cellAt(grid, spot)];
  if (column) return (cell && textOf(cell, column)) ?? '';
  return row ? ([row.position, row.serial][spot.column] ?? standingIn(row)) : '';
}

/** None for a cell that is absent, or only read. */
export function editAt(grid: Grid, spot: Spot, text: string): CellEdit[] {
  const [row, column] = [grid.rows[spot.row], grid.columns[spot.column - LEADING]];
  return row && column && cellAt(grid, spot) && column.kind !== 'measured'
    ? [{ row: row.id, column: column.id, text }]
    : [];
}

export function filled(grid: Grid, selection: Selection, text: string): CellEdit[] {
  return spotsIn(selection).flatMap((line) => line.flatMap((spot) => editAt(grid, spot, text)));
}

/** The top row into those beneath it. With one row selected, the row above into that. */
export function filledDown(grid: Grid, selection: Selection): CellEdit[] {
  const [top = [], ...beneath] = spotsIn(selection);
  const sourceRow = (top[0]?.row ?? 0) - (beneath.length === 0 ? 1 : 0);
  return (beneath.length === 0 ? top : beneath.flat()).flatMap((spot) => {
    const source = { row: sourceRow, column: spot.column };
    return cellAt(grid, source) ? editAt(grid, spot, textAt(grid, source)) : [];
  });
}

/** Asks for each selected task, or for none if they all are asked for. */
export function toggled(grid: Grid, selection: Selection): CellEdit[] {
  const tasks = spotsIn(selection).flatMap((line) => line.filter((spot) => kindAt(grid, spot) === 'task'));
  const text = tasks.every((spot) => cellAt(grid, spot)?.entered) ? '' : WANTED;
  return tasks.flatMap((spot) => editAt(grid, spot, text));
}

/** A name from a device must not become a formula where it is pasted. */
const guarded = (text: string): string => (/^[=@]|^[+-](?![\d.]+$)/.test(text) ? `'${text}` : text);
const quoted = (text: string): string => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text);

export function copied(grid: Grid, selection: Selection): string {
  const lineOf = (spots: Spot[]): string => spots.map((spot) => quoted(guarded(textAt(grid, spot)))).join('\t');
  return spotsIn(selection).map(lineOf).join('\n');
}

/** A spreadsheet puts a cell in quotes where it holds one, a tab or a line end. */
const CLIPBOARD_CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*?))(\t|\n|$)/gy;

export function blockOf(clipboard: string): string[][] {
  const text = clipboard.replace(/\r\n?/g, '\n').replace(/\n$/, '');
  const block: string[][] = [[]];
  for (const [, inQuotes, plain = '', end] of text.matchAll(CLIPBOARD_CELL)) {
    block.at(-1)?.push((inQuotes?.replaceAll('""', '"') ?? plain).replace(/^'(?=[=@+-])/, '').trim());
    if (end === '') break;
    if (end === '\n') block.push([]);
  }
  return block;
}

/** One value fills the selection. `unused` counts the values that fell on no cell that takes one. */
export function pasted(grid: Grid, selection: Selection, block: string[][]): { edits: CellEdit[]; unused: number } {
  const [[first = '', ...beside] = [], ...beneath] = block;
  if (beside.length + beneath.length === 0) return { edits: filled(grid, selection, first), unused: 0 };
  const { row: top = 0, column: left = 0 } = spotsIn(selection)[0]?.[0] ?? {};
  const values = block.flatMap((line, down) =>
    line.map((text, across) => ({ text, spot: { row: top + down, column: left + across } })),
  );
  const stray = values.find(
    ({ text, spot }) => spot.column < LEADING && text.toUpperCase() !== textAt(grid, spot).toUpperCase(),
  );
  if (stray) {
    const message = `Nothing was pasted: "${stray.text}" would land on "${textAt(grid, stray.spot)}".`;
    throw badInput(message, 'Copy the headings too, and each row is matched to its node.');
  }
  const edits = values.flatMap(({ text, spot }) => editAt(grid, spot, text));
  const unused = values.filter(
    ({ text, spot }) => text && text !== textAt(grid, spot) && editAt(grid, spot, text).length === 0,
  );
  return { edits, unused: unused.length };
}
