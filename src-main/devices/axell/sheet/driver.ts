// The sheet of a repeater system: the master, its racks, then each node in the order of rack and slot.
import { decimal, param } from '#shared/catalog/values';
import type { CellLayout, RowLayout, SheetDriver, TaskPiece } from '../../../procedures/sheet/sheet-driver';
import { SettingsTable } from '../../kit/settings';
import { get } from '../catalog';
import { formOf, paramOf, run } from '../catalog/writes';
import type { PartContext } from '../context';
import { compensate, type Port } from '../levels/compensation';
import { rackRow } from '../levels/kinds';
import { isOffAir, openDesign, RACKS } from '../levels/readings';
import type { Unit } from '../roster';
import { nameAndAttenuation } from '../settings/site';
import { COLUMNS } from './columns';

type Cells = Record<string, CellLayout>;

/** The order of the OMU's manual: downlink from the master outwards, then uplink inwards. */
const STAGE = { masterDownlink: 0, repeater: 1, uplinkFibre: 2, masterUplink: 3 };
const DIRECTIONS = [
  { column: 'downlinkDb', name: 'ATD', ofMaster: STAGE.masterDownlink },
  { column: 'uplinkDb', name: 'ATU', ofMaster: STAGE.masterUplink },
] as const;

const planned = (label: string, min: number, max: number, unit = 'dB'): CellLayout => ({
  kind: 'planned',
  param: param('value', label, decimal({ min, max, unit })),
});
const PLANNED_LEVEL = planned('A planned level', -130, 60, 'dBm');
const OFF_AIR: Cells = {
  donorDbm: planned('The donor level', -120, 0, 'dBm'),
  isolationDb: planned('The isolation', 0, 160),
  fullGainDb: planned('The full gain', 20, 120),
  marginDb: planned('The margin', 10, 30),
};
/** A master may take this long to learn of a node's new name. */
const COPY_LAGS_MS = 60_000;
const NAME = paramOf('SET TAG', 'tag');

