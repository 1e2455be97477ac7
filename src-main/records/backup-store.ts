import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { StoredBackup } from '#shared/model/settings';
import { fault, problemOf } from '#shared/problem';
import { entriesIn, exclusively, writeSafely } from '../disk';
import { type Backup, type BackupUnit, formatBackup, readBackup } from './backup-file';
import { downloadsFolder } from './downloads';

const MOST_LISTED = 50;

/** "Exit 7 (56FR)". */
export function nameOfUnit({ name, serial, model }: Pick<BackupUnit, 'name' | 'serial' | 'model'>): string {
  const called = name ?? model;
  return called && serial ? `${called} (${serial})` : (called ?? serial ?? 'the device');
}

export function fileNameOf(backup: Backup): string {
  const [{ name, model } = { name: null, model: null }] = backup.units;
  const time = backup.takenAt.replace(/:|\.\d+/g, '');
  const words = [time, (name ?? model ?? backup.device).slice(0, 40), backup.before && `before ${backup.before}`];
  return `${words.join(' ').replace(/\W+/g, '-').replace(/-$/, '')}.json`;
}

/** Never replaces another backup, though another copy takes one of a unit with that name in the same second. */
function saveIn(folder: string, backup: Backup): Promise<string> {
  const usual = join(folder, fileNameOf(backup));
  return exclusively(usual, async () => {
    let path = usual;
    for (let copy = 2; existsSync(path); copy++) path = usual.replace(/\.json$/, `_${copy}.json`);
    await writeSafely(path, formatBackup(backup));
    return path;
  });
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

  /** What a person knows it by: its name in the list of backups, or its whole path if it is elsewhere. */
  nameOf(path: string): string {
    return dirname(path) === this.#folder ? basename(path) : path;
  }

  /** Answers with the path. */
  save(backup: Backup): Promise<string> {
    return saveIn(this.#folder, backup);
  }

  /** For a backup that work depends on. Where the data folder refuses it, it goes elsewhere and `tell` says where. */
  async saveAnywhere(backup: Backup, tell: (news: string) => void): Promise<string> {
    try {
      return await this.save(backup);
    } catch (error) {
      const problem = problemOf(error);
      for (const folder of [downloadsFolder(), tmpdir()]) {
        const path = await saveIn(folder, backup).catch(() => undefined);
        if (!path) continue;
        tell(`${problem.message} The backup is in ${path} instead.`);
        return path;
      }
      const message = `The settings could not be backed up anywhere, so nothing more was done. ${problem.message}`;
      throw fault(problem.kind, message, problem.next);
    }
  }

  /** The newest of one device family. A file that is no backup is passed over. */
  async list(device: string): Promise<StoredBackup[]> {
    const names = (await entriesIn(this.#folder)).map(({ name }) => name);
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
