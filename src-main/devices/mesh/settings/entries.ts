// Every setting of the radio, in a safe order for writing: the plan before the channel, a switch before its list.
import type { Form, Values } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
import type { SettingsScreen, SettingValues } from '#shared/model/settings';
import type { Wire } from '../../../session/wire';
import { paramOf } from '../../at/slots';
import type { Part } from '../../kit/part';
import { ask, type Query, Unread } from '../../kit/query';
import { type SettingEntry, type SettingOptions, settingOf, valuesOf } from '../../kit/settings';
import { formOf, lineOf, query } from '../catalog';
import { ACCESS, ADDRESSES, CIPHER, FIXED_POWER, HOPPING, MACS, STORED_CHANNEL, WHITELISTING } from '../catalog/reads';
import { BANDS, megahertz } from '../catalog/values';
import type { Mesh } from '../mesh';
import { AWAITS_RESTART, type Radio } from '../radio';
import { changeLines, entriesOf, type List, PRESETS, parse, STATIC_ROUTES, textOf, WHITELIST } from './lists';
import { channelFault } from './plan';
import { conflictsIn, planIn, subBandsIn } from './rules';

const SCREENS: SettingsScreen[] = [
  { id: 'radio', title: 'Radio', help: 'The frequency must be one of the presets, under Bands.' },
  { id: 'bands', title: 'Bands', help: 'Presets must lie in a sub-band, and a sub-band in a band that is turned on.' },
  { id: 'access', title: 'Access', help: 'Every node of a mesh needs the same key.' },
  { id: 'routing', title: 'Routing' },
  { id: 'addresses', title: 'Addresses and ports' },
];

/** What the rules need to know, whichever setting is being changed. */
export const BAND_MAP = query('AT^DAOCNDI?');
export const SUB_BANDS = query('AT^DSONSBR?');
const INTERLOCKED: Query<unknown>[] = [BAND_MAP, SUB_BANDS, PRESETS.query, STORED_CHANNEL, WHITELISTING];
/** The manual swaps this form and the read form, and some firmware may not. */
const SETTLING = query('AT^DSONNST=?');
/** It acts at once and may cut the radio off, while the whitelist can be switched only in a mesh. */
const LATE = { rank: () => 1 };

interface Entry extends SettingEntry {
  /** As the radio last gave it. */
  latest(): Values | undefined;
}

interface Options<T> extends Omit<SettingOptions<T>, 'id' | 'screen' | 'group' | 'valuesIn'> {
  /** The part of the reply that holds the values. */
  within?(data: T): object | null | undefined;
}

