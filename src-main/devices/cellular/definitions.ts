// How a data context is defined: its row of +CGDCONT, and its login. Both are read and written whole.
import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
import { bodyOf, splitValues } from '../../protocols/at/syntax';
import type { AnswerOf } from '../at/queries';
import type { Query } from '../kit/query';
import type { Reader } from '../kit/reader';
import type { SettingEntry } from '../kit/settings';
import { ask, type Modem } from './modem';
import { rowSettingFor } from './settings';

export const DEFINITIONS = ask('AT+CGDCONT?');
export const LOGINS = ask('AT+CGAUTH?');
const LOGIN_RANGES = ask('AT+CGAUTH=?');
export type Definition = AnswerOf<typeof DEFINITIONS>['contexts'][number];

export const NEW_APN = 'With a wrong APN the modem has no data service from its next connection on.';
/** While a context is up, some modems give what the network granted: the APN with this suffix, and the address. */
export const GRANTED = /\.mnc\d+\.mcc\d+\.gprs$/i;

const MAX_CONTEXTS = 32;
/** Access points for calls, emergencies and the operator's own management. */
const NOT_FOR_DATA = /^(?:vzw)?(?:ims|sos|emergency|xcap)(?:\.|$)|^vzwadmin\b/i;
const EMERGENCY_REQUESTS = [1, 4];
const FURTHER = param('further', 'Further values', text({ pattern: '[\\w",.]*', expects: 'values between commas' }), {
  optional: true,
  help: 'Those of later releases of the standard, and the maker’s own.',
});
const TEXTS = ['type', 'apn', 'address', FURTHER.name];

export const isDataApn = (apn: string | null): boolean => !NOT_FOR_DATA.test(apn ?? '');

export function carriesData({ apn, request, imsSignalling }: Definition): boolean {
  return isDataApn(apn) && !EMERGENCY_REQUESTS.includes(request ?? 0) && imsSignalling !== 1;
}

/** A flag that the modem leaves out is 0, and an address of zeros is none. An undefined context has no values. */
export function definitionIn(
  modem: Modem,
  cid: number,
  { contexts }: AnswerOf<typeof DEFINITIONS>,
  raw: string,
): Values {
  const [, ...params] = modem.form('AT+CGDCONT=').params;
  const found = contexts.find((context) => context.cid === cid);
  if (!found) return Object.fromEntries([...params, FURTHER].map(({ name }) => [name, '']));
  const rows = raw.split('\n').map((line) => splitValues(bodyOf(line)));
  const further = rows.find(([first]) => Number(first) === cid)?.slice(params.length + 1) ?? [];
  const isStatic = /[1-9A-F]/i.test(found.address ?? '') && !GRANTED.test(found.apn ?? '');
  const given = new Map(Object.entries({ ...found, address: isStatic ? found.address : '' }));
  return {
    ...Object.fromEntries(params.map(({ name }) => [name, String(given.get(name) ?? (TEXTS.includes(name) ? '' : 0))])),
    [FURTHER.name]: further.join().replace(/(?:(?:^|,)(?:0|"")?)+$/, ''),
  };
}

/** A value that is left out may keep its old one, so each is written out as far as it was or will be other than 0. */
export function definitionLine(modem: Modem, cid: number, values: Values, before: Values = {}): string {
  const form = modem.form('AT+CGDCONT=');
  const lead = compose(form, { cid: String(cid) });
  if (!values.type && !values.apn) return lead;
  // Refuses what the family's form does not take.
  compose(form, { cid: String(cid), apn: values.apn ?? '', address: values.address ?? '' });
  const inOrder = (from: Values): string[] => [
    ...form.params.slice(1).map(({ name, quoted }) => (quoted ? `"${from[name] ?? ''}"` : from[name] || '0')),
    ...(from[FURTHER.name] ? splitValues(from[FURTHER.name] ?? '') : []),
  ];
  const [wanted, present] = [inOrder({ ...values, type: values.type || 'IP' }), inOrder(before)];
  const lastSet = (row: string[]): number => row.findLastIndex((value) => !/^(?:0|"")?$/.test(value));
  const count = Math.max(1, lastSet(wanted), lastSet(present)) + 1;
  const cleared = (at: number): string => (present[at]?.startsWith('"') ? '""' : present[at] ? '0' : '');
  return [lead, ...Array.from({ length: count }, (_, at) => wanted[at] ?? cleared(at))].join();
}

function loginSetting(modem: Modem, cid: number): SettingEntry[] {
  return rowSettingFor(modem, LOGINS, cid, {
    id: 'login',
    screen: 'data',
    group: 'Logins',
    label: `Login of context ${cid}`,
    consequence: 'With a wrong login the modem has no data service from its next connection on.',
    valuesIn({ contexts }): Values {
      const { protocol, user } = contexts.find((context) => context.cid === cid) ?? {};
      // Only a login has a password for a backup to name as missing.
      return protocol ? { protocol: String(protocol), user: user ?? '', password: '' } : { protocol: '0', user: '' };
    },
    unused: { protocol: '0' },
    // A modem takes a login only for a context that is defined.
    rank: ({ protocol }) => (protocol === '0' ? -1 : 0),
  });
}

/** Every context that the modem can have. They are listed even where it refuses them, so that a backup names the gap. */
export async function contextSettings(modem: Modem, reader: Reader): Promise<SettingEntry[]> {
  const ends = (await reader.reading(ask('AT+CGDCONT=?'))).data?.cid?.match(/\d+/g)?.map(Number) ?? [1, 8];
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  const possible = Array.from({ length: Math.min(last - first + 1, MAX_CONTEXTS) }, (_, at) => first + at);
  const defined = (await reader.reading(DEFINITIONS)).data?.contexts.flatMap(({ cid }) => cid ?? []) ?? [];
  const cids = [...new Set([...defined, ...possible])].sort((a, b) => a - b);
  const spare = cids.find((cid) => cid > 0 && !defined.includes(cid));

  const contexts = cids.flatMap((cid) =>
    rowSettingFor(modem, DEFINITIONS, cid, {
      id: 'context',
      screen: 'data',
      group: 'Contexts',
      label: `Context ${cid}`,
      params: [...modem.form('AT+CGDCONT=').params.slice(1), FURTHER],
      consequence: `${NEW_APN} A context that is left empty is deleted.`,
      valuesIn: (data, raw) => definitionIn(modem, cid, data, raw),
      lines: (values, before) => [definitionLine(modem, cid, values, before)],
      unused: { type: '', apn: '' },
      // The old context goes only once the new ones are there.
      rank: ({ type, apn }) => (type || apn ? 0 : 1),
      ...(!defined.includes(cid) && cid !== spare && { backupOnly: true }),
    }),
  );
  // Some modems take a login that they will not give back.
  const lacks = async (query: Query<unknown>): Promise<boolean> => {
    const { problem } = await reader.reading(query);
    return problem !== undefined && modem.language.lacks(problem);
  };
  if (!modem.lists(LOGINS) || ((await lacks(LOGINS)) && (await lacks(LOGIN_RANGES)))) return contexts;
  const logins = cids.flatMap((cid) =>
    loginSetting(modem, cid).map((login) => (defined.includes(cid) ? login : { ...login, backupOnly: true })),
  );
  return [...contexts, ...logins];
}
