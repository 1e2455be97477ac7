// From what is entered to what must be sent. Every value is read afresh, and nothing is written.
import { costOf } from '#shared/catalog/cautions';
import type { SheetChange, SheetPreview } from '#shared/model/sheet';
import { badInput, type Problem, problemOf } from '#shared/problem';
import type { StoredSheet } from '../../records/design';
import { endsTheWork, readUnit, type UnitState, unitAt } from '../settings/equipment';
import { type Step, stepsFor } from '../settings/plan';
import { type Asked, mistakeIn, pieceKey } from './entries';
import type { RowLayout, SheetPlace, TaskPiece } from './sheet-driver';

const MOST_MISTAKES = 10;
const NO_CONTACT: Problem = { kind: 'lost', message: 'It is not in contact.' };

export type Work = { asked: Asked; stage: number; shown: SheetChange; consequence: string | undefined } & (
  | { step: Step }
  | { piece: TaskPiece }
);

export interface SheetPlan {
  work: Work[];
  /** Entries that the device has already. */
  kept: Asked[];
  blocked: { unit: string; asked: Asked[]; problem: Problem }[];
  /** The units as they were found. */
  found: UnitState[];
}

/** What a row's entries ask for, less the pieces of a task that are done. */
function askedOf({ id: row, cells }: RowLayout, sheet: StoredSheet): Asked[] {
  return Object.entries(cells).flatMap(([column, cell]) => {
    const text = sheet.cells[row]?.[column];
    if (text === undefined || (cell.kind !== 'setting' && cell.kind !== 'task')) return [];
    const siblings = cell.kind === 'task' ? cell.pieces.map(({ id }) => pieceKey(column, id)) : [column];
    const open = siblings.filter((key) => !sheet.results[row]?.[key]?.done);
    return open.map((key) => ({ row, column, text, key, siblings }));
  });
}

function refuseMistakes({ driver }: SheetPlace, rows: readonly RowLayout[], sheet: StoredSheet): void {
  const mistakes = rows.flatMap(({ id, title, cells }) =>
    driver.columns.flatMap(({ id: column, heading }) => {
      const [cell, text] = [cells[column], sheet.cells[id]?.[column]];
      const mistake = cell && text && mistakeIn(cell, text);
      return mistake ? `${title}, ${heading.toLowerCase()} "${text}": ${mistake}` : [];
    }),
  );
  if (mistakes.length === 0) return;
  const more = mistakes.length > MOST_MISTAKES ? [`And ${mistakes.length - MOST_MISTAKES} more.`] : [];
  const lines = ['The sheet has mistakes, so nothing was written.', ...mistakes.slice(0, MOST_MISTAKES), ...more];
  throw badInput(lines.join('\n'), 'Mend or clear those cells.');
}

function workOf({ driver, equipment }: SheetPlace, row: RowLayout, asked: Asked, state: UnitState): Work | undefined {
  const cell = row.cells[asked.column];
  const show = (label: string, lines: string[], values?: SheetChange['values']): SheetChange => {
    const key = JSON.stringify([row.id, lines, values]);
    return { key, row: row.id, unit: row.title, label, values, lines };
  };
  const piece = cell?.kind === 'task' && cell.pieces.find(({ id }) => pieceKey(asked.column, id) === asked.key);
  if (piece) {
    const { stage, label, line } = piece;
    return { asked, piece, stage, shown: show(label, [line]), consequence: costOf(equipment.catalog, line) };
  }
  if (cell?.kind !== 'setting') return undefined;
  const label = driver.columns.find(({ id }) => id === asked.column)?.heading ?? asked.column;
  if (state.settings.every(({ id }) => id !== cell.setting)) {
    throw badInput(`It does not give its ${label.toLowerCase()} in a form that Craftport knows.`, 'Clear that cell.');
  }
  const [step] = stepsFor(equipment, state, { [cell.setting]: { [cell.param.name]: asked.text } });
  if (!step) return undefined;
  const { lines, fields, consequence, caution } = step.shown;
  const values = { before: fields[0]?.before ?? 'unknown', after: fields[0]?.after ?? '' };
  return { asked, step, stage: cell.stage, shown: show(label, lines, values), consequence: consequence ?? caution };
}

/** Within a row, a task comes first, and gain is taken away before any is added. */
function rankOf({ equipment }: SheetPlace, work: Work): number {
  if ('piece' in work) return -Number.MAX_SAFE_INTEGER;
  const { setting, values, before } = work.step;
  return equipment.settings.rank?.(setting.id, values, before) ?? 0;
}

/** Refuses a sheet with any mistake. A row that cannot be read holds up no other. */
export async function planSheet(place: SheetPlace, sheet: StoredSheet): Promise<SheetPlan> {
  const { driver, equipment } = place;
  const rows = driver.rows();
  refuseMistakes(place, rows, sheet);
  const plan: SheetPlan = { work: [], kept: [], blocked: [], found: [] };
  for (const row of rows) {
    const asked = askedOf(row, sheet);
    if (asked.length === 0) continue;
    if (row.state === 'lost') {
      plan.blocked.push({ unit: row.title, asked, problem: NO_CONTACT });
      continue;
    }
    try {
      const unit = unitAt(equipment.site, row.node);
      const state = plan.found.find((it) => it.unit.node === unit.node) ?? (await readUnit(equipment, unit));
      if (!plan.found.includes(state)) plan.found.push(state);
      const work = asked.flatMap((each) => workOf(place, row, each, state) ?? []);
      plan.work.push(...work.sort((one, other) => rankOf(place, one) - rankOf(place, other)));
      plan.kept.push(...asked.filter((each) => work.every((it) => it.asked !== each)));
    } catch (error) {
      const problem = problemOf(error);
      if (endsTheWork(problem) || problem.kind === 'internal') throw error;
      plan.blocked.push({ unit: row.title, asked, problem });
    }
  }
  plan.work.sort((one, other) => one.stage - other.stage);
  return plan;
}

export function previewOf({ work, blocked }: SheetPlan): SheetPreview {
  return {
    changes: work.map(({ shown }) => shown),
    blocked: blocked.map(({ unit, problem }) => ({ unit, why: problem.message })),
    consequences: [...new Set(work.flatMap(({ consequence }) => consequence ?? []))],
  };
}
