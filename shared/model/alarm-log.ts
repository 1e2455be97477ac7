import type { Alarm } from './site';

/** The log as the device keeps it, from entries that arrived in any order, some of them twice. */
export function oldestFirst(entries: readonly Alarm[]): Alarm[] {
  const latest = [...new Map(entries.map((entry) => [entry.key, entry])).values()];
  const byPlace = (one: Alarm, other: Alarm): number => (one.sequence ?? 0) - (other.sequence ?? 0);
  const byTime = (one: Alarm, other: Alarm): number => {
    const [a, b] = [one.time ?? '', other.time ?? ''];
    return a < b ? -1 : a > b ? 1 : (one.event ?? 0) - (other.event ?? 0);
  };
  return latest.sort(latest.every(({ sequence }) => sequence !== undefined) ? byPlace : byTime);
}
