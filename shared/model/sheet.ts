// The sheet: a whole site in one grid, with a row for each node.
import { z } from 'zod';
import { counted } from '../format';
import type { Problem } from '../problem';
import type { Standing } from './claim';
import { describeLevel, type Level } from './levels';
import type { NodeState } from './site';
import type { TableLayout } from './table-file';

export const SHEET_PANEL = 'sheet';
/** What a task's cell holds while its work is wanted. */
export const WANTED = 'yes';

export interface SheetColumn {
  /** Stable: stored sheets and walkthroughs name it. */
  id: string;
  /**
   * `setting`: written to the device. `task`: work that the device is told to do. `planned`: kept on the laptop, for
   * the site check to hold a level to. `measured`: only read.
   */
  kind: 'setting' | 'task' | 'planned' | 'measured';
  /** It stands alone, as in a file: "Downlink attenuation". */
  heading: string;
  unit?: string;
  /** In the grid, `label` stands under `group`, which neighbours share. */
  group?: string;
  label: string;
}

export const pieceResultSchema = z.object({
  /** It need not be sent again. */
  done: z.boolean(),
  /** Absent where nothing was sent. */
  outcome: z.enum(['verified', 'refused', 'unverified']).optional(),
  text: z.string(),
  at: z.number(),
});
/** What became of one write, or one piece of a task. */
export type PieceResult = z.infer<typeof pieceResultSchema>;

export interface SheetCell {
  /** What the device has. Null until that has been read. Only a setting has one. */
  now?: string | null;
  /** What the person has entered. */
  entered?: string;
  /** Why `entered` will not do. */
  mistake?: string;
  /** There is something to send for it. */
  pending?: boolean;
  level?: Level;
  /** Of the last time that it was applied. */
  result?: PieceResult;
}

export interface SheetRow {
  id: string;
  /** "Master", "Rack 2", "1:3". */
  position: string;
  serial: string;
  /** For a sentence: "Exit 7 (56FR)". */
  title: string;
  state: NodeState;
  /** By column. One that does not apply to this row is absent. */
  cells: Record<string, SheetCell>;
  /** Of the last site check: the least good standing, and what did not hold. */
  claims?: { standing: Standing; tally: string; open: string[] };
}

export interface SiteSheet {
  columns: SheetColumn[];
  rows: SheetRow[];
  /** Something has been written since the site check. */
  claimsOutdated: boolean;
  /** Why it cannot be read or stored. */
  problem: Problem | null;
}

/** Empty text clears the cell. */
export const cellEditSchema = z.object({ row: z.string(), column: z.string(), text: z.string().max(500) });
export type CellEdit = z.infer<typeof cellEditSchema>;

/** A file, matched to the site. Nothing has been entered yet. */
export interface SheetFill {
  layout: TableLayout;
  /** Why none of it can be used until the person says more about it. */
  problem?: Problem;
  edits: CellEdit[];
  /** The file's rows that belong to no node, each with why. */
  unmatched: string[];
  /** Its values that will not do. */
  mistakes: string[];
  notes: string[];
}

export interface SheetChange {
  /** Changes with anything that the person would want to see again. */
  key: string;
  row: string;
  unit: string;
  label: string;
  /** Absent for a task. */
  values?: { before: string; after: string };
  lines: string[];
}

/** What applying the sheet would do, from values that have just been read. */
export interface SheetPreview {
  /** In the order of sending. */
  changes: SheetChange[];
  /** The rows that cannot be done now. They stay on the sheet. */
  blocked: { unit: string; why: string }[];
  consequences: string[];
}

export const headingOf = ({ heading, unit }: Pick<SheetColumn, 'heading' | 'unit'>): string =>
  unit ? `${heading} (${unit})` : heading;

/** What a cell comes to, without its unit. Null where it is not known. */
export function textOf({ entered, now, level }: SheetCell, { kind }: SheetColumn): string | null {
  if (kind === 'measured') return level ? describeLevel({ ...level, unit: '' }) : null;
  return entered ?? (now === undefined ? '' : now);
}

export function cellsOf({ rows }: Pick<SiteSheet, 'rows'>): SheetCell[] {
  return rows.flatMap(({ cells }) => Object.values(cells));
}

/** Asks for a task on every row that has it. */
export function wantEverywhere({ rows }: Pick<SiteSheet, 'rows'>, column: string): CellEdit[] {
  return rows.flatMap(({ id, cells }) => (cells[column] ? { row: id, column, text: WANTED } : []));
}

/** "71 changes on 24 units". */
export function summarise(changes: readonly Pick<SheetChange, 'unit'>[]): string {
  return `${counted(changes.length, 'change')} on ${counted(new Set(changes.map(({ unit }) => unit)).size, 'unit')}`;
}

export function describePreview({ changes, blocked }: SheetPreview): string[] {
  const what = ({ label, values }: SheetChange): string =>
    values ? `${label}: ${values.before || 'empty'} → ${values.after}` : label;
  return [
    ...changes.map((change) => `${change.unit}: ${what(change)}`),
    ...blocked.map(({ unit, why }) => `${unit} cannot be done now: ${why}`),
  ];
}
