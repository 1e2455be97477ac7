import { param, text } from '#shared/catalog/values';
import type { Reader } from '../../kit/reader';
import type { SettingEntry } from '../../kit/settings';
import { get } from '../catalog';
import { formOf, paramOf, set } from '../catalog/writes';
import { ifFitted, ifUnderstood, isMaster, type Place, plain, type Topic, textOf } from './entries';
import { accountsOf, needed, nodesOf } from './lists';

/** Muting comes before every other change, and going on air after. */
const MUTE_RANK = 9;
const DIRECTIONS = { ATD: 'Downlink', ATU: 'Uplink' } as const;

const place = (group: string, screen = 'site'): Place => ({ screen, group });

const tag = plain('TAG', 'Tag', place('Identity'), {
  params: [paramOf('SET TAG', 'tag', { label: 'Tag', optional: true })],
  restore: 'on-request',
  read: (reader) => reader.read(get('TAG')),
  lines(values, _before, group) {
    const line = set('TAG', { tag: values.tag });
    return group.LTG?.locked === '1' ? [set('LTG', { locked: 0 }), line, set('LTG', { locked: 1 })] : [line];
  },
});

/** One value for a repeater, and one for each rack of a master. Other layouts are the model's own, and unknown here. */
async function attenuation(reader: Reader, name: keyof typeof DIRECTIONS, byRack: boolean): Promise<SettingEntry[]> {
  const query = get(name);
  const levels = (await ifUnderstood(reader, query))?.attenuationDb ?? [];
  if (levels.length !== (byRack ? 4 : 1)) return [];
  const { params, consequence } = formOf(`SET ${name}`, byRack ? 'rack' : 'attenuationDb');
  const entryAt = (at: number): SettingEntry => ({
    id: byRack ? `${name} ${at + 1}` : name,
    ...place('Attenuation'),
    label: byRack ? `${DIRECTIONS[name]}, rack ${at + 1}` : DIRECTIONS[name],
    params: params.slice(-1),
    restore: 'always',
    consequence,
    read: async (now) => ({ attenuationDb: String(needed(query, (await now.read(query)).attenuationDb[at])) }),
    lines: ({ attenuationDb }) => [set(name, byRack ? { rack: at + 1, attenuationDb } : { attenuationDb })],
    // Gain is taken away before any is added.
    rank: (values, before) => (Number(values.attenuationDb) > Number(before?.attenuationDb) ? 0 : 1),
  });
  return levels.flatMap((level, at) => (level === null ? [] : entryAt(at)));
}

const tagLock = plain('LTG', 'Tag lock', place('Identity'), { rank: ({ locked }) => (locked === '1' ? 0 : -1) });

/** What the sheet writes. The lock is there because writing the tag depends on it. */
export async function nameAndAttenuation(reader: Reader, byRack: boolean): Promise<SettingEntry[]> {
  return [tag, tagLock, ...(await attenuation(reader, 'ATD', byRack)), ...(await attenuation(reader, 'ATU', byRack))];
}

/** A list that is kept for comparing. Its screen changes it through actions, and a restore leaves it alone. */
function listed(id: string, label: string, screen: string, read: (reader: Reader) => Promise<string[]>): SettingEntry {
  return {
    id,
    ...place(label, screen),
    label,
    params: [param('list', label, text(), { optional: true })],
    restore: 'never',
    backupOnly: true,
    read: async (reader) => ({ list: (await read(reader)).join(', ') }),
    lines: () => [],
  };
}

const accounts = listed('accounts', 'Accounts', 'users', async (reader) =>
  (await accountsOf(reader)).map(({ user, access }) => `${user} ${access}`),
);

const nodeList = listed('nodes', 'Node list', 'nodes', async (reader) => {
  const found: string[] = [];
  for (const [at, { serial }] of (await nodesOf(reader)).entries()) {
    // What follows the last quoted version is where the node is fed from.
    found.push(serial + (await textOf(reader, get('NIN', { args: [at + 1] }))).replace(/^.*"/, ''));
  }
  return found;
});

export const site: Topic = async (reader) => {
  const master = await isMaster(reader);
  const hasGps = (await ifFitted(reader, get('GPS SUPPORT')))?.supported;
  const mute = (await ifFitted(reader, get('RMM')))?.mute;
  const detection = place('Detection', 'nodes');
  const ofMaster = [
    plain('NODE DETECT', 'Look for nodes', detection),
    plain('NODE AUTOADD', 'Add by itself', detection),
    nodeList,
  ];
  // Mute says what the person on site is doing now, so a restore must not undo it.
  const muting = plain('RMM', 'RF mute', place('RF'), {
    restore: 'never',
    rank: (values) => (values.mute === '1' ? -MUTE_RANK : MUTE_RANK),
  });
  return [
    plain('LMT', 'Idle logout', place('Sessions', 'users')),
    accounts,
    ...(master ? ofMaster : []),
    tag,
    tagLock,
    plain('RID', 'Repeater ID', place('Identity'), { restore: 'never' }),
    ...(hasGps ? [plain('GPS CONFIG', 'Position in reports', place('GPS'))] : []),
    ...(mute === '0' || mute === '1' ? [muting] : []),
    ...(await attenuation(reader, 'ATD', master)),
    ...(await attenuation(reader, 'ATU', master)),
  ];
};
