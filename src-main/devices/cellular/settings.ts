// Settings whose read form answers with what their set form takes, as most AT commands do.
import { compose } from '#shared/catalog/lines';
import type { Data } from '#shared/exchange';
import { type Query, Unread } from '../kit/query';
import type { Reader } from '../kit/reader';
import { type SettingEntry, type SettingOptions, settingOf } from '../kit/settings';
import { type Modem, SIM } from './modem';
import { spelledOut } from './spelling';

export interface Placing<T> extends SettingOptions<T> {
  /** The parameters to keep, where not all of them. */
  only?: string[];
}

/** The setting that `query` reads, with its strings in the modem's character set. None if the family lacks it. */
export function settingFor<T extends object>(modem: Modem, query: Query<T>, placing: Placing<T>): SettingEntry[] {
  const [form] = modem.book.forms(`${query.name}=`);
  if (!form || !modem.lists(query)) return [];
  const { only, ...options } = placing;
  const params = only && form.params.filter(({ name }) => only.includes(name));
  const entry = settingOf(form, query, { ...(params && { params }), ...options });
  return [{ ...entry, lines: (...change) => spelledOut(modem, entry.lines(...change)) }];
}

/** One row of a command whose first value picks it: a socket, an accessory. Its id is `id/key`. */
export function rowSettingFor<T extends Record<string, Data[]>>(
  modem: Modem,
  query: Query<T>,
  key: number,
  placing: Placing<T>,
): SettingEntry[] {
  const [form] = modem.book.forms(`${query.name}=`);
  const [picks, ...params] = form?.params ?? [];
  if (!form || !picks) return [];
  return settingFor(modem, query, {
    params,
    row: true,
    valuesIn(data) {
      const row = Object.values(data)[0]?.find((each) => each[picks.name] === key);
      return Object.fromEntries(params.map(({ name, secret }) => [name, secret ? '' : String(row?.[name] ?? '')]));
    },
    lines: (values) => [compose(form, { ...values, [picks.name]: String(key) })],
    ...placing,
    id: `${placing.id}/${key}`,
  });
}

/** A part's `settings`, less those that this unit lacks. Without a SIM a bare ERROR does not show that it does. */
export function whereFitted(modem: Modem, ...groups: SettingEntry[][]): (reader: Reader) => Promise<SettingEntry[]> {
  return async (reader) => {
    const fitted: SettingEntry[] = [];
    for (const entry of groups.flat()) {
      const lacks = await entry.read(reader, false).then(
        () => false,
        (error: unknown) => error instanceof Unread && modem.language.lacks(error.problem),
      );
      if (!lacks || (await reader.reading(SIM)).data?.code !== 'READY') fitted.push(entry);
    }
    return fitted;
  };
}
