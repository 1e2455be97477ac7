// Lists that are read item by item. Each is whole, or throws `Unread`: a gap must not pass for an absence.
import { notUnderstood, type Query, Unread } from '../../kit/query';
import type { Reader } from '../../kit/reader';
import { get, type Name, type ReplyOf } from '../catalog';

/** A garbled count must not keep the line busy for long. */
export const MOST_ITEMS = 200;

type Listed<N extends Name> = Promise<ReplyOf<N> extends { item: infer Item } ? NonNullable<Item>[] : never>;

/** A value of the reply to `query` that the work cannot go on without. */
export function needed<T>(query: Query<unknown>, value: T | null | undefined): T {
  if (value === null || value === undefined) throw new Unread(notUnderstood(query.line), query);
  return value;
}

async function itemsOf<T>(
  reader: Reader,
  counter: Query<{ count: number | null }>,
  itemAt: (number: number) => Query<{ item: T | null }>,
  unlisted = 0,
): Promise<T[]> {
  const { count } = await reader.read(counter);
  const length = needed(counter, count !== null && count >= unlisted && count <= MOST_ITEMS ? count : null) - unlisted;
  const items: T[] = [];
  for (let number = 1; number <= length; number++) {
    items.push(needed(itemAt(number), (await reader.read(itemAt(number))).item));
  }
  return items;
}

/** Without the master, which the count includes (11.4.5). */
export const nodesOf = (reader: Reader): Listed<'NIN'> =>
  itemsOf(reader, get('NON'), (number) => get('NIN', { args: [number] }), 1);

export const accountsOf = (reader: Reader): Listed<'UAI'> =>
  itemsOf(reader, get('UAC'), (number) => get('UAI', { args: [number] }));

export const hardwareOf = (reader: Reader): Listed<'HDI'> =>
  itemsOf(reader, get('HDC'), (number) => get('HDI', { args: [number] }));

export const modulesOf = (reader: Reader): Listed<'DDI'> =>
  itemsOf(reader, get('ADC'), (number) => get('DDI', { args: [number] }));
