// Presets, the whitelist and static routes. Each is edited as a table, and backed up as one line of text.
import { compose } from '#shared/catalog/lines';
import type { Param, Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import type { Data } from '#shared/exchange';
import type { Table } from '#shared/model/site';
import { paramOf } from '../../at/slots';
import { setForm } from '../catalog';
import { ROUTE } from '../catalog/traffic';
import { BANDWIDTHS_MHZ, frequency, MAC_PATTERN, mac } from '../catalog/values';
import type { Route } from '../mesh';
import { bandwidthsText, type Preset } from './plan';

export interface List {
  /** Of its setting and its table. */
  id: string;
  screen: string;
  title: string;
  /** "preset". */
  noun: string;
  /** The command that adds with 0 and removes with 1. */
  command: string;
  read: string;
  /** Of one entry. The first is its key. */
  params: Param[];
  /** Of one entry in a backup, where its values stand between slashes. */
  pattern: string;
  columns: Table['columns'];
  empty: string;
  /** What removing an entry costs. */
  consequence: string;
  capacity?: number;
  entriesIn(data: Data): Values[] | undefined;
  cells?(entry: Values): Values;
}

const bandwidths = param(
  'bandwidths',
  'Bandwidths',
  choice({
    47: 'All',
    ...Object.fromEntries(Object.entries(BANDWIDTHS_MHZ).map(([code, mhz]) => [1 << Number(code), `${mhz} MHz only`])),
  }),
  { initial: '47' },
);

export const PRESETS: List = {
  id: 'presets',
  screen: 'bands',
  title: 'Presets',
  noun: 'preset',
  command: '^DSONPFCFG',
  read: 'AT^DSONPFCFG?',
  params: [paramOf(frequency), bandwidths],
  pattern: '\\d{3,4}(?:\\.\\d)?/\\d{1,2}',
  columns: [
    { id: 'frequencyMhz', label: 'Frequency (MHz)' },
    { id: 'bandwidths', label: 'Bandwidths' },
  ],
  empty: 'The radio has no presets.',
  consequence: 'After its next restart the radio no longer looks for a mesh on that frequency.',
  entriesIn: ({ count, presets }) => {
    const entries = (presets as Preset[]).map((each) => ({
      frequencyMhz: String(each.frequencyMhz),
      bandwidths: String(each.bandwidths),
    }));
    return entries.length === count ? entries : undefined;
  },
  cells: (entry) => ({ ...entry, bandwidths: bandwidthsText(Number(entry.bandwidths)) }),
};

export const WHITELIST: List = {
  id: 'whitelistEntries',
  screen: 'access',
  title: 'Addresses on the whitelist',
  noun: 'address',
  command: '^DSONMWLM',
  read: 'AT^DSONMWLM?',
  params: [paramOf(mac)],
  pattern: MAC_PATTERN,
  columns: [{ id: 'mac', label: 'MAC address' }],
  empty: 'The whitelist is empty.',
  consequence: 'That node is shut out at once.',
  capacity: 32,
  entriesIn: ({ addresses }) => (addresses as string[]).map((address) => ({ mac: address })),
};

export const STATIC_ROUTES: List = {
  id: 'staticRoutes',
  screen: 'routing',
  title: 'Static routes',
  noun: 'route',
  command: '^DSONRICFG',
  read: 'AT^DSONRIRPT=2',
  params: ROUTE.map(paramOf),
  pattern: '[0-9A-Fa-f]{7}/[0-9A-Fa-f]{7}',
  columns: ROUTE.map(({ name, label }) => ({ id: name, label })),
  empty: 'Every route is learned.',
  consequence: 'Traffic for that node takes a learned route, or stops.',
  entriesIn: ({ routes }) =>
    (routes as Route[]).flatMap(({ kind, destination, nextHop }) =>
      kind === 1 ? [{ destination: String(destination), nextHop: String(nextHop) }] : [],
    ),
};

export const LISTS: List[] = [PRESETS, WHITELIST, STATIC_ROUTES];

export const keyOf = (list: List, entry: Values): string => entry[list.params[0]?.name ?? ''] ?? '';

/** Undefined unless every entry was understood: a list with a gap would be restored with that gap. */
export function entriesOf(list: List, data: Data | null): Values[] | undefined {
  const entries = data && Object.keys(data).length > 0 ? list.entriesIn(data) : undefined;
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
    .map((entry) => compose(setForm(list.command, 0), { ...entry, operation: '0' }));
  const remove = before
    .filter((entry) => !wanted.some((other) => keyOf(list, other) === keyOf(list, entry)))
    .map((entry) =>
      compose(setForm(list.command, 1), { operation: '1', [list.params[0]?.name ?? '']: keyOf(list, entry) }),
    );
  const room = Math.max(0, before.length + add.length - (list.capacity ?? Infinity));
  return [...remove.slice(0, room), ...add, ...remove.slice(room)];
}
