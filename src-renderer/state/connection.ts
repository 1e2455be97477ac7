// Hooks for everything drawn inside one connection's workspace. A selector may build a new list or record.
import { createContext, useContext, useRef } from 'react';
import { useShallow } from 'zustand/shallow';
import type { ConnectionStatus } from '#shared/model/connection';
import type { Job } from '#shared/model/job';
import type { Site } from '#shared/model/site';
import type { Scope } from '../feature';
import { scopeIn, siteIn, useConsole } from './console';
import { useReplayed } from './replay';

export const ConnectionContext = createContext('');

export function useConnectionId(): string {
  return useContext(ConnectionContext);
}

export function useScope<T>(select: (scope: Scope) => T): T {
  const connection = useConnectionId();
  const replayed = useReplayed();
  // A closed connection leaves the store a moment before its views leave the page.
  const last = useRef<Scope | null>(null);
  return useConsole(
    useShallow((mirror) => {
      last.current = replayed ?? scopeIn(mirror, connection) ?? last.current;
      if (!last.current) throw new Error('This view is outside any connection.');
      return select(last.current);
    }),
  );
}

export function useStatus<T>(select: (status: ConnectionStatus) => T): T {
  return useScope(({ status }) => select(status));
}

export function useSite<T>(select: (site: Site) => T): T {
  const connection = useConnectionId();
  const replayed = useReplayed();
  return useConsole(useShallow((mirror) => select(replayed?.site ?? siteIn(mirror, connection))));
}

export function useJobs(wanted: (job: Job) => boolean = () => true): Job[] {
  const connection = useConnectionId();
  return useConsole(useShallow(({ jobs }) => jobs.filter((job) => job.connection === connection && wanted(job))));
}
