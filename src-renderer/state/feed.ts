import { useEffect, useMemo, useState } from 'react';
import type { feed } from '#shared/api/contract';
import { api } from './api';
import { useConnectionId } from './connection';
import { follow } from './follow';
import { useReplayed } from './replay';

export type Feed<T> = ReturnType<typeof feed<T>>;

export interface FeedItems<T> {
  items: readonly T[];
  /** How many came before the first of `items`: added to an index, it makes a lasting key. */
  dropped: number;
}

/** The last `limit` items of one of the connection's feeds, kept up to date. */
export function useFeed<T>(method: Feed<T>, limit: number): FeedItems<T> {
  const connection = useConnectionId();
  const [state, setState] = useState<FeedItems<T>>({ items: [], dropped: 0 });
  const recorded = useReplayed()?.feeds[method.name] as readonly T[] | undefined;
  const live = !recorded;
  useEffect(() => {
    if (!live) return;
    let held: FeedItems<T> = { items: [], dropped: 0 };
    return follow({
      fetch: (since, signal) => api(method, { connection, since }, signal),
      take({ items, skipped }) {
        const all = held.items.concat(items);
        const excess = Math.max(0, all.length - limit);
        held = { items: excess > 0 ? all.slice(excess) : all, dropped: held.dropped + skipped + excess };
        setState(held);
      },
    });
  }, [connection, method, limit, live]);
  const past = useMemo(
    () => recorded && { items: recorded.slice(-limit), dropped: Math.max(0, recorded.length - limit) },
    [recorded, limit],
  );
  return past ?? state;
}
