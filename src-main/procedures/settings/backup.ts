import type { Setting, SettingReading } from '#shared/model/settings';
import { Fault, type Problem, problemOf } from '#shared/problem';
import type { Backup, BackupEntry, BackupUnit } from '../../records/backup-file';
import { type BackupStore, nameOfUnit } from '../../records/backup-store';
import type { JobContext } from '../job';
import { type Equipment, endsTheWork, readUnit, type Unit, type UnitState, unitAt } from './equipment';
import { fullLabel } from './words';

export const SECRET = 'Secrets and write-only values are never backed up.';
export const ON_STANDBY = 'It is on standby: its settings are read through the master that it listens to.';

/** A unit as it was read, or why it could not be. */
export type Sighting = UnitState | { unit: Unit; problem: Problem };

async function readWhole(equipment: Equipment, unit: Unit): Promise<UnitState> {
  const state = await readUnit(equipment, unit);
  const readings = Object.values(state.readings);
  const problems = readings.flatMap((reading) => ('problem' in reading ? reading.problem : []));
  // A unit that fell silent halfway must not pass for one that lacks the rest.
  const silence = problems.find((problem) => endsTheWork(problem) || problem.kind === 'lost');
  const cause = silence ?? (problems.length === readings.length ? problems[0] : undefined);
  if (cause) throw new Fault(cause);
  return state;
}

/** Every setting of each unit. One node among several may fail to answer; anything else that fails, fails it all. */
export async function readUnits(
  equipment: Equipment,
  units: readonly Unit[],
  job: JobContext,
  step = 'Reading the settings',
): Promise<Sighting[]> {
  const sightings: Sighting[] = [];
  job.step(step);
  for (const [done, unit] of units.entries()) {
    if (units.length > 1) job.progress({ done, total: units.length, unit: 'items', detail: nameOfUnit(unit) });
    if (
      units.length > 1 &&
      equipment.site.nodes.some(({ address, state }) => address === unit.node && state === 'standby')
    ) {
      sightings.push({ unit, problem: { kind: 'standby', message: ON_STANDBY } });
      continue;
    }
    try {
      sightings.push(await readWhole(equipment, unit));
    } catch (error) {
      const problem = problemOf(error);
      if (units.length === 1 || unit.node === null || endsTheWork(problem)) throw error;
      sightings.push({ unit, problem });
    }
  }
  if (units.length > 1) job.progress({ done: units.length, total: units.length, unit: 'items' });
  return sightings;
}

function entryOf(setting: Setting, reading: SettingReading | undefined): BackupEntry {
  const label = fullLabel(setting);
  const open = setting.params.filter(({ secret }) => !secret);
  if (!reading || open.length === 0) return { label, missing: SECRET };
  if ('problem' in reading) return { label, missing: `It could not be read: ${reading.problem.message}` };
  const held = open.filter(({ name }) => reading.values[name] !== undefined);
  const values = Object.fromEntries(held.map(({ name }) => [name, reading.values[name] ?? '']));
  const hides = setting.params.some(({ name, secret }) => secret && name in reading.values);
  return { label, values, ...(hides && { missing: SECRET }) };
}

export function recordOf(sighting: Sighting): BackupUnit {
  if ('problem' in sighting) return { ...sighting.unit, missing: sighting.problem.message, settings: {} };
  const entries = sighting.settings.map((setting) => [setting.id, entryOf(setting, sighting.readings[setting.id])]);
  return { ...sighting.unit, settings: Object.fromEntries(entries) };
}

export function backupOf({ device }: Equipment, sightings: Sighting[], job: JobContext, before?: string): Backup {
  return { device, takenAt: new Date(job.clock.now()).toISOString(), before, units: sightings.map(recordOf) };
}

export async function takeBackup(equipment: Equipment, units: readonly Unit[], job: JobContext): Promise<Backup> {
  return backupOf(equipment, await readUnits(equipment, units, job), job);
}

/** What a backup lacks through no choice of ours, as sentences. */
export function gapsIn({ units }: Backup): string[] {
  return units.flatMap((unit) => {
    if (unit.missing === ON_STANDBY) return [];
    if (unit.missing) return `${nameOfUnit(unit)} could not be read: ${unit.missing}`;
    const unread = Object.values(unit.settings).filter(({ missing }) => missing && missing !== SECRET);
    return unread.length > 0 ? `Not read on ${nameOfUnit(unit)}: ${unread.map(({ label }) => label).join('; ')}.` : [];
  });
}

/** The backup that is taken by itself before `what`: an upgrade, a walkthrough. Answers with its path. */
export async function backUpBefore(
  what: string,
  equipment: Equipment,
  store: BackupStore,
  job: JobContext,
  node?: string,
): Promise<string> {
  const unit = unitAt(equipment.site, node);
  const sightings = await readUnits(equipment, [unit], job, `Back up ${nameOfUnit(unit)}`);
  return store.saveAnywhere(backupOf(equipment, sightings, job, what), (news) => job.print(news));
}
