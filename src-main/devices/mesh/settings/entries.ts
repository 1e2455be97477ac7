// Every setting of the radio, in a safe order for writing: the plan before the channel, a switch before its list.
import { compose } from '#shared/catalog/lines';
import type { Param, Values } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
import type { Data } from '#shared/exchange';
import type { Setting, SettingsScreen } from '#shared/model/settings';
import { paramOf } from '../../at/slots';
import { setForm } from '../catalog';
import { BANDS, megahertz } from '../catalog/values';
import { macOf } from '../overview';
import { AWAITS_RESTART } from '../radio';
import { changeLines, entriesOf, type List, PRESETS, parse, STATIC_ROUTES, textOf, WHITELIST } from './lists';
import type { SubBand } from './plan';

export const SCREENS: SettingsScreen[] = [
  { id: 'radio', title: 'Radio', help: 'The frequency must be one of the presets, under Bands.' },
  { id: 'bands', title: 'Bands', help: 'Presets must lie in a sub-band, and a sub-band in a band that is turned on.' },
  { id: 'access', title: 'Access', help: 'Every node of a mesh needs the same key.' },
  { id: 'routing', title: 'Routing' },
  { id: 'addresses', title: 'Addresses and ports' },
];

export interface Entry {
  setting: Setting;
  /** Tried in turn, until one is understood. */
  reads: string[];
  /** Undefined for an answer that is not understood. */
  valuesIn(data: Data): Values | undefined;
  lines(values: Values, before: Values | undefined): string[];
}

interface Options extends Partial<Setting> {
  /** Values that the person does not choose. */
  fixed?: Values;
  reads?: string[];
  /** The part of the answer that holds the values. */
  within?(data: Data): unknown;
}

function valuesOf(params: Param[], data: unknown): Values | undefined {
  const given = ({ name }: Param): string => String((data as Data | undefined)?.[name] ?? '');
  if (!data || params.some((each) => !each.optional && given(each) === '')) return undefined;
  return Object.fromEntries(params.map((each) => [each.name, given(each)]));
}

/** `place` is its screen and its group. */
function entry(id: string, command: string, place: string, options: Options = {}): Entry {
  const { fixed = {}, reads = [`AT${command}?`], within = (data) => data, ...more } = options;
  const [screen = '', group = ''] = place.split('/');
  const form = setForm(command);
  const params = more.params ?? form.params.filter(({ name }) => !(name in fixed));
  const setting: Setting = {
    id,
    screen,
    group,
    label: params[0]?.label ?? id,
    params,
    restore: 'always',
    ...(form.consequence && { consequence: form.consequence }),
    ...(command in AWAITS_RESTART && { awaits: 'restartRadio' }),
    ...more,
  };
  return {
    setting,
    reads,
    valuesIn: (data) => valuesOf(params, within(data)),
    lines: (values) => [compose(form, { ...values, ...fixed })],
  };
}

function listEntry(list: List): Entry {
  const type = text({ pattern: `${list.pattern}(?: ${list.pattern})*`, expects: 'a list as a backup writes it' });
  const params = [param('entries', list.title, type, { optional: true })];
  return {
    ...entry(list.id, list.command, `${list.screen}/${list.title}`, { params, backupOnly: true, reads: [list.read] }),
    valuesIn(data) {
      const entries = entriesOf(list, data);
      return entries && { entries: textOf(list, entries) };
    },
    lines: (values, before) => changeLines(list, parse(list, values.entries), parse(list, before?.entries)),
  };
}

export function subBandsIn(values: Values): SubBand[] {
  return BANDS.filter(({ number }) => values[`from${number}`] || values[`to${number}`]).map(({ number }) => ({
    band: number,
    fromMhz: Number(values[`from${number}`] || Number.NaN),
    toMhz: Number(values[`to${number}`] || Number.NaN),
  }));
}

