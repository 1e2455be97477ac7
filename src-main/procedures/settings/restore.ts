import type { Values } from '#shared/catalog/types';
import type { Omission, Plan, Setting, SettingValues } from '#shared/model/settings';
import { badInput, Fault } from '#shared/problem';
import type { BackupUnit } from '../../records/backup-file';
import { type BackupStore, nameOfUnit } from '../../records/backup-store';
import type { JobContext } from '../job';
import { type Consent, carryOut, getConsent, requireWriteAccess } from './apply';
import { backupOf, ON_STANDBY, readUnits, SECRET, type Sighting } from './backup';
import type { Named } from './compare';
import type { Equipment, UnitState } from './equipment';
import { modelMismatch, otherUnit, pairWithSite } from './pairing';
import { nodesFirst, planOf, type Step, stepsFor } from './plan';
import { isSame } from './words';

export interface RestoreOptions {
  /** Restores only this node, from its own part of the backup or from a backup of one unit. */
  node?: string | undefined;
  /** Also writes names, network addresses and calibration. */
  identity?: boolean | undefined;
  /** Takes a backup of another model, as far as the two have the same settings. */
  otherModel?: boolean | undefined;
}

const UNREAD = 'The present value could not be read.';
const SILENT = 'The node does not answer.';
const ON_REQUEST = "Names, network addresses and a unit's own calibration are restored only on request.";
const WOULD_DELETE = 'The backup has none, and a restore deletes only on request, with the names and addresses.';

type Leave = (reason: string, label: string) => void;

export interface Restoration {
  plan: Plan;
  steps: Step[];
  /** The units as they were found. */
  sightings: Sighting[];
}

/** Only the values that `wanted` names are compared. */
function differ({ params }: Setting, wanted: Values, present: Values): boolean {
  return params.some((it) => it.name in wanted && !isSame(it, wanted[it.name], present[it.name]));
}

function reasonToHold(setting: Setting, values: Values, identity: boolean): string | undefined {
  if (setting.restore === 'never') return 'A restore never writes it.';
  if (identity) return undefined;
  if (setting.restore === 'on-request') return ON_REQUEST;
  return setting.unused && !differ(setting, setting.unused, values) ? WOULD_DELETE : undefined;
}

/** What may be written of one unit's backup. */
function editsFrom(saved: BackupUnit, state: UnitState, identity: boolean, omit: Leave): SettingValues {
  const edits: SettingValues = {};
  const where = state.unit.node === null ? '' : ` on ${nameOfUnit(state.unit)}`;
  for (const [id, { label, values, missing }] of Object.entries(saved.settings)) {
    if (missing) omit(missing === SECRET ? SECRET : 'Not in the backup.', missing === SECRET ? label : label + where);
    if (!values) continue;
    const setting = state.settings.find((one) => one.id === id);
    const reading = setting && state.readings[id];
    if (!setting) omit('This device has no such setting.', `${label} (${id})${where}`);
    else if (!reading || 'problem' in reading) omit(UNREAD, label + where);
    else {
      const held = reasonToHold(setting, values, identity);
      if (!held) edits[id] = values;
      else if (differ(setting, values, reading.values)) omit(held, label + where);
    }
  }
  return edits;
}

/** Reads the device and works out what a restore would write. Refuses a backup with any value that is wrong. */
export async function planRestore(
  equipment: Equipment,
  { name, backup }: Named,
  job: JobContext,
  { node, identity = false, otherModel = false }: RestoreOptions = {},
): Promise<Restoration> {
  const omitted = new Map<string, Set<string>>();
  const omit: Leave = (reason, label) => void omitted.set(reason, (omitted.get(reason) ?? new Set()).add(label));
  const pairs = pairWithSite(equipment, backup, name, node).flatMap(({ saved, other }) => {
    if (!other) omit('This system has no such node.', nameOfUnit(saved));
    else if (saved.missing) omit(saved.missing === ON_STANDBY ? ON_STANDBY : 'Not in the backup.', nameOfUnit(saved));
    else return { saved, other };
    return [];
  });
  if (pairs.length === 0) throw badInput(`${name} holds no unit of this system.`, 'Choose the node to restore it to.');
  const mismatch = pairs.map(({ saved, other }) => modelMismatch(saved, other)).find(Boolean);
  if (mismatch && !otherModel) throw badInput(mismatch, 'Use a backup of this model, or allow another model.');

  const units = pairs.map(({ other }) => other);
  const sightings = await readUnits(equipment, units, job);
  const steps = pairs.flatMap(({ saved }, at) => {
    const sighting = sightings[at];
    if (!sighting || 'problem' in sighting) {
      omit(sighting?.problem.message === ON_STANDBY ? ON_STANDBY : SILENT, nameOfUnit(saved));
      return [];
    }
    try {
      const edits = editsFrom(saved, sighting, identity, omit);
      return stepsFor(equipment, sighting, equipment.settings.reconcile?.(edits) ?? edits);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw badInput(`${name} cannot be restored. ${error.message}`, 'Correct or delete that line of the file.');
    }
  });
  const omissions = [...omitted].map(
    ([reason, labels]): Omission => ({
      reason,
      labels: [...labels],
      ...([UNREAD, SILENT].includes(reason) && { unread: true }),
    }),
  );
  const ordered = nodesFirst(steps);
  const warnings = pairs.flatMap(({ saved, other }) => otherUnit(saved, other) ?? []);
  return { plan: { ...planOf(ordered, omissions), warnings }, steps: ordered, sightings };
}

/** Stores how the device stands, then writes what differs. Answers with that backup's path, if anything does. */
export async function restore(
  equipment: Equipment,
  { plan, steps, sightings }: Restoration,
  store: BackupStore,
  job: JobContext,
  consent: Consent = {},
): Promise<string | undefined> {
  if (steps.length === 0) return undefined;
  requireWriteAccess(equipment);
  await getConsent(steps, job, consent, plan.warnings);
  job.step('Backing up the present settings');
  const path = await store.saveAnywhere(backupOf(equipment, sightings, job, 'restore'), (news) => job.print(news));
  const again = `Restore again to finish: it writes only what still differs. The settings from before are in ${path}.`;
  await carryOut(equipment, steps, job, { persistent: true, again });
  return path;
}
