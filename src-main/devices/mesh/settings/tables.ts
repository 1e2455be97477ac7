// The lists and the traffic filters on the Settings screens: a table each, and actions to add and remove.
import type { Values } from '#shared/catalog/types';
import type { JobResult } from '#shared/model/job';
import type { Action, Table } from '#shared/model/site';
import { badInput, Fault } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import { paramOf } from '../../at/slots';
import type { ActionCall, ActionHandler } from '../../device';
import { readBack } from '../../kit/outcomes';
import type { Part } from '../../kit/part';
import { ask, notUnderstood, type Query, required } from '../../kit/query';
import type { Replies } from '../../kit/replies';
import { lineOf, query } from '../catalog';
import { FILTER } from '../catalog/traffic';
import type { Mesh } from '../mesh';
import type { Radio } from '../radio';
import { readInterlocked } from './entries';
import { changeLines, entriesOf, keyOf, LISTS, type List, parse, textOf } from './lists';
import { conflictsIn } from './rules';

const FILTERS_PANEL = 'settings/routing';
const FILTERS = query('AT^DSONTFT?');
const UNREAD = 'The list has not been read.';
const NOT_TAKEN = {
  undone: 'The radio said OK, but the list has not changed as asked.',
  next: 'Look at the table, and try again.',
};

function pollOf(panel: string, read: Query<unknown>): Poll {
  return {
    name: read.line,
    panels: [panel],
    onlyWhenShown: true,
    everyMs: 10_000,
    run: async (wire) => void (await ask(wire, read)),
  };
}

function listTable(list: List, replies: Replies): Table {
  const { id, screen, title, columns } = list;
  const entries = entriesOf(list, replies.value(list.query));
  const rows = (entries ?? []).map((entry) => ({ id: keyOf(list, entry), cells: list.cells?.(entry) ?? entry }));
  return { id, panel: `settings/${screen}`, title, columns, rows, empty: entries ? list.empty : UNREAD };
}

function filtersTable(replies: Replies): Table {
  const filters = replies.value(FILTERS)?.filters;
  const shown = FILTER.slice(0, 7);
  return {
    id: 'filters',
    panel: FILTERS_PANEL,
    title: 'Traffic filters',
    columns: shown.map(({ name, label }) => ({ id: name, label })),
    rows: (filters ?? []).map((filter, at) => ({
      id: String(at),
      cells: {
        ...Object.fromEntries(shown.map(({ name }) => [name, String(filter[name] ?? 'Any')])),
        priority: ['High', 'Medium', 'Low'][Number(filter.priority) - 1] ?? null,
      },
    })),
    empty: filters ? 'All traffic has the same priority.' : UNREAD,
  };
}

const ACTIONS: Action[] = [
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

async function addFilter(call: ActionCall): Promise<JobResult> {
  const { wire, values } = call;
  await wire.ask(lineOf('AT^DSONTFT=', { ...values, operation: 1 }));
  await wire.ask(lineOf('AT^DSONTFT=', { priority: values.priority, operation: 2 }));
  // The reply has no direction. An older filter of that number must not pass for the new one.
  const given = FILTER.map(({ name }) => name).filter((name) => values[name] && name !== 'direction');
  const plain = (value: unknown): string =>
    String(value)
      .toUpperCase()
      .replace(/^0+(?=.)/, '');
  return readBack(call, FILTERS, {
    shows: ({ filters }) =>
      filters.some((filter) => given.every((name) => plain(filter[name]) === plain(values[name]))),
    done: `Filter ${values.id} is stored, and works from the next radio restart.`,
    ...NOT_TAKEN,
  });
}

async function clearFilters(call: ActionCall): Promise<JobResult> {
  await call.wire.ask(lineOf('AT^DSONTFT=', { operation: 0, priority: 1 }));
  return readBack(call, FILTERS, {
    shows: ({ filters }) => filters.length === 0,
    done: 'Removed every filter.',
    ...NOT_TAKEN,
  });
}

export function listsPart(radio: Radio, mesh: Mesh): Part {
  /** Drops the entry with this key, puts `entry` in its place if there is one, and reads the list back. */
  async function replace(call: ActionCall, list: List, key: string, entry?: Values): Promise<JobResult> {
    const before = entriesOf(list, required(await ask(call.wire, list.query)));
    if (!before) throw new Fault(notUnderstood(list.query.line));
    const kept = before.filter((other) => keyOf(list, other) !== key.toUpperCase());
    if (!entry && kept.length === before.length) throw badInput(`The radio has no ${list.noun} ${key}.`);
    const entries = textOf(list, entry ? [...kept, entry] : kept);
    const known = await readInterlocked(call.wire, radio);
    const conflict = conflictsIn({ [list.id]: { entries } }, known, mesh.joined, radio.twoCells)[list.id];
    if (conflict) throw badInput(conflict);
    for (const line of changeLines(list, parse(list, entries), before)) await call.wire.ask(line);
    return readBack(call, list.query, {
      shows(data) {
        const now = entriesOf(list, data);
        return now !== undefined && textOf(list, now) === entries;
      },
      done: `${entry ? 'Added' : 'Removed'} the ${list.noun} ${key}.`,
      ...NOT_TAKEN,
    });
  }

  const actions: Record<string, ActionHandler> = { 'filters/add': addFilter, 'filters/clear': clearFilters };
  for (const list of LISTS) {
    actions[`${list.id}/remove`] = (call) => replace(call, list, call.subject ?? '');
    actions[`${list.id}/add`] = (call) => {
      const { values } = call;
      // 1430.0 is read back as 1430.
      const entry = values.frequencyMhz ? { ...values, frequencyMhz: String(Number(values.frequencyMhz)) } : values;
      return replace(call, list, keyOf(list, entry), entry);
    };
  }
  return {
    polls: [...LISTS.map((list) => pollOf(`settings/${list.screen}`, list.query)), pollOf(FILTERS_PANEL, FILTERS)],
    actions,
    view: () => ({
      actions: ACTIONS,
      tables: [...LISTS.map((list) => listTable(list, radio.replies)), filtersTable(radio.replies)],
    }),
  };
}