function rowsOf(context: PartContext): RowLayout[] {
  const { driver, replies, roster } = context;
  const levels = driver.site.signal.filter(({ pinned }) => !pinned);
  const measured = ({ id }: Unit, metric: string, channel?: string): CellLayout => ({
    kind: 'measured',
    level: levels.find((it) => it.source === id && it.metric === metric && it.channel === channel),
  });

  /** The master's list holds a copy of each name, which may be the older of the two. */
  const nameCell = ({ unit, number }: Unit, stage: number): Cells => {
    const own = replies.get(get('TAG', { unit }));
    const listedAt = replies.get(get('NIN', { unit: roster.master?.unit, args: [number] }))?.at ?? -Infinity;
    const isFresh = own?.data && (unit === undefined || own.at >= listedAt - COPY_LAGS_MS);
    const now = isFresh ? own.data.tag : (roster.member(number)?.tag ?? null);
    return { name: { kind: 'setting', setting: 'TAG', param: NAME, now, stage } };
  };

  /** With `rack`, of that rack of a master. A model that lacks the attribute, or has several bands, gets no cell. */
  const attenuationCells = (unit: Unit, rack?: number): Cells => {
    const cells = DIRECTIONS.flatMap(({ column, name, ofMaster }): [string, CellLayout][] => {
      const all = replies.value(get(name, unit))?.attenuationDb;
      const db = all?.[(rack ?? 1) - 1];
      const fits = rack ? all?.length === RACKS && db !== null : (all?.length ?? 1) === 1;
      if (!fits || replies.lacks(get(name, unit))) return [];
      const [value] = formOf(`SET ${name}`, rack ? 'rack' : 'attenuationDb').params.slice(-1);
      const now = typeof db === 'number' ? String(db) : null;
      const [setting, stage] = rack ? [`${name} ${rack}`, ofMaster] : [name, STAGE.repeater];
      return value ? [[column, { kind: 'setting', setting, param: value, now, stage }]] : [];
    });
    return Object.fromEntries(cells);
  };

  const base = (unit: Unit): Omit<RowLayout, 'position' | 'cells'> => {
    const { id, label: title, unit: node, number } = unit;
    return { id, serial: id, title, node, state: roster.stateOf(number), ports: [] };
  };

  const headRows = (head: Unit): RowLayout[] => {
    if (isOffAir(context, head)) {
      const readings = { donor: measured(head, 'inputLevel'), margin: measured(head, 'isolationMargin') };
      const cells = { ...nameCell(head, STAGE.repeater), ...attenuationCells(head), ...OFF_AIR, ...readings };
      return [{ ...base(head), position: roster.inSystem ? 'Master' : 'On its own', cells }];
    }
    const racks = Array.from({ length: RACKS }, (_, at): RowLayout[] => {
      const [rack, position] = [at + 1, `Rack ${at + 1}`];
      const settings = attenuationCells(head, rack);
      if (Object.keys(settings).length === 0) return [];
      const cells = { ...settings, inputDbm: PLANNED_LEVEL, input: measured(head, 'inputLevel', position) };
      return [{ ...base(head), id: rackRow(head.id, rack), title: position, position, ports: [{ rack }], cells }];
    });
    return [{ ...base(head), position: 'Master', cells: nameCell(head, STAGE.masterDownlink) }, ...racks.flat()];
  };

  const compensation = (id: string, label: string, stage: number, unit: Unit, port?: Port): TaskPiece => ({
    id,
    label,
    stage,
    line: run('ACT OLA', { port: port && `${port.rack}:${port.slot}` }),
    node: unit.unit,
    run: (call) => compensate(call, unit.unit, port),
  });

  const nodeRow = (unit: Unit): RowLayout => {
    const member = roster.member(unit.number);
    const ports = [member?.port, member?.secondPort].flatMap((port): Port | [] =>
      port?.rack && port.slot ? { rack: port.rack, slot: port.slot } : [],
    );
    const row = { ...base(unit), ports, position: ports.map(({ rack, slot }) => `${rack}:${slot}`).join(', ') };
    // A standby node is another master's to set up.
    if (row.state === 'standby') return { ...row, cells: {} };
    const uplinks = (roster.master ? ports : []).map((port) => {
      const at = `${port.rack}:${port.slot}`;
      return compensation(at, `Compensate the uplink at ${at}`, STAGE.uplinkFibre, roster.unitNumbered(0), port);
    });
    const pieces = [compensation('downlink', 'Compensate the downlink', STAGE.repeater, unit), ...uplinks];
    const cells: Cells = {
      ...nameCell(unit, STAGE.repeater),
      ...attenuationCells(unit),
      compensate: { kind: 'task', pieces },
      inputDbm: PLANNED_LEVEL,
      input: measured(unit, 'inputLevel'),
      opticalDbm: PLANNED_LEVEL,
      opticalDown: measured(unit, 'opticalLevel', 'Downlink'),
      opticalUp: measured(unit, 'opticalLevel', 'Uplink'),
      pilotDbm: PLANNED_LEVEL,
      pilotDown: measured(unit, 'pilotLevel', 'Downlink'),
      pilotUp: measured(unit, 'pilotLevel', 'Uplink'),
    };
    return { ...row, cells };
  };

  if (!roster.role) return [];
  const isKnown = ({ id, unit }: Unit): boolean =>
    unit === undefined || (roster.master !== undefined && !id.startsWith('#'));
  const units = roster.numbers.map((number) => roster.unitNumbered(number)).filter(isKnown);
  const placeOf = ({ ports: [port] }: RowLayout): number => (port ? 100 * port.rack + (port.slot ?? 0) : 10_000);
  const nodes = units.filter(({ number }) => number !== 0).map(nodeRow);
  const heads = units.filter(({ number }) => number === 0).flatMap(headRows);
  return [...heads, ...nodes.sort((one, other) => placeOf(one) - placeOf(other))];
}

export function axellSheet(context: PartContext): SheetDriver {
  const { kit, roster } = context;
  const byRack = (node: string | undefined): boolean => {
    const unit = roster.find(node);
    return unit?.number === 0 && !isOffAir(context, unit);
  };
  return {
    columns: COLUMNS,
    rows: () => rowsOf(context),
    settings: new SettingsTable(kit, [{ settings: (reader) => nameAndAttenuation(reader, byRack(reader.node)) }]),
    openDesign: () => openDesign(context),
  };
}
