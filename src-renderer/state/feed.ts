import { useEffect, useState } from 'react';
import type { feed } from '#shared/api/contract';
import { api } from './api';
import { useConnectionId } from './connection';
import { follow } from './follow';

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
  useEffect(() => {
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
  }, [connection, method, limit]);
  return state;
}
