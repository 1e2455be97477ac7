import type { Param, Values } from '../catalog/types';
import type { Problem } from '../problem';

/** A screen of the Settings panel. Facts, tables and actions join it under the panel name `settings/<id>`. */
export interface SettingsScreen {
  id: string;
  title: string;
  help?: string;
}

/** What is read and written as one: a value, or one row of a table. */
export interface Setting {
  /** Stable: backups store it. */
  id: string;
  screen: string;
  /** A heading on the screen. Settings that share it and are marked `row` make one table. */
  group: string;
  row?: boolean;
  label: string;
  help?: string;
  params: Param[];
  /**
   * How a restore treats it. `never`: the repeater ID, the clock, secrets, write-only values.
   * `on-request`: names and network addresses.
   */
  restore: 'always' | 'on-request' | 'never';
  /** Writing it may cut our own link, so it goes last. */
  cutsLink?: boolean;
  /** A list that its screen edits through a table and its actions. It has no form: only backups use it. */
  backupOnly?: boolean;
  /** Cannot be read, and so cannot be read back. */
  writeOnly?: boolean;
  /** Makes writing it disruptive. */
  consequence?: string;
  /** The id of the action that makes a written value take effect: a restart, an apply step. */
  awaits?: string;
}

export type SettingReading = { values: Values } | { problem: Problem; raw?: string };

/** By setting id. */
export type SettingValues = Record<string, Values>;
