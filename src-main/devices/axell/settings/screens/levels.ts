// RF levels. A master gives one for each rack, or for each slot of each rack; a repeater gives its own.
import type { Fact, Table, TableRow } from '#shared/model/site';
import type { Wire } from '../../../../session/wire';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { factsFrom, words } from '../../panels/facts';
import type { Sight } from './screen';

const LABELS = { ILV: 'Input', OLV: 'Optical', PTL: 'Pilot tone' } as const;
const NAMES = ['ILV', 'OLV', 'PTL'] as const;
const RACKS = 4;
const SLOTS = 6;

type Name = (typeof NAMES)[number];
type Level = number | string | null;

const levelsOf = (sight: Sight, name: Name): Level[] => sight.replies.value(get(name, sight))?.levelsDbm ?? [];
const isBySlot = (sight: Sight, name: Name): boolean => levelsOf(sight, name).length === RACKS * SLOTS;
const isMaster = ({ roster, unit }: Sight): boolean => roster.find(unit)?.number === 0 && roster.inSystem;
const shown = (level: Level | undefined): string => (typeof level === 'number' ? level.toFixed(1) : (level ?? '–'));

export async function readLevels(wire: Wire, sight: Sight): Promise<void> {
  for (const name of NAMES) {
    if (sight.replies.get(get(name, sight))?.problem?.kind !== 'ERROR') await ask(wire, get(name, sight));
  }
}

/** The levels that are not by slot. A layout that we do not know stands in the device's order. */
export function levelFacts(sight: Sight): Fact[] {
  const fact = factsFrom(sight.replies, sight.unit);
  return NAMES.flatMap((name) => {
    const levels = levelsOf(sight, name);
    const said = (id: string, label: string, some: Level[]): Fact[] =>
      fact(id, label, name, () => words(`${some.map(shown).join(' / ')} dBm`));
    if (levels.length === 0 || isBySlot(sight, name)) return [];
    if (levels.length !== RACKS || !isMaster(sight)) return said(name, LABELS[name], levels);
    return levels.flatMap((level, at) =>
      level === null ? [] : said(`${name} ${at + 1}`, `${LABELS[name]}, rack ${at + 1}`, [level]),
    );
  });
}

function fedFrom({ roster }: Sight, rack: number, slot: number): string {
  for (const { number, port, secondPort } of roster.members) {
    const { label } = roster.unitNumbered(number);
    if (port?.rack === rack && port.slot === slot) return label;
    if (secondPort?.rack === rack && secondPort.slot === slot) return `${label}, second feed`;
  }
  return 'Not in the node list';
}

export function levelTables(sight: Sight): Omit<Table, 'panel'>[] {
  const names = NAMES.filter((name) => isBySlot(sight, name));
  if (names.length === 0) return [];
  const rows = Array.from({ length: RACKS * SLOTS }, (_, at): TableRow | [] => {
    const [rack, slot] = [Math.floor(at / SLOTS) + 1, (at % SLOTS) + 1];
    const levels = names.map((name) => [name, levelsOf(sight, name)[at]] as const);
    if (levels.every(([, level]) => level === null)) return [];
    const port = `${rack}:${slot}`;
    const cells = Object.fromEntries(levels.map(([name, level]) => [name, shown(level)]));
    const dark = levels.some(([, level]) => typeof level === 'string');
    return { id: port, cells: { port, node: fedFrom(sight, rack, slot), ...cells }, tone: dark ? 'bad' : undefined };
  }).flat();
  const columns = [
    { id: 'port', label: 'Rack and slot' },
    { id: 'node', label: 'Node' },
    ...names.map((name) => ({ id: name, label: `${LABELS[name]} (dBm)`, numeric: true })),
  ];
  return [{ id: 'fibreLevels', title: 'Levels by fibre', columns, rows, empty: 'No fibre is connected.' }];
}
