import { param, text } from '#shared/catalog/values';
import type { Comparison, Difference, Setting } from '#shared/model/settings';
import type { Backup, BackupUnit } from '../../records/backup-file';
import { nameOfUnit } from '../../records/backup-store';
import type { JobContext } from '../job';
import { readUnits, recordOf } from './backup';
import type { Equipment } from './equipment';
import { modelMismatch, type Pair, pairUnits, pairWithSite, requireFamily } from './pairing';
import { fieldChange, isSame } from './words';

/** A backup, and what messages call it. */
export interface Named {
  name: string;
  backup: Backup;
}

/** `known` gives values their words. Without it they stand as in the file. */
function differencesOf(saved: BackupUnit, other: BackupUnit, known: readonly Setting[]): Difference[] {
  const [before, after] = [new Map(Object.entries(saved.settings)), new Map(Object.entries(other.settings))];
  return [...new Map([...before, ...after])].flatMap(([id, { label }]) => {
    const [old, now] = [before.get(id)?.values, after.get(id)?.values];
    const params = known.find((setting) => setting.id === id)?.params ?? [];
    const fields = Object.keys({ ...old, ...now })
      .map((name) => params.find((one) => one.name === name) ?? param(name, name, text()))
      .filter((one) => !isSame(one, old?.[one.name], now?.[one.name]))
      .map((one) => fieldChange(one, old, now));
    return fields.length > 0 ? { unit: nameOfUnit(other), id, label, fields } : [];
  });
}

function compare(pairs: Pair<BackupUnit>[], before: string, after: string, known: readonly Setting[]): Comparison {
  const comparison: Comparison = { before, after, differences: [], warnings: [] };
  for (const { saved, other } of pairs) {
    const unit = nameOfUnit(saved);
    const missing = saved.missing ?? other?.missing;
    if (!other) comparison.warnings.push(`${unit} is only in ${before}.`);
    else if (missing) comparison.warnings.push(`${unit} was not compared, since it could not be read: ${missing}`);
    else {
      const mismatch = modelMismatch(saved, other);
      if (mismatch) comparison.warnings.push(mismatch);
      comparison.differences.push(...differencesOf(saved, other, known));
    }
  }
  return comparison;
}

export function compareBackups(first: Named, second: Named): Comparison {
  requireFamily(second.backup, second.name, first.backup.device);
  const pairs = pairUnits(first.backup.units, second.backup.units);
  const comparison = compare(pairs, first.name, second.name, []);
  const added = second.backup.units.filter((unit) => pairs.every(({ other }) => other !== unit));
  comparison.warnings.push(...added.map((unit) => `${nameOfUnit(unit)} is only in ${second.name}.`));
  return comparison;
}

/** Reads the units that the backup holds, or only `node`. */
export async function compareWithDevice(
  equipment: Equipment,
  { name, backup }: Named,
  job: JobContext,
  node?: string,
): Promise<Comparison> {
  const pairs = pairWithSite(equipment, backup, name, node);
  const units = pairs.flatMap(({ other }) => other ?? []);
  const sightings = await readUnits(equipment, units, job);
  const live = pairs.map(({ saved, other }) => {
    const sighting = sightings.find(({ unit }) => unit === other);
    return { saved, other: sighting && recordOf(sighting) };
  });
  const known = sightings.flatMap((sighting) => ('settings' in sighting ? sighting.settings : []));
  return compare(live, name, 'the device', known);
}
