import type { Param, Values } from '../catalog/types';
import type { Problem } from '../problem';
import type { Outcome } from './outcome';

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
  /** Its values while nothing is defined there. To go back to them deletes something, so a restore does only on request. */
  unused?: Values;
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
  /** For a row: the id of a fact to show in it, from a group placed at `<place>/live`. */
  live?: string;
}

export type SettingReading = { values: Values } | { problem: Problem; raw?: string };

/** By setting id. */
export type SettingValues = Record<string, Values>;

/** New values for some of a setting's parameters. The others stay as the device has them. */
export interface Edit {
  /** A `SiteNode.address`. Absent for the device on the cable. */
  node?: string;
  id: string;
  values: Values;
}

/** One value that differs, in words. Null where it is not known. */
export interface FieldChange {
  label: string;
  before: string | null;
  after: string | null;
}

export interface Difference {
  /** "Exit 7 (56FR)". */
  unit: string;
  id: string;
  label: string;
  fields: FieldChange[];
}

/** Secrets are masked. */
export interface PlannedChange extends Difference {
  lines: string[];
  consequence?: string;
  /** What its lines can cost, though the setting is not disruptive. */
  caution?: string;
  /** Once it has been written. */
  outcome?: Outcome;
}

/** What became of one change. Visits store these words. */
export const FATES = {
  written: 'Written',
  blind: 'Written, but cannot be read back',
  doubtful: 'Sent, but not confirmed',
  refused: 'Refused',
  waiting: 'Not written',
};

/** What a restore leaves alone, and why. */
export interface Omission {
  reason: string;
  labels: string[];
  /** It is left for want of a reading, so it may still differ. */
  unread?: boolean;
}

export interface Plan {
  /** In the order of writing. */
  changes: PlannedChange[];
  omitted: Omission[];
  /** To be known before anything is written: that a backup is another unit's. */
  warnings?: string[];
  /** The edits that take it back. Secrets and write-only values are not among them. */
  undo: Edit[];
  /** The ids of the actions that make its changes take effect. */
  awaits: string[];
}

export interface Comparison {
  /** What the two sides are. */
  before: string;
  after: string;
  differences: Difference[];
  /** What could not be compared, or is not alike: another model, a node that did not answer. */
  warnings: string[];
}

/** A backup in the data folder. */
export interface StoredBackup {
  name: string;
  takenAt: string;
  /** The first unit in it. */
  unit: string;
  model: string | null;
  units: number;
  /** What it was taken before. Null when a person asked for it. */
  before: string | null;
}

/**
 * Where a screen's facts and tables go; at `<place>/below` they follow its settings.
 * Those of a node have a place of their own, so none shows under another.
 */
export function placeOf(screen: string, node?: string): string {
  return node === undefined ? `settings/${screen}` : `settings/${screen}/${node}`;
}

/** "20 min → 15 min". */
export function describeChange({ before, after }: FieldChange): string {
  return [before, after].map((value) => (value === null ? 'unknown' : value || 'empty')).join(' → ');
}

/** A plan as text. */
export function describePlan({ changes, omitted, warnings = [] }: Plan): string[] {
  const several = new Set(changes.map(({ unit }) => unit)).size > 1;
  return [
    ...warnings,
    ...changes.flatMap(({ unit, label, fields, lines, caution }) => [
      several ? `${label}, on ${unit}` : label,
      ...fields.map((field) => `  ${field.label}: ${describeChange(field)}`),
      ...lines.map((line) => `  > ${line}`),
      ...(caution ? [`  Caution: ${caution}`] : []),
    ]),
    ...omitted.map(({ reason, labels }) => `Not restored: ${labels.join('; ')}. ${reason}`),
  ];
}
