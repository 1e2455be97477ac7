// The log holds raises and clears. People think in episodes: what went wrong, when, and for how long.
import { oldestFirst } from '#shared/model/alarm-log';
import type { Alarm } from '#shared/model/site';

export interface Episode {
  /** The raise, or a clear whose raise is older than the log. */
  entry: Alarm;
  clear?: Alarm;
  /** Null without a clear, or where the device's clock cannot tell. */
  lastedMs: number | null;
  /** Where it stands for its repeats: how many there are in all, and the earliest. */
  repeats?: { times: number; first: Alarm };
}

export function instantOf({ time }: Alarm): number | null {
  const at = time === null ? Number.NaN : Date.parse(`${time}Z`);
  return Number.isNaN(at) ? null : at;
}

/** Newest first. An entry that came again under its key replaces the first. */
export function episodesOf(log: readonly Alarm[]): Episode[] {
  const episodes: Episode[] = [];
  const uncleared = new Map<string, Episode[]>();
  for (const entry of oldestFirst(log)) {
    const { condition, severity } = entry;
    const raised = condition === undefined ? undefined : uncleared.get(condition);
    if (severity === 'cleared' && condition !== undefined && raised) {
      // A condition can be raised again before it clears, as after a restart. One clear ends them all.
      for (const episode of raised) Object.assign(episode, { clear: entry, lastedMs: between(episode.entry, entry) });
      uncleared.delete(condition);
      continue;
    }
    const episode = { entry, lastedMs: null };
    episodes.push(episode);
    if (raised) raised.push(episode);
    else if (condition !== undefined && severity !== 'cleared') uncleared.set(condition, [episode]);
  }
  return episodes.reverse();
}

/** Of each node's alarm, only the newest episode. Two inputs share a code, so the device's own words count too. */
export function withRepeatsCounted(newestFirst: readonly Episode[]): Episode[] {
  const newest = new Map<string, Episode>();
  for (const episode of newestFirst) {
    const { node, code, title, text } = episode.entry;
    const kind = JSON.stringify([node, code, title, text]);
    const later = newest.get(kind) ?? episode;
    newest.set(kind, { ...later, repeats: { times: (later.repeats?.times ?? 0) + 1, first: episode.entry } });
  }
  return [...newest.values()];
}

function between(raise: Alarm, clear: Alarm): number | null {
  const [from, to] = [instantOf(raise), instantOf(clear)];
  return from === null || to === null || to < from ? null : to - from;
}

/** Raised, and not cleared by any later entry. An event such as a login has nothing to clear. */
export function isUncleared({ entry, clear }: Episode): boolean {
  return !clear && entry.condition !== undefined && entry.severity !== 'cleared';
}
