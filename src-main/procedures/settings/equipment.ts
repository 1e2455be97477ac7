import type { Catalog } from '#shared/catalog/types';
import type { PlannedChange, Setting, SettingReading, SettingValues } from '#shared/model/settings';
import type { Site } from '#shared/model/site';
import { badInput, type Problem } from '#shared/problem';
import type { BackupUnit } from '../../records/backup-file';
import type { Wire } from '../../session/wire';
import type { SettingsDriver } from './settings-driver';

/** A connection, as the settings procedures see it. */
export interface Equipment {
  /** The family's name. */
  device: string;
  catalog: Catalog;
  settings: SettingsDriver;
  /** With its identity and nodes read. */
  site: Readonly<Site>;
  wire: Wire;
  /** Told of each setting that was sent, for the visit's record. */
  sent?(change: PlannedChange, outcome: string): void;
}

/** The device on the cable, or one of its nodes. */
export type Unit = Pick<BackupUnit, 'node' | 'name' | 'model' | 'serial'>;

/** A unit's settings, and how some or all of them stand. */
export interface UnitState {
  unit: Unit;
  settings: Setting[];
  readings: Record<string, SettingReading>;
}

/** The device on the cable first. A bus that the cable only leads to is not a unit itself. */
export function unitsOf({ identity, nodes }: Readonly<Site>): Unit[] {
  const reached = nodes.flatMap(({ address, name, model, id }) =>
    address === undefined ? [] : { node: address, name, model, serial: id },
  );
  const isBus = nodes.length > 0 && reached.length === nodes.length;
  return isBus ? reached : [ownUnit(identity), ...reached];
}

const ownUnit = ({ name, model, serial }: Site['identity']): Unit => ({ node: null, name, model, serial });

export function unitAt(site: Readonly<Site>, node: string | undefined): Unit {
  if (node === undefined) return ownUnit(site.identity);
  const units = unitsOf(site);
  const named = (unit: Unit): boolean =>
    [unit.node, unit.serial].some((it) => it?.toUpperCase() === node.toUpperCase());
  const found = units.find(named);
  if (found) return found;
  const known = units.flatMap((unit) => unit.node ?? []).join(', ');
  throw badInput(`This device has no node ${node}.`, known ? `Use one of ${known}.` : 'Leave the node out.');
}

/** `wanted` picks those to read. */
export async function readUnit(
  { settings: driver, wire }: Equipment,
  unit: Unit,
  wanted: (all: Setting[]) => Setting[] = (all) => all,
): Promise<UnitState> {
  const node = unit.node ?? undefined;
  const settings = await driver.list(wire, node);
  const ids = wanted(settings).flatMap(({ id, writeOnly }) => (writeOnly ? [] : id));
  return { unit, settings, readings: await driver.read(wire, ids, node) };
}

export function valuesIn(readings: Record<string, SettingReading>): SettingValues {
  return Object.fromEntries(
    Object.entries(readings).flatMap(([id, reading]) => ('values' in reading ? [[id, reading.values]] : [])),
  );
}

/** Nothing more can be sent to any unit. */
export function endsTheWork({ kind }: Problem): boolean {
  return ['disconnected', 'logged-out', 'cancelled'].includes(kind);
}
