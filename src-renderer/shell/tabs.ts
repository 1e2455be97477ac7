import { useEffect } from 'react';
import { useShallow } from 'zustand/shallow';
import { connectionApi } from '#shared/api/connection';
import type { Scope } from '../feature';
import { api } from '../state/api';
import { scopeIn, useConsole } from '../state/console';
import { isRunning } from '../state/jobs';
import { closePage, showConnection, showStart, type Tab, useView } from '../state/view';
import { confirm } from '../ui/ask';

export function sameTab(one: Tab | null, other: Tab): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

export function allTabs(): Tab[] {
  return [
    ...useConsole.getState().connections.map(({ id }): Tab => ({ kind: 'connection', id })),
    ...useView.getState().pages.map((name): Tab => ({ kind: 'page', name })),
    { kind: 'start' },
  ];
}

export function frontScope(): Scope | null {
  const { tab } = useView.getState();
  return tab?.kind === 'connection' ? scopeIn(useConsole.getState(), tab.id) : null;
}

/** A connection that was just opened is chosen before the main process lists it. */
const LISTING_GRACE_MS = 400;

/** The tab in front. When its connection goes, the newest one takes its place, or else the start screen. */
export function useFrontTab(): Tab | null {
  const tab = useView((view) => view.tab);
  const loaded = useConsole((mirror) => mirror.loaded);
  const open = useConsole(useShallow(({ connections }) => connections.map(({ id }) => id)));
  const stands = tab !== null && (tab.kind !== 'connection' || open.includes(tab.id));

  useEffect(() => {
    if (stands || !loaded) return;
    const newest = open.at(-1);
    const replace = (): void => (newest ? showConnection(newest) : showStart());
    if (tab === null) return replace();
    const timer = setTimeout(replace, LISTING_GRACE_MS);
    return () => clearTimeout(timer);
  }, [stands, loaded, open, tab]);

  // A job opens a nested connection for the person to work in.
  const nested = useConsole(({ connections }) => connections.findLast(({ parent }) => parent)?.id);
  useEffect(() => {
    if (nested) showConnection(nested);
  }, [nested]);

  return stands ? tab : null;
}

/** True unless a job that must not be cut off is running and the person thinks again. */
export async function mayInterrupt(connection: string, proceed: string): Promise<boolean> {
  const job = useConsole.getState().jobs.find((one) => one.connection === connection && one.critical && isRunning(one));
  if (!job) return true;
  return confirm({
    title: 'A job is still running',
    consequence: `"${job.title}" has not finished. Stopping it now may leave the device halfway through.`,
    proceed,
  });
}

export async function closeTab(tab: Tab): Promise<void> {
  if (tab.kind === 'page') closePage(tab.name);
  if (tab.kind !== 'connection' || !(await mayInterrupt(tab.id, 'Close anyway'))) return;
  await api(connectionApi.close, { connection: tab.id });
  if (!sameTab(useView.getState().tab, tab)) return;
  const others = allTabs().filter((other) => other.kind === 'connection' && other.id !== tab.id);
  useView.setState({ tab: others.at(-1) ?? { kind: 'start' } });
}
