import type { Param } from '#shared/catalog/types';
import type { JobResult } from '#shared/model/job';
import type { Level } from '#shared/model/levels';
import type { SheetColumn, SheetRow } from '#shared/model/sheet';
import type { LineEnding } from '#shared/model/visit';
import type { Design } from '../../records/design';
import type { ColumnHeadings } from '../../records/tables/header';
import type { Wire } from '../../session/wire';
import type { JobContext } from '../job';
import type { Equipment } from '../settings/equipment';
import type { SettingsDriver } from '../settings/settings-driver';

export interface ColumnLayout extends SheetColumn, Pick<ColumnHeadings, 'also' | 'likely'> {
  /** A column of a file that fills this one where it has none of its own: one attenuation for both directions. */
  orElse?: ColumnHeadings;
}

/** One command of a task, with the way to prove it. */
export interface TaskPiece {
  id: string;
  label: string;
  line: string;
  /** A `SiteNode.address`. */
  node: string | undefined;
  stage: number;
  /** Throws if it was refused, or shows no effect. */
  run(call: { wire: Wire; job: JobContext }): Promise<JobResult>;
}

/** Work is done stage by stage, and within a stage row by row, tasks before settings. */
export type CellLayout =
  | { kind: 'setting'; setting: string; param: Param; now: string | null; stage: number }
  | { kind: 'task'; pieces: TaskPiece[] }
  | { kind: 'planned'; param: Param }
  | { kind: 'measured'; level: Level | undefined };

export interface RowLayout extends Pick<SheetRow, 'id' | 'position' | 'serial' | 'title' | 'state'> {
  /** The `SiteNode.address` that its settings are written to. */
  node: string | undefined;
  /** The racks and slots by which a file may name it. With no slot, the row is that rack. */
  ports: { rack: number; slot?: number }[];
  cells: Record<string, CellLayout>;
}

/** What the sheet needs of a family. */
export interface SheetDriver {
  /** Those that no row has a cell in are not shown. */
  columns: readonly ColumnLayout[];
  /** From what has been read so far. A row whose id is a node's stands for that node's claims. */
  rows(): RowLayout[];
  /** The few settings that the sheet writes, so that it need not ask a unit for all that it has. */
  settings: SettingsDriver;
  /** Makes the connection's design that of the site on the cable. */
  openDesign(): Promise<void>;
}

/** A connection, as the sheet's procedures see it. */
export interface SheetPlace {
  driver: SheetDriver;
  design: Design;
  /** With the sheet's own settings. */
  equipment: Equipment;
  /** Told how each piece of a task ended, for the visit's record. */
  ended(ending: LineEnding): void;
}
