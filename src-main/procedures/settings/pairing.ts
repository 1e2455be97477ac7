import { badInput } from '#shared/problem';
import type { Backup, BackupUnit } from '../../records/backup-file';
import { nameOfUnit } from '../../records/backup-store';
import { type Equipment, type Unit, unitAt, unitsOf } from './equipment';

export interface Pair<U extends Unit> {
  saved: BackupUnit;
  /** Undefined where the other side has no such unit. */
  other: U | undefined;
}

/** By serial number. Failing that, by address: a replaced unit takes the place of the old one. */
export function pairUnits<U extends Unit>(saved: readonly BackupUnit[], others: readonly U[]): Pair<U>[] {
  const bySerial = (unit: Unit): U | undefined =>
    others.find(({ serial }) => serial !== null && serial === unit.serial);
  const taken = new Set(saved.map(bySerial));
  const free = others.filter((other) => !taken.has(other));
  const alone = saved.length === 1 && others.length === 1 ? others[0] : undefined;
  return saved.map((unit) => ({
    saved: unit,
    other: bySerial(unit) ?? free.find(({ node }) => node === unit.node) ?? alone,
  }));
}

export function requireFamily(backup: Backup, name: string, device: string): void {
  if (backup.device === device) return;
  throw badInput(`${name} is a backup of another kind of device: ${backup.device}, not ${device}.`, 'Choose another.');
}

/** Which live unit each of a backup's is meant for. With `node`, only that one. */
export function pairWithSite({ site, device }: Equipment, backup: Backup, name: string, node?: string): Pair<Unit>[] {
  requireFamily(backup, name, device);
  if (node === undefined) return pairUnits(backup.units, unitsOf(site));
  const unit = unitAt(site, node);
  const pairs = pairUnits(backup.units, [unit]).filter(({ other }) => other);
  if (pairs.length > 0) return pairs;
  throw badInput(`${name} holds several units, and none is ${nameOfUnit(unit)}.`, 'Use a backup of a single unit.');
}

/** Undefined unless both serial numbers are known, and differ. */
export function otherUnit(saved: Unit, other: Unit): string | undefined {
  if (!saved.serial || !other.serial || saved.serial === other.serial) return undefined;
  const whose = saved.name ? `${saved.name}, serial number ${saved.serial}` : `serial number ${saved.serial}`;
  return `The backup is of another unit: ${whose}. This one is serial number ${other.serial}.`;
}

/** Undefined unless both models are known, and differ. */
export function modelMismatch(saved: Unit, other: Unit): string | undefined {
  if (!saved.model || !other.model || saved.model === other.model) return undefined;
  return `The backup of ${nameOfUnit(saved)} is of another model: ${saved.model}, and ${nameOfUnit(other)} is ${other.model}.`;
}