const subBands: Entry = {
  ...entry('subBands', '^DSONSBR', 'bands/Bands', {
    label: 'Sub-bands',
    help: 'Leave both ends empty for a band that is not used.',
    params: BANDS.flatMap(({ number, label, fromMhz, toMhz }) =>
      ['from', 'to'].map((end) => ({
        ...paramOf(megahertz(end + number, `${label}, ${end}`, fromMhz, toMhz)),
        optional: true,
      })),
    ),
    within: ({ subBands }) => {
      const given = subBands as SubBand[];
      const known = ({ band, fromMhz, toMhz }: SubBand): boolean =>
        BANDS.some(({ number }) => number === band) && fromMhz !== null && toMhz !== null;
      const ends = given.flatMap(({ band, fromMhz, toMhz }) => [
        [`from${band}`, fromMhz],
        [`to${band}`, toMhz],
      ]);
      return given.length > 0 && given.every(known) && Object.fromEntries(ends);
    },
  }),
  lines(values) {
    const given = subBandsIn(values).flatMap((subBand, at) =>
      Object.entries(subBand).map(([name, value]) => [at === 0 ? name : `${name}2`, String(value)]),
    );
    return [compose(setForm('^DSONSBR'), Object.fromEntries(given))];
  },
};

/** The cell goes with a power, and not without one. */
function fixedPower(cell: string): Entry {
  const made = entry('fixedPower', '^DSONSFTP', 'radio/Power', { fixed: { cell }, help: 'In place of power control.' });
  return {
    ...made,
    lines: (values) => (values.powerDbm ? made.lines(values, undefined) : [compose(setForm('^DSONSFTP'), values)]),
  };
}

const macAddress = entry('mac', '^MACCFG', 'addresses/Network', {
  label: 'MAC address',
  help: 'After a return to the factory address, switch the power off and on.',
  restore: 'never',
  within: (data) => (macOf(data)?.source === 0 ? { source: 0 } : macOf(data)),
});

function portAddress(id: string, port: number, label: string): Entry {
  return entry(id, '^NETIFCFG', 'addresses/Network', {
    label,
    restore: 'on-request',
    cutsLink: true,
    fixed: { port: String(port) },
    within: ({ ports }) => (ports as Data[]).find((each) => each.port === port),
  });
}

export function entriesFor(twoCells: boolean): Entry[] {
  const cell = twoCells ? '0' : '';
  const secondChannel = { label: 'Second cell', fixed: { cell: '1' }, within: (data: Data) => data.secondCell };
  return [
    entry('bands', '^DAOCNDI', 'bands/Bands', twoCells ? {} : { fixed: { secondBands: '' } }),
    subBands,
    listEntry(PRESETS),
    entry('channel', '^DRPS', 'radio/Channel', { label: 'Stored channel', fixed: { cell } }),
    ...(twoCells ? [entry('secondChannel', '^DRPS', 'radio/Channel', secondChannel)] : []),
    entry('hopping', '^DFHC', 'radio/Channel'),
    entry('measured', '^DSONMOC', 'radio/Channel'),
    fixedPower(cell),
    entry('mimo', '^DSONSCAP', 'radio/Power', { fixed: { scope: '0' } }),
    entry('key', '^DAPI', 'access/Encryption', { restore: 'never', writeOnly: true }),
    entry('cipher', '^DCIAC', 'access/Encryption'),
    entry('whitelist', '^DSONMWLS', 'access/Whitelist', { help: 'Every node must be set alike.' }),
    listEntry(WHITELIST),
    entry('size', '^DSONSMFL', 'routing/Mesh'),
    entry('mobility', '^DSONSNA', 'routing/Mesh', { help: 'Fixed nodes carry the routes of the mesh.' }),
    entry('merging', '^DSONNMF', 'routing/Mesh'),
    entry('settling', '^DSONNST', 'routing/Mesh', { reads: ['AT^DSONNST=?', 'AT^DSONNST?'] }),
    listEntry(STATIC_ROUTES),
    entry('radioLog', '^ELFUN', 'addresses/Logs'),
    entry('processorLog', '^APLFUN', 'addresses/Logs'),
    entry('serialDestination', '^DSONSDA', 'addresses/Serial port', { restore: 'on-request' }),
    entry('baud', '^DUBR', 'addresses/Serial port', { restore: 'on-request', cutsLink: true }),
    macAddress,
    portAddress('usbAddress', 0, 'USB port'),
    portAddress('ethernetAddress', 1, 'Ethernet port'),
  ];
}
