// From a reply to levels. A master gives one for each rack, or for each slot of each rack; a repeater gives its own.
import type { Level, Limits } from '#shared/model/levels';
import { type NodeLink, seriesOf } from '#shared/model/site';
import type { Query } from '../../kit/query';
import { get, type ReplyOf } from '../catalog';
import type { PartContext } from '../context';
import type { Unit } from '../roster';
import { type KindId, type PlannedCell, rackRow } from './kinds';

export const RACKS = 4;
export const SLOTS = 6;

const SECOND_FEED = 'Uplink, second feed';

export const MEASURES = {
  ILV: { metric: 'inputLevel', label: 'Input level', unit: 'dBm' },
  OLV: { metric: 'opticalLevel', label: 'Optical level', unit: 'dBm' },
  PTL: { metric: 'pilotLevel', label: 'Pilot level', unit: 'dBm' },
  ATD: { metric: 'downlinkAttenuation', label: 'Downlink attenuation', unit: 'dB' },
  ATU: { metric: 'uplinkAttenuation', label: 'Uplink attenuation', unit: 'dB' },
} as const;
export type Measure = keyof typeof MEASURES;
export type Measured = ReplyOf<Measure>;

export const LEVELS = ['ILV', 'OLV', 'PTL'] as const;
export const ATTENUATIONS = ['ATD', 'ATU'] as const;
export const isMeasure = (name: string): name is Measure => Object.hasOwn(MEASURES, name);
export const isOfFibre = (name: Measure): name is 'OLV' | 'PTL' => name === 'OLV' || name === 'PTL';
export const queryOf = (name: Measure, { unit }: Unit): Query<Measured> => get(name, { unit });

type Sight = Pick<PartContext, 'driver' | 'roster'>;

/** Where one value of a reply belongs. */
interface Place extends Pick<Level, 'source' | 'channel'> {
  kind?: KindId;
  /** Its row of the sheet. */
  row?: string;
}

export const PLANNED_IN = { ILV: 'inputDbm', OLV: 'opticalDbm', PTL: 'pilotDbm' } as const;

const valuesOf = (reply: Measured): (number | string | null)[] =>
  'levelsDbm' in reply ? reply.levelsDbm : reply.attenuationDb;
export const isBySlot = (reply: Measured): boolean => valuesOf(reply).length === RACKS * SLOTS;

/** A master with no optical racks is a repeater itself. */
export function isOffAir({ roster }: Sight, { number }: Unit): boolean {
  return number === 0 && !(roster.inSystem && /^(OMU|HUB)/.test(roster.modelOf(0) ?? 'OMU'));
}

function kindOf(sight: Sight, name: Measure, unit: Unit): KindId | undefined {
  if (name === 'ILV') return isOffAir(sight, unit) ? 'donor' : unit.number === 0 ? 'masterInput' : 'repeaterInput';
  if (!isOfFibre(name)) return 'attenuation';
  return sight.roster.inSystem ? (name === 'OLV' ? 'optical' : 'pilot') : undefined;
}

/** A standby node talks to another master, and nothing tells whether a second feed should be lit. */
function slotPlace({ roster }: Sight, master: Unit, kind: KindId | undefined, at: number): Place {
  const [rack, slot] = [Math.floor(at / SLOTS) + 1, (at % SLOTS) + 1];
  for (const { number, port, secondPort, standby } of roster.members) {
    const { id } = roster.unitNumbered(number);
    if (number === 0) continue;
    if (secondPort?.rack === rack && secondPort.slot === slot) return { source: id, channel: SECOND_FEED };
    if (port?.rack !== rack || port.slot !== slot) continue;
    const resting = standby || roster.stateOf(number) === 'standby';
    return { source: id, channel: 'Uplink', ...(!resting && { kind, row: id }) };
  }
  return { source: master.id, channel: `Slot ${rack}:${slot}` };
}

