// The sheet in a walkthrough: what it has done, as rows to test, and the tasks that fill it in and apply it.
import type { Values } from '#shared/catalog/types';
import type { JobResult } from '#shared/model/job';
import type { StepRecord } from '#shared/model/run';
import { type SheetCell, type SheetRow, textOf, WANTED } from '#shared/model/sheet';
import { badInput } from '#shared/problem';
import type { BackupStore } from '../../records/backup-store';
import type { JobContext } from '../job';
import { applySheet } from '../sheet/apply';
import { acceptEdits, withEdits } from '../sheet/entries';
import { gridOf } from '../sheet/grid';
import type { Workplace } from './workplace';

/** What an earlier visit did is no reason to leave a step out. Work done earlier on this connection, or in this run, is. */
function doneTest(place: Workplace, known: Values): (cell: SheetCell | undefined) => boolean {
  const since = Math.min(place.connectedAt, Number(known['run.startedAt'] ?? Infinity));
  return (cell) => cell?.result?.done === true && cell.result.at >= since;
}

/** Each has the sheet's columns as cells, and `done.<column>` and `pending` besides. */
export async function sheetRows(
  place: Workplace,
  known: Values,
): Promise<{ label: string; cells: Record<string, unknown> }[]> {
  const { driver, design } = await place.sheet();
  const { columns, rows } = gridOf(driver, design.sheet);
  const isDone = doneTest(place, known);
  return rows.map(({ id, position, serial, state, title, cells }) => {
    const values = columns.flatMap((column) => {
      const cell = cells[column.id];
      // A check is about the device, whatever has been entered.
      return cell ? [[column.id, column.kind === 'setting' ? cell.now : textOf(cell, column)]] : [];
    });
    const done = Object.fromEntries(columns.map((column) => [column.id, isDone(cells[column.id])]));
    const pending = Object.values(cells).filter((cell) => cell.pending).length;
    return { label: title, cells: { ...Object.fromEntries(values), id, position, serial, state, done, pending } };
  });
}

/** Without `row`, into that of the device on the cable. */
export async function enterInSheet(place: Workplace, row: string | undefined, values: Values): Promise<undefined> {
  const { driver, design } = await place.sheet();
  const rows = driver.rows();
  const id = row ?? rows.find(({ node }) => node === undefined)?.id ?? '';
  const edits = acceptEdits(
    rows,
    Object.entries(values).map(([column, text]) => ({ row: id, column, text })),
  );
  await design.change((sheet) => withEdits(sheet, edits));
}

interface Applying {
  place: Workplace;
  job: JobContext;
  backups: BackupStore;
  known: Values;
  record: StepRecord;
}

/** `tasks` are done for each row that the sheet sets up, unless they have been. Other nodes are left alone. */
export async function applyInStep(
  tasks: readonly string[],
  { place, job, backups, known, record }: Applying,
): Promise<JobResult> {
  const sheet = await place.sheet();
  const { columns, rows } = gridOf(sheet.driver, sheet.design.sheet);
  const stranger = tasks.find((task) => !sheet.driver.columns.some(({ id, kind }) => id === task && kind === 'task'));
  if (stranger) throw badInput(`The sheet has no task "${stranger}".`, 'Mend the walkthrough.');
  const isDone = doneTest(place, known);
  const written = columns.filter(({ kind }) => kind === 'setting' || kind === 'task');
  const isInHand = ({ cells }: SheetRow): boolean => written.some(({ id }) => cells[id]?.entered || isDone(cells[id]));
  const inHand = rows.filter(isInHand);
  if (inHand.length === 0) return { message: 'The sheet has nothing to write.' };
  const edits = inHand.flatMap(({ id: row, cells }) =>
    tasks.flatMap((column) => (cells[column] && !isDone(cells[column]) ? { row, column, text: WANTED } : [])),
  );
  return applySheet(sheet, job, { backups, edits, wrote: (change) => record.changes.push(change) });
}
