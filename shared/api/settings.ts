import { z } from 'zod';
import type { Comparison, Plan, Setting, SettingReading, SettingsScreen, StoredBackup } from '../model/settings';
import { fileRefSchema, method, onConnection, valuesSchema } from './contract';

const onNode = { ...onConnection, node: z.string().optional() };
const edits = z.array(z.object({ node: z.string().optional(), id: z.string(), values: valuesSchema })).max(10_000);
const settingValues = z.record(z.string(), valuesSchema);
/** The lines of the plan that the person has agreed to. If the device now needs others, nothing is written. */
const reviewed = z.array(z.string()).optional();

/** A file that the person chose, or the name of a backup in the data folder. */
const backup = z.union([fileRefSchema, z.string()]);
export type BackupSource = z.infer<typeof backup>;

const restoring = {
  ...onNode,
  backup,
  /** Also writes names and network addresses. */
  identity: z.boolean().default(false),
  otherModel: z.boolean().default(false),
};

export interface ScreenContent {
  settings: Setting[];
  /** By id. A secret that is set is masked. Write-only settings have none. */
  readings: Record<string, SettingReading>;
}

/** Those that answer with a string answer with a job's id. */
export const settingsApi = {
  screens: method('settings.screens', onConnection).returns<SettingsScreen[]>(),
  /** Which settings a unit has, without their values. */
  list: method('settings.list', onNode).returns<Setting[]>(),
  read: method('settings.read', { ...onNode, screen: z.string() }).returns<ScreenContent>(),
  /** The rules between settings that `edits` would break, by id. Asks nothing of the device. */
  conflicts: method('settings.conflicts', { ...onConnection, now: settingValues, edits: settingValues }).returns<
    Record<string, string>
  >(),
  /** Reads the present values, and says what would be sent. */
  plan: method('settings.plan', { ...onConnection, edits }).returns<Plan>(),
  /** The job's data is the `Plan` that it carried out. */
  apply: method('settings.apply', { ...onConnection, edits, reviewed }).returns<string>(),

  backups: method('settings.backups', onConnection).returns<StoredBackup[]>(),
  /** Offers a stored backup for saving. */
  exportBackup: method('settings.exportBackup', { name: z.string() }).returns<z.infer<typeof fileRefSchema>>(),
  /** Refuses a file that is no sound backup, and says of a sound one which family it is for. */
  inspect: method('settings.inspect', { backup }).returns<{ device: string }>(),
  /** The job stores the backup, and offers it as its file. Its data is a `BackupSummary`. */
  backUp: method('settings.backUp', { ...onNode, withNodes: z.boolean().default(false) }).returns<string>(),
  /** With the live device. The job's data is a `Comparison`. */
  compare: method('settings.compare', { ...onNode, backup }).returns<string>(),
  compareBackups: method('settings.compareBackups', { before: backup, after: backup }).returns<Comparison>(),
  /** Writes nothing. The job's data is a `Plan`. */
  planRestore: method('settings.planRestore', restoring).returns<string>(),
  /** Without `reviewed`, the job prints its plan first. Its data is a `Restored`. */
  restore: method('settings.restore', {
    ...restoring,
    reviewed,
    alwaysAsk: z.boolean().default(false),
  }).returns<string>(),
};

export interface BackupSummary {
  units: number;
  settings: number;
  /** What could not be read. */
  gaps: string[];
}

export interface Restored extends Plan {
  /** The path of the backup that was taken first. Null where nothing had to be written. */
  backup: string | null;
}
