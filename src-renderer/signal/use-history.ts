import { useSyncExternalStore } from 'react';
import { connectionApi } from '#shared/api/connection';
import { Emitter, type Undo } from '#shared/emitter';
import { countBy } from '#shared/model/recording';
import type { Sample } from '#shared/model/site';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { useConsole } from '../state/console';
import { follow } from '../state/follow';
import { useReplayed } from '../state/replay';
import { History } from './history';

export const LONGEST_SPAN_MS = 3_600_000;
const REDRAW_GAP_MS = 200;

interface Kept {
  subscribe(changed: () => void): Undo;
  /** A new object after each change. */
  snapshot: { history: History };
}

const kept = new Map<string, Kept>();

/** Goes on until the connection closes, so that a plot has no hole for the time spent in another panel. */
function keep(connection: string): Kept {
  const history = new History();
  const changed = new Emitter();
  const entry: Kept = { subscribe: (listener) => changed.on(listener), snapshot: { history } };
  const stop = follow({
    fetch: (since, signal) => api(connectionApi.samples, { connection, since }, signal),
    gapMs: REDRAW_GAP_MS,
    take({ items }) {
      history.add(items);
      history.forgetBefore(history.latestAt - LONGEST_SPAN_MS);
      entry.snapshot = { history };
      changed.emit();
    },
  });
  const unwatch = useConsole.subscribe(({ connections }) => {
    if (connections.some(({ id }) => id === connection)) return;
    stop();
    unwatch();
    kept.delete(connection);
  });
  kept.set(connection, entry);
  return entry;
}

const replays = new WeakMap<readonly Sample[], Kept>();

/** One moment of a replay, which stands still. */
function recall(samples: readonly Sample[]): Kept {
  const history = new History();
  history.add(samples.slice(countBy(samples, (samples.at(-1)?.at ?? 0) - LONGEST_SPAN_MS)));
  const entry: Kept = { subscribe: () => () => {}, snapshot: { history } };
  replays.set(samples, entry);
  return entry;
}

export function useHistory(): History {
  const connection = useConnectionId();
  const recorded = useReplayed()?.feeds[connectionApi.samples.name] as readonly Sample[] | undefined;
  const entry = recorded ? (replays.get(recorded) ?? recall(recorded)) : (kept.get(connection) ?? keep(connection));
  return useSyncExternalStore(entry.subscribe, () => entry.snapshot).history;
}
