// The device's values, the person's entries and the last site check, put together as the grid. No I/O.
import { type ClaimResult, concerns, standingOf, tallyOf } from '#shared/model/claim';
import { worstOf } from '#shared/model/outcome';
import type { PieceResult, SheetCell, SheetRow, SiteSheet } from '#shared/model/sheet';
import type { StoredSheet } from '../../records/design';
import { isSame } from '../settings/words';
import { mistakeIn, resultsAt } from './entries';
import type { CellLayout, RowLayout, SheetDriver } from './sheet-driver';

/** A task's pieces as one. It is done only if each of `count` is. */
function together(results: readonly PieceResult[], count: number): PieceResult | undefined {
  if (results.length === 0) return undefined;
  return {
    done: results.length >= count && results.every(({ done }) => done),
    outcome: worstOf(results.map(({ outcome }) => outcome)),
    text: [...new Set(results.map(({ text }) => text))].join(' '),
    at: Math.min(...results.map(({ at }) => at)),
  };
}

function cellOf(layout: CellLayout, entered: string | undefined, results: PieceResult[]): SheetCell {
  if (layout.kind === 'measured') return { level: layout.level };
  const mistake = entered && mistakeIn(layout, entered);
  if (layout.kind === 'planned') return { entered, mistake };
  if (layout.kind === 'task') {
    return { entered, mistake, pending: entered !== undefined, result: together(results, layout.pieces.length) };
  }
  const { now, param } = layout;
  const pending = entered !== undefined && !isSame(param, entered, now ?? undefined);
  return { now, entered, mistake, pending, result: together(results, 1) };
}

function claimsOf({ id }: RowLayout, all: readonly ClaimResult[]): SheetRow['claims'] {
  const claims = all.filter((claim) => concerns(claim, id));
  const standings = claims.map(standingOf);
  const standing = (['fails', 'unknown', 'holds', 'notChecked'] as const).find((it) => standings.includes(it));
  const open = claims.filter((claim) => ['fails', 'unknown'].includes(standingOf(claim)));
  return standing && { standing, tally: tallyOf(claims), open: open.map(({ text, detail }) => detail ?? text) };
}

export function gridOf(
  driver: SheetDriver,
  stored: StoredSheet,
  claims: readonly ClaimResult[] = [],
): Pick<SiteSheet, 'columns' | 'rows'> {
  const layout = driver.rows();
  const columns = driver.columns
    .filter(({ id }) => layout.some(({ cells }) => id in cells))
    .map(({ also: _also, likely: _likely, orElse: _orElse, ...column }) => column);
  const rows = layout.map((row): SheetRow => {
    const { id, position, serial, title, state } = row;
    const cells = Object.entries(row.cells).map(([column, cell]) => [
      column,
      cellOf(cell, stored.cells[id]?.[column], resultsAt(stored, id, column)),
    ]);
    return { id, position, serial, title, state, cells: Object.fromEntries(cells), claims: claimsOf(row, claims) };
  });
  return { columns, rows };
}