function placeOf(sight: Sight, name: Measure, unit: Unit, reply: Measured, at: number): Place {
  const { id: source, number } = unit;
  const count = valuesOf(reply).length;
  const kind = kindOf(sight, name, unit);
  const isMaster = number === 0 && sight.roster.inSystem;
  if (isMaster && isOfFibre(name) && isBySlot(reply)) return slotPlace(sight, unit, kind, at);
  if (isMaster && count === RACKS) return { source, channel: `Rack ${at + 1}`, kind, row: rackRow(source, at + 1) };
  // A layout that we do not know stands in the device's order.
  if (count > 1) return { source, channel: `Value ${at + 1}`, kind };
  return { source, kind, row: source, ...(isOfFibre(name) && number !== 0 && { channel: 'Downlink' }) };
}

/** `least` is the site's own lower limit, which goes before the laptop's. */
function limitsOf({ driver: { design } }: Sight, kind: KindId | undefined, least?: number): Limits | undefined {
  const limits = design.limits.find(({ id }) => id === kind)?.limits;
  return limits && least !== undefined ? { ...limits, least } : limits;
}

/** The levels in one unit's reply. A place with a dash has none. */
export function levelsIn(sight: Sight, name: Measure, unit: Unit, reply: Measured): Level[] {
  const { design } = sight.driver;
  return valuesOf(reply).flatMap((said, at): Level | [] => {
    if (said === null) return [];
    const { row, ...place } = placeOf(sight, name, unit, reply, at);
    const cell = (column: PlannedCell): number | undefined => (row ? design.planned(row, column) : undefined);
    const isDonor = place.kind === 'donor';
    return {
      ...MEASURES[name],
      ...place,
      ...(isDonor && { label: 'Donor level' }),
      ...(typeof said === 'number' ? { value: said } : { value: null, belowDetection: Number(said.slice(1)) }),
      limits: limitsOf(sight, place.kind, isDonor ? cell('donorDbm') : undefined),
      planned: name === 'ATD' || name === 'ATU' ? undefined : cell(PLANNED_IN[name]),
    };
  });
}

/** What the drawing shows on a node's fibre. Of a second feed, only the master's end is known. */
export function levelsAlong(source: string, secondFeed = false): NonNullable<NodeLink['levels']> {
  const series = (name: Measure, channel?: string): string => seriesOf({ ...MEASURES[name], source, channel });
  const ends = (name: Measure) =>
    secondFeed ? { up: series(name, SECOND_FEED) } : { down: series(name, 'Downlink'), up: series(name, 'Uplink') };
  const ofFibre = [
    { label: 'Optical', ...ends('OLV') },
    { label: 'Pilot', ...ends('PTL') },
  ];
  if (secondFeed) return ofFibre;
  return [
    ...ofFibre,
    { label: 'Input', down: series('ILV') },
    { label: 'Att.', down: series('ATD'), up: series('ATU') },
  ];
}

/** Whether the person has entered what an isolation margin is worked out from. */
export function hasIsolation({ driver: { design } }: Sight, { id }: Unit): boolean {
  return design.planned(id, 'isolationDb') !== undefined && design.planned(id, 'fullGainDb') !== undefined;
}

/** How far the gain of the stronger path stays under the isolation. Its value is null unless both paths were read. */
export function isolationMargin(sight: Sight, unit: Unit, attenuations: (Measured | null | undefined)[]): Level[] {
  if (!hasIsolation(sight, unit)) return [];
  const cell = (column: PlannedCell): number | undefined => sight.driver.design.planned(unit.id, column);
  const paths = attenuations.map((reply) => (reply ? valuesOf(reply).filter((db) => typeof db === 'number') : []));
  const gainDb = (cell('fullGainDb') ?? 0) - Math.min(...paths.flat());
  const value = paths.some(({ length }) => length === 0) ? null : (cell('isolationDb') ?? 0) - gainDb;
  return [
    {
      source: unit.id,
      metric: 'isolationMargin',
      label: 'Isolation margin',
      value: value && Number(value.toFixed(3)),
      unit: 'dB',
      kind: 'isolation',
      limits: limitsOf(sight, 'isolation', cell('marginDb')),
    },
  ];
}

/** The limits and the sheet of this site. Before its serial number is known, the limits alone. */
export function openDesign({ driver, roster }: Sight): Promise<void> {
  return driver.design.open(roster.unitNumbered(0).id);
}
