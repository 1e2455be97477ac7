// The FWU, FWF and PKG events (15.14, 18.6) that a controller has logged since some moment.
import type { AlarmRecord } from '../catalog/records';
import type { Target } from './target';

const MAX_ENTRIES = 40;

/** The newest entry of the log at that moment. Null for an empty log, undefined where it could not be read. */
export type Bookmark = AlarmRecord | null | undefined;

/** Newest first. The manual disagrees with itself on which end that is, so both are looked at. */
async function* entriesOf(target: Target): AsyncGenerator<AlarmRecord | null> {
  const count = (await target.read('LLN'))?.count;
  if (count === 0) yield null;
  if (!count) return;
  const entry = async (number: number): Promise<AlarmRecord | undefined> =>
    (await target.read('LIT', number))?.item ?? undefined;
  const [first, last] = [await entry(1), await entry(count)];
  const firstIsNewest = first && last && first.event > last.event && (first.time ?? '') >= (last.time ?? '');
  for (let back = 0; back < Math.min(count, MAX_ENTRIES); back++) {
    const record = await entry(firstIsNewest ? back + 1 : count - back);
    if (record) yield record;
    else if (back === 0) return;
  }
}

export async function bookmark(target: Target): Promise<Bookmark> {
  for await (const record of entriesOf(target)) return record;
  return undefined;
}

/** The controller's own, oldest first. A master also logs those of its nodes. */
export async function eventsSince(target: Target, mark: Bookmark): Promise<AlarmRecord[]> {
  if (mark === undefined) return [];
  const events: AlarmRecord[] = [];
  for await (const record of entriesOf(target)) {
    if (!record || (record.event === mark?.event && record.time === mark.time)) break;
    if (!record.node && ['FWU', 'FWF', 'PKG'].includes(record.code)) events.unshift(record);
  }
  return events;
}
