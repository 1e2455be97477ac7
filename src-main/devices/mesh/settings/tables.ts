// The lists and the traffic filters on the Settings screens: a table each, and actions to add and remove.
import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import type { Action, Table, TableRow } from '#shared/model/site';
import { badInput, Fault, fault } from '#shared/problem';
import { nameOf } from '../../../protocols/at/syntax';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import { paramOf } from '../../at/slots';
import type { ActionCall, ActionHandler } from '../../device';
import { setForm } from '../catalog';
import { FILTER } from '../catalog/traffic';
import type { Radio } from '../radio';
import { INTERLOCKED, type MeshSettings } from '.';
import { entriesOf, keyOf, LISTS, type List, parse, textOf } from './lists';

const FILTERS_PANEL = 'settings/routing';
const FILTERS_READ = 'AT^DSONTFT?';

export const listPolls: Poll[] = [
  ...LISTS.map(({ screen, read }) => [`settings/${screen}`, read] as const),
  [FILTERS_PANEL, FILTERS_READ] as const,
].map(([panel, line]) => ({
  name: line,
  panels: [panel],
  onlyWhenShown: true,
  everyMs: 10_000,
  run: async (wire) => void (await wire.send(line)),
}));

function listTable(list: List, radio: Radio): Table {
  const { id, screen, title, columns } = list;
  const entries = entriesOf(list, radio.data(nameOf(list.read) ?? ''));
  const rows = (entries ?? []).map((entry) => ({ id: keyOf(list, entry), cells: list.cells?.(entry) ?? entry }));
  return {
    id,
    panel: `settings/${screen}`,
    title,
    columns,
    rows,
    empty: entries ? list.empty : 'The list has not been read.',
  };
}

function filtersTable(radio: Radio): Table {
  const filters = radio.data('^DSONTFT').filters as Data[] | undefined;
  const shown = FILTER.slice(0, 7);
  const rowOf = (filter: Data, at: number): TableRow => ({
    id: String(at),
    cells: {
      ...Object.fromEntries(shown.map(({ name }) => [name, String(filter[name] ?? 'Any')])),
      priority: ['High', 'Medium', 'Low'][Number(filter.priority) - 1] ?? null,
    },
  });
  return {
    id: 'filters',
    panel: FILTERS_PANEL,
    title: 'Traffic filters',
    columns: shown.map(({ name, label }) => ({ id: name, label })),
    rows: filters?.map(rowOf) ?? [],
    empty: filters ? 'All traffic has the same priority.' : 'The list has not been read.',
  };
}

export function listTables(radio: Radio): Table[] {
  return [...LISTS.map((list) => listTable(list, radio)), filtersTable(radio)];
}

export const listActions: Action[] = [
  ...LISTS.flatMap(({ id, screen, noun, params, consequence }): Action[] => [
    { id: `${id}/add`, panel: `settings/${screen}`, label: `Add ${noun}`, params, risk: 'write' },
    {
      id: `${id}/remove`,
      panel: `settings/${screen}`,
      on: { table: id },
      label: 'Remove',
      risk: 'disruptive',
      consequence,
    },
  ]),
  {
    id: 'filters/add',
    panel: FILTERS_PANEL,
    label: 'Add filter',
    help: 'A filter works from the next radio restart until the power goes.',
    params: FILTER.map(paramOf),
    risk: 'write',
  },
  {
    id: 'filters/clear',
    panel: FILTERS_PANEL,
    label: 'Remove all filters',
    risk: 'disruptive',
    consequence: 'All traffic loses its priority.',
  },
];

const notTaken = (): Fault =>
  fault('not-taken', 'The radio said OK, but the list has not changed as asked.', 'Look at the table, and try again.');

async function readList(settings: MeshSettings, wire: Wire, { id }: List): Promise<Values> {
  const reading = (await settings.read(wire, [id]))[id];
  if (reading && 'problem' in reading) throw new Fault(reading.problem);
  return reading?.values ?? {};
}

/** Drops the entry with this key, puts `entry` in its place if there is one, and reads the list back. */
async function replace(
  settings: MeshSettings,
  wire: Wire,
  list: List,
  key: string,
  entry?: Values,
): Promise<JobResult> {
  await settings.read(wire, INTERLOCKED);
  const before = await readList(settings, wire, list);
  const kept = parse(list, before.entries).filter((other) => keyOf(list, other) !== key.toUpperCase());
  const wanted = { entries: textOf(list, entry ? [...kept, entry] : kept) };
  const conflict = settings.conflicts({ [list.id]: wanted })[list.id];
  if (conflict) throw badInput(conflict);
  for (const line of settings.lines(list.id, wanted, before)) await wire.ask(line);
  if ((await readList(settings, wire, list)).entries !== wanted.entries) throw notTaken();
  return { message: `${entry ? 'Added' : 'Removed'} the ${list.noun} ${key}.` };
}

async function addFilter({ wire, values }: ActionCall): Promise<JobResult> {
  for (const operation of [1, 2])
    await wire.ask(compose(setForm('^DSONTFT', operation), { ...values, operation: String(operation) }));
  const filters = (await wire.ask(FILTERS_READ)).filters as Data[];
  if (!filters.some(({ id }) => id === Number(values.id))) throw notTaken();
  return { message: `Filter ${values.id} works from the next radio restart.` };
}

async function clearFilters({ wire }: ActionCall): Promise<JobResult> {
  await wire.ask('AT^DSONTFT=0,1');
  if (((await wire.ask(FILTERS_READ)).filters as Data[]).length > 0) throw notTaken();
  return { message: 'Removed every filter.' };
}

export function listHandlers(settings: MeshSettings): Record<string, ActionHandler> {
  const handlers: Record<string, ActionHandler> = { 'filters/add': addFilter, 'filters/clear': clearFilters };
  for (const list of LISTS) {
    handlers[`${list.id}/remove`] = ({ wire, subject = '' }) => replace(settings, wire, list, subject);
    handlers[`${list.id}/add`] = ({ wire, values }) => {
      // 1430.0 is read back as 1430.
      const entry = values.frequencyMhz ? { ...values, frequencyMhz: String(Number(values.frequencyMhz)) } : values;
      return replace(settings, wire, list, keyOf(list, entry), entry);
    };
  }
  return handlers;
}
