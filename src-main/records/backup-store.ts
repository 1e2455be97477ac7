import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { StoredBackup } from '#shared/model/settings';
import { writeSafely } from '../disk';
import { type Backup, type BackupUnit, formatBackup, readBackup } from './backup-file';

const MOST_LISTED = 50;

/** "Exit 7 (56FR)". */
export function nameOfUnit({ name, serial, model }: Pick<BackupUnit, 'name' | 'serial' | 'model'>): string {
  const called = name ?? model;
  return called && serial ? `${called} (${serial})` : (called ?? serial ?? 'the device');
}

/** The backups in the data folder. Their names start with the time, and so sort by it. */
export class BackupStore {
  readonly #folder: string;

  constructor(home: string) {
    this.#folder = join(home, 'backups');
  }

  pathOf(name: string): string {
    return join(this.#folder, basename(name));
  }

  /** Answers with the path. Never replaces another backup. */
  async save(backup: Backup): Promise<string> {
    const [{ name, model } = { name: null, model: null }] = backup.units;
    const time = backup.takenAt.replace(/:|\.\d+/g, '');
    const words = [time, (name ?? model ?? backup.device).slice(0, 40), backup.before && `before ${backup.before}`];
    const stem = words.join(' ').replace(/\W+/g, '-').replace(/-$/, '');
    let path = this.pathOf(`${stem}.json`);
    for (let copy = 2; existsSync(path); copy++) path = this.pathOf(`${stem}_${copy}.json`);
    await writeSafely(path, formatBackup(backup));
    return path;
  }

  /** The newest of one device family. A file that is no backup is passed over. */
  async list(device: string): Promise<StoredBackup[]> {
    const names = await readdir(this.#folder).catch(() => []);
    const found: StoredBackup[] = [];
    for (const name of names.sort().reverse()) {
      const backup = await readBackup(this.pathOf(name)).catch(() => undefined);
      const first = backup?.units[0];
      if (!first || backup.device !== device) continue;
      const { takenAt, units, before = null } = backup;
      found.push({ name, takenAt, unit: nameOfUnit(first), model: first.model, units: units.length, before });
      if (found.length === MOST_LISTED) break;
    }
    return found;
  }
}
