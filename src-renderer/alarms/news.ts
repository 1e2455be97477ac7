import type { Alarm, Site } from '#shared/model/site';

/** What has been raised on one connection since the person last looked. */
export interface AlarmNews {
  /** The keys of the open alarms. Null until they have been read once: what was there on arrival is not news. */
  known: ReadonlySet<string> | null;
  unseen: Alarm[];
}

export const NO_NEWS: AlarmNews = { known: null, unseen: [] };

const MOST_UNSEEN = 200;

export function withReading(news: AlarmNews, { alarms, freshness }: Pick<Site, 'alarms' | 'freshness'>): AlarmNews {
  const { known, unseen } = news;
  const read = freshness.alarms;
  if (!read) return NO_NEWS;
  const keys = alarms.map(({ key }) => key);
  if (!known) return read.problem ? news : { known: new Set(keys), unseen };
  const raised = alarms.filter(({ key }) => !known.has(key));
  const earlier = unseen.filter(({ key }) => raised.every((alarm) => alarm.key !== key));
  return {
    // A read that failed may have missed some, and they are no news when they come back.
    known: new Set(read.problem ? [...known, ...keys].slice(-10 * MOST_UNSEEN) : keys),
    unseen: [...earlier, ...raised].slice(-MOST_UNSEEN),
  };
}
