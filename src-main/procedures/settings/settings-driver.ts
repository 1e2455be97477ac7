import type { Values } from '#shared/catalog/types';
import type { Setting, SettingReading, SettingsScreen, SettingValues } from '#shared/model/settings';
import type { Wire } from '../../session/wire';

/** What the Settings panel, backups and restores need of a family. `node` is a `SiteNode.address`. */
export interface SettingsDriver {
  screens: SettingsScreen[];
  /** The settings that this unit has, in a safe order for writing. */
  list(wire: Wire, node?: string): Promise<Setting[]>;
  read(wire: Wire, ids: string[], node?: string): Promise<Record<string, SettingReading>>;
  /** The exact lines that take a setting from `before` to `values`. `group` is how its group stands by then. */
  lines(id: string, values: Values, before: Values | undefined, group?: SettingValues): string[];
  /** Moves a change out of the order of `list`, where safety depends on its direction: below 0 sooner, above later. */
  rank?(id: string, values: Values, before: Values | undefined): number;
  /** The rules between settings: why these values cannot stand together, by setting id. */
  conflicts?(values: SettingValues): Record<string, string>;
  /** A backup's values as they are to be restored, where an older one says the same thing in two ways. */
  reconcile?(saved: SettingValues): SettingValues;
}
