// Presets, the whitelist and static routes. Each is edited as a table, and backed up as one line of text.
import type { Param, Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import type { Table } from '#shared/model/site';
import { paramOf } from '../../at/slots';
import type { Query } from '../../kit/query';
import { lineOf, query } from '../catalog';
import { ROUTES } from '../catalog/reads';
import { ROUTE } from '../catalog/traffic';
import { BANDWIDTHS_MHZ, frequency, MAC_PATTERN, mac } from '../catalog/values';
import { bandwidthsText } from './plan';

export interface List<T = unknown> {
  /** Of its setting and its table. */
  id: string;
  screen: string;
  title: string;
  /** "preset". */
  noun: string;
  /** The command that adds with 0 and removes with 1. */
  head: 'AT^DSONPFCFG=' | 'AT^DSONMWLM=' | 'AT^DSONRICFG=';
  query: Query<T>;
  /** Of one entry. The first is its key. */
  params: Param[];
  /** Of one entry in a backup, where its values stand between slashes. */
  pattern: string;
  columns: Table['columns'];
  empty: string;
  /** What removing an entry costs. */
  consequence: string;
  capacity?: number;
  entriesIn(data: T): Values[] | undefined;
  cells?(entry: Values): Values;
}

const listOf = <T>(list: List<T>): List<T> => list;

const bandwidths = param(
  'bandwidths',
  'Bandwidths',
  choice({
    47: 'All',
    ...Object.fromEntries(Object.entries(BANDWIDTHS_MHZ).map(([code, mhz]) => [1 << Number(code), `${mhz} MHz only`])),
  }),
  { initial: '47' },
);

export const PRESETS = listOf({
  id: 'presets',
  screen: 'bands',
  title: 'Presets',
  noun: 'preset',
  head: 'AT^DSONPFCFG=',
  query: query('AT^DSONPFCFG?'),
  params: [paramOf(frequency), bandwidths],
  pattern: '\\d{3,4}(?:\\.\\d)?/\\d{1,2}',
  columns: [
    { id: 'frequencyMhz', label: 'Frequency (MHz)' },
    { id: 'bandwidths', label: 'Bandwidths' },
  ],
  empty: 'The radio has no presets.',
  consequence: 'After its next restart the radio no longer looks for a mesh on that frequency.',
  entriesIn: ({ count, presets }) => {
    const entries = presets.map((each) => ({
      frequencyMhz: String(each.frequencyMhz),
      bandwidths: String(each.bandwidths),
    }));
    return entries.length === count ? entries : undefined;
  },
  cells: (entry) => ({ ...entry, bandwidths: bandwidthsText(Number(entry.bandwidths)) }),
});

export const WHITELIST = listOf({
  id: 'whitelistEntries',
  screen: 'access',
  title: 'Addresses on the whitelist',
  noun: 'address',
  head: 'AT^DSONMWLM=',
  query: query('AT^DSONMWLM?'),
  params: [paramOf(mac)],
  pattern: MAC_PATTERN,
  columns: [{ id: 'mac', label: 'MAC address' }],
  empty: 'The whitelist is empty.',
  consequence: 'That node is shut out at once.',
  capacity: 32,
  entriesIn: ({ addresses }) => addresses.map((address) => ({ mac: String(address) })),
});

export const STATIC_ROUTES = listOf({
  id: 'staticRoutes',
  screen: 'routing',
  title: 'Static routes',
  noun: 'route',
  head: 'AT^DSONRICFG=',
  query: ROUTES,
  params: ROUTE.map(paramOf),
  pattern: '[0-9A-Fa-f]{7}/[0-9A-Fa-f]{7}',
  columns: ROUTE.map(({ name, label }) => ({ id: name, label })),
  empty: 'Every route is learned.',
  consequence: 'Traffic for that node takes a learned route, or stops.',
  entriesIn: ({ routes }) =>
    routes.flatMap(({ kind, destination, nextHop }) =>
      kind === 1 ? [{ destination: String(destination), nextHop: String(nextHop) }] : [],
    ),
});

export const LISTS: List[] = [PRESETS, WHITELIST, STATIC_ROUTES];

export const keyOf = (list: List, entry: Values): string => entry[list.params[0]?.name ?? ''] ?? '';

/** Undefined unless every entry was understood: a list with a gap would be restored with that gap. */
export function entriesOf<T>(list: List<T>, data: T | undefined): Values[] | undefined {
  const entries = data === undefined ? undefined : list.entriesIn(data);
  return entries?.every((entry) => new RegExp(`^${list.pattern}$`).test(textOf(list, [entry]))) ? entries : undefined;
}

/** In one order, so that equal lists make equal text. */
export function textOf(list: List, entries: Values[]): string {
  const texts = entries.map((entry) => list.params.map(({ name }) => entry[name]).join('/'));
  return texts
    .map((text) => text.toUpperCase())
    .sort()
    .join(' ');
}

export function parse(list: List, text = ''): Values[] {
  const entries = text.toUpperCase().split(' ').filter(Boolean);
  return entries.map((entry) =>
    Object.fromEntries(list.params.map(({ name }, at) => [name, entry.split('/')[at] ?? ''])),
  );
}

/** New entries go in before old ones come out, so that the radio is never left with none. */
export function changeLines(list: List, wanted: Values[], before: Values[]): string[] {
  const lacks = (entries: Values[], entry: Values): boolean =>
    !entries.some((other) => textOf(list, [other]) === textOf(list, [entry]));
  const add = wanted
    .filter((entry) => lacks(before, entry))
    .map((entry) => lineOf(list.head, { ...entry, operation: 0 }));
  const remove = before
    .filter((entry) => !wanted.some((other) => keyOf(list, other) === keyOf(list, entry)))
    .map((entry) => lineOf(list.head, { operation: 1, [list.params[0]?.name ?? '']: keyOf(list, entry) }));
  const room = Math.max(0, before.length + add.length - (list.capacity ?? Infinity));
  return [...remove.slice(0, room), ...add, ...remove.slice(room)];
}
