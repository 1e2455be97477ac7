// What the topics of the settings table share.
import type { Values } from '#shared/catalog/types';
import { fromWire } from '#shared/catalog/values';
import type { Setting } from '#shared/model/settings';
import { isRefusal } from '#shared/problem';
import type { Query } from '../../kit/query';
import type { Reader } from '../../kit/reader';
import { type SettingEntry, settingOf } from '../../kit/settings';
import { axellCatalog, get, type Name } from '../catalog';
import { formOf, type Settable } from '../catalog/writes';

/** The settings of one topic that a unit has. */
export type Topic = (reader: Reader) => Promise<SettingEntry[]>;
export type Place = Pick<Setting, 'screen' | 'group'>;
export type Attribute = Settable & Name;

/** An attribute whose SET takes the words that its GET gives. The catalog says all but its label. */
export function plain(name: Attribute, label: string, place: Place, more: Partial<SettingEntry> = {}): SettingEntry {
  const command = axellCatalog.commands.find((one) => one.name === name);
  const form = formOf(`SET ${name}`);
  const { params = form.params } = more;
  const valuesIn = (_data: unknown, raw: string): Values => {
    const words = params.length > 1 ? raw.trim().split(/\s+/) : [raw.trim()];
    return Object.fromEntries(params.map((it, at) => [it.name, fromWire(it, words[at] ?? '').replace(/^-$/, '')]));
  };
  return settingOf({ ...form, params }, get(name), {
    id: name,
    ...place,
    label,
    help: command?.summary,
    restore: params.some(({ secret }) => secret) ? 'never' : 'always',
    valuesIn,
    ...(!command?.forms.some(({ verb }) => verb === 'read') && { writeOnly: true, read: async () => ({}) }),
    ...more,
  });
}

/** Undefined where the unit refuses it. Any other failure throws: what is not understood must not pass for absent. */
export async function ifFitted<T>(reader: Reader, query: Query<T>): Promise<T | undefined> {
  const { problem } = await reader.reading(query);
  if (isRefusal(problem)) return undefined;
  if (problem?.kind === 'garbled') reader.forget(query);
  return reader.read(query);
}

/** As `ifFitted`, for a reply whose layout differs between models. */
export async function ifUnderstood<T>(reader: Reader, query: Query<T>): Promise<T | undefined> {
  return (await reader.reading(query)).problem?.kind === 'garbled' ? undefined : ifFitted(reader, query);
}

/** The reply as it stands, once it is known to be well formed. */
export async function textOf(reader: Reader, query: Query<unknown>): Promise<string> {
  await reader.read(query);
  return (await reader.reading(query)).raw.trim();
}

export const isMaster = async (reader: Reader): Promise<boolean> =>
  (await ifFitted(reader, get('SNI')))?.role === 'master';

/** `line`, if any of those values differs. It is spelt only then: what the device already holds is not ours to judge. */
export function ifChanged(values: Values, before: Values | undefined) {
  return (names: string[], line: () => string): string[] =>
    names.some((name) => values[name] !== before?.[name]) ? [line()] : [];
}