function entriesFor({ replies, twoCells }: Radio): Entry[] {
  /** `place` is its screen and its group. */
  function entry<T extends object>(
    id: string,
    place: string,
    form: Form,
    read: Query<T>,
    options: Options<T> = {},
  ): Entry {
    const { within = (data) => data, ...more } = options;
    const [screen = '', group = ''] = place.split('/');
    const valuesIn = (data: T | undefined): Values | undefined => data && valuesOf(made.params, within(data));
    const awaits = form.head.slice(0, -1) in AWAITS_RESTART && { awaits: 'restartRadio' };
    const made: SettingEntry = settingOf<T>(form, read, { id, screen, group, valuesIn, ...awaits, ...more });
    return { ...made, latest: () => valuesIn(replies.value(read)) };
  }

  function listEntry<T extends object>(list: List<T>): Entry {
    const type = text({ pattern: `${list.pattern}(?: ${list.pattern})*`, expects: 'a list as a backup writes it' });
    const made: Entry = entry(list.id, `${list.screen}/${list.title}`, formOf(list.head), list.query, {
      params: [param('entries', list.title, type, { optional: true })],
      backupOnly: true,
      within(data) {
        const entries = entriesOf(list, data);
        return entries && { entries: textOf(list, entries) };
      },
      lines: (values, before = made.latest()) =>
        changeLines(list, parse(list, values.entries), parse(list, before?.entries)),
    });
    return made;
  }

  const portAddress = (id: string, port: number, label: string): Entry =>
    entry(id, 'addresses/Network', formOf('AT^NETIFCFG='), ADDRESSES, {
      label,
      restore: 'on-request',
      cutsLink: true,
      fixed: { port: String(port) },
      within: ({ ports }) => ports.find((each) => each.port === port),
    });

  const cell = twoCells ? '0' : '';
  const key = query('AT^DAPI?');
  const settling = (read: typeof SETTLING): Entry => entry('settling', 'routing/Mesh', formOf('AT^DSONNST='), read);
  const entries: Entry[] = [
    entry('bands', 'bands/Bands', formOf('AT^DAOCNDI='), BAND_MAP, twoCells ? {} : { fixed: { secondBands: '' } }),
    entry('subBands', 'bands/Bands', formOf('AT^DSONSBR='), SUB_BANDS, {
      label: 'Sub-bands',
      help: 'Leave both ends empty for a band that is not used.',
      params: BANDS.flatMap((band) =>
        ['from', 'to'].map((end) => ({
          ...paramOf(megahertz(end + band.number, `${band.label}, ${end}`, band)),
          optional: true,
        })),
      ),
      within({ subBands }) {
        const known = subBands.every(
          ({ band, fromMhz, toMhz }) => BANDS.some(({ number }) => number === band) && fromMhz && toMhz,
        );
        const ends = subBands.map(({ band, fromMhz, toMhz }) => ({ [`from${band}`]: fromMhz, [`to${band}`]: toMhz }));
        return known ? Object.assign({}, ...ends) : undefined;
      },
      lines(values) {
        const [first, second] = subBandsIn(values);
        return [
          lineOf('AT^DSONSBR=', { ...first, band2: second?.band, fromMhz2: second?.fromMhz, toMhz2: second?.toMhz }),
        ];
      },
    }),
    listEntry(PRESETS),
    entry('channel', 'radio/Channel', formOf('AT^DRPS='), STORED_CHANNEL, {
      label: 'Stored channel',
      fixed: { cell },
      // Where the present plan allows the new channel it goes first, so that the plan never excludes the stored one.
      rank: ({ frequencyMhz, bandwidth }) =>
        channelFault(planIn(latestOf(entries)), Number(frequencyMhz), Number(bandwidth)) ? 0 : -1,
    }),
    entry('secondChannel', 'radio/Channel', formOf('AT^DRPS='), STORED_CHANNEL, {
      label: 'Second cell',
      fixed: { cell: '1' },
      within: ({ secondCell }) => secondCell,
    }),
    entry('hopping', 'radio/Channel', formOf('AT^DFHC='), HOPPING, LATE),
    entry('measured', 'radio/Channel', formOf('AT^DSONMOC='), query('AT^DSONMOC?')),
    entry('fixedPower', 'radio/Power', formOf('AT^DSONSFTP='), FIXED_POWER, {
      ...LATE,
      fixed: { cell },
      help: 'In place of power control.',
      // The cell goes with a power, and not without one.
      lines: (values) => [lineOf('AT^DSONSFTP=', { ...values, cell: values.powerDbm && cell })],
    }),
    entry('mimo', 'radio/Power', formOf('AT^DSONSCAP='), query('AT^DSONSCAP?'), { fixed: { scope: '0' } }),
    entry('key', 'access/Encryption', formOf('AT^DAPI='), key, {
      restore: 'never',
      writeOnly: true,
      within: () => undefined,
      read: () => Promise.reject(new Unread({ kind: 'write-only', message: 'Key is never shown.' }, key)),
    }),
    entry('cipher', 'access/Encryption', formOf('AT^DCIAC='), CIPHER),
    entry('whitelist', 'access/Whitelist', formOf('AT^DSONMWLS='), WHITELISTING, {
      help: 'Every node must be set alike.',
    }),
    listEntry(WHITELIST),
    entry('size', 'routing/Mesh', formOf('AT^DSONSMFL='), query('AT^DSONSMFL?')),
    entry('mobility', 'routing/Mesh', formOf('AT^DSONSNA='), query('AT^DSONSNA?'), {
      help: 'Fixed nodes carry the routes of the mesh.',
    }),
    entry('merging', 'routing/Mesh', formOf('AT^DSONNMF='), query('AT^DSONNMF?')),
    {
      ...settling(SETTLING),
      read: (reader) =>
        settling(SETTLING)
          .read(reader, true)
          .catch(() => settling(query('AT^DSONNST?')).read(reader, true)),
    },
    listEntry(STATIC_ROUTES),
    entry('radioLog', 'addresses/Logs', formOf('AT^ELFUN='), query('AT^ELFUN?')),
    entry('processorLog', 'addresses/Logs', formOf('AT^APLFUN='), query('AT^APLFUN?')),
    entry('serialDestination', 'addresses/Serial port', formOf('AT^DSONSDA='), query('AT^DSONSDA?'), {
      restore: 'on-request',
    }),
    entry('baud', 'addresses/Serial port', formOf('AT^DUBR='), query('AT^DUBR?'), {
      restore: 'on-request',
      cutsLink: true,
    }),
    entry('mac', 'addresses/Network', formOf('AT^MACCFG='), MACS, {
      label: 'MAC address',
      help: 'After a return to the factory address, switch the power off and on.',
      restore: 'never',
      within: ({ macs }) => (macs.at(-1)?.source === 0 ? { source: 0 } : macs.at(-1)),
    }),
    portAddress('usbAddress', 0, 'USB port'),
    portAddress('ethernetAddress', 1, 'Ethernet port'),
  ];
  return entries.filter(({ id }) => twoCells || id !== 'secondChannel');
}

function latestOf(entries: Entry[]): SettingValues {
  const known = entries.map(({ id, latest }) => ({ id, values: latest() }));
  return Object.fromEntries(known.flatMap(({ id, values }) => (values ? [[id, values]] : [])));
}

/** Every setting as the radio last gave it. */
export const latestSettings = (radio: Radio): SettingValues => latestOf(entriesFor(radio));

export async function readInterlocked(wire: Wire, radio: Radio): Promise<SettingValues> {
  for (const each of INTERLOCKED) await ask(wire, each);
  return latestSettings(radio);
}

export function settingsPart(radio: Radio, mesh: Mesh): Part {
  return {
    screens: SCREENS,
    async settings(reader) {
      for (const each of [...INTERLOCKED, ACCESS, ADDRESSES]) {
        await reader.reading(each);
        reader.forget(each);
      }
      const entries = entriesFor(radio);
      // Some radios list only the port that they use.
      const absent = entries.filter(({ id, latest }) => id.endsWith('Address') && !latest());
      return entries.filter((each) => absent.length > 1 || each !== absent[0]).map(({ latest: _, ...each }) => each);
    },
    conflicts: (wanted) => conflictsIn(wanted, latestSettings(radio), mesh.joined, radio.twoCells),
  };
}
