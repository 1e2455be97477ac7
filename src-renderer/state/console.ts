// The window's copy of what the main process holds. A reload fetches all of it again.
import { create } from 'zustand';
import { connectionApi } from '#shared/api/connection';
import { type ConsoleState, consoleApi, jobsApi } from '#shared/api/console';
import type { Undo } from '#shared/emitter';
import { emptySite, type Site } from '#shared/model/site';
import type { Problem } from '#shared/problem';
import type { Scope } from '../feature';
import { api } from './api';
import { follow } from './follow';
import { keepEqual } from './keep-equal';

export interface Mirror extends ConsoleState {
  loaded: boolean;
  /** Set once the main process cannot be reached. */
  lost: Problem | null;
  sites: Record<string, Site>;
}

const NO_SITE = emptySite();

export const useConsole = create<Mirror>(() => ({ loaded: false, lost: null, connections: [], jobs: [], sites: {} }));

export function siteIn({ sites }: Mirror, connection: string): Site {
  return sites[connection] ?? NO_SITE;
}

export function scopeIn(mirror: Mirror, connection: string): Scope | null {
  const status = mirror.connections.find(({ id }) => id === connection);
  return status ? { status, site: siteIn(mirror, connection) } : null;
}

function followSite(connection: string): Undo {
  const stop = follow({
    fetch: (since, signal) => api(connectionApi.site, { connection, since }, signal),
    take: ({ changes }) =>
      useConsole.setState((mirror) => {
        const site = siteIn(mirror, connection);
        return { sites: { ...mirror.sites, [connection]: keepEqual(site, { ...site, ...changes }) } };
      }),
  });
  return () => {
    stop();
    useConsole.setState(({ sites: { [connection]: _closed, ...sites } }) => ({ sites }));
  };
}

export function followConsole(): Undo {
  const followed = new Map<string, Undo>();
  return follow({
    async fetch(since, signal) {
      if (since === 0) await api(jobsApi.attend, {}, signal);
      return api(consoleApi.watch, { since }, signal);
    },
    take({ changes }) {
      useConsole.setState((mirror) => keepEqual(mirror, { ...mirror, ...changes, loaded: true }));
      const open = new Set(useConsole.getState().connections.map(({ id }) => id));
      for (const id of open) if (!followed.has(id)) followed.set(id, followSite(id));
      for (const [id, stop] of followed) if (!open.has(id) && followed.delete(id)) stop();
    },
    failed: (lost) => useConsole.setState({ lost }),
  });
}
