// What the person is looking at. It outlives a reload, and nothing else.
import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import { connectionApi } from '#shared/api/connection';
import type { PanelName } from '#shared/model/site';
import type { Profile } from '#shared/profile';
import { api } from './api';
import { useConnectionId } from './connection';

export type Tab = { kind: 'start' } | { kind: 'connection'; id: string } | { kind: 'page'; name: string };

interface View {
  /** Null until the person has chosen: the newest connection, or else the start screen. */
  tab: Tab | null;
  pages: string[];
  /** Two connections that are shown side by side whenever either is in front, or none. */
  pair: string[];
  /** By connection. A panel may be followed by its part: `alarms/log`. */
  panels: Record<string, PanelName>;
  consoleViews: Record<string, string>;
  /** Which half a small window shows. */
  pane: 'console' | 'panels';
  /** The node whose detail is open. */
  nodes: Record<string, string | null>;
}

export const useView = create<View>()(
  persist((): View => ({ tab: null, pages: [], pair: [], panels: {}, consoleViews: {}, nodes: {}, pane: 'panels' }), {
    name: 'view',
    storage: createJSONStorage(() => sessionStorage),
  }),
);

export function showStart(): void {
  useView.setState({ tab: { kind: 'start' } });
}

export function showConnection(id: string): void {
  useView.setState({ tab: { kind: 'connection', id } });
}

export function showSideBySide(...pair: string[]): void {
  useView.setState({ pair, pane: 'console' });
}

export function showPage(name: string): void {
  useView.setState(({ pages }) => ({ tab: { kind: 'page', name }, pages: [...new Set([...pages, name])] }));
}

export function closePage(name: string): void {
  useView.setState(({ pages, tab }) => ({
    pages: pages.filter((page) => page !== name),
    tab: tab?.kind === 'page' && tab.name === name ? null : tab,
  }));
}

export function showPanel(connection: string, panel: PanelName): void {
  useView.setState(({ panels }) => ({ panels: { ...panels, [connection]: panel }, pane: 'panels' }));
}

export function selectNode(connection: string, node: string | null): void {
  useView.setState(({ nodes }) => ({ nodes: { ...nodes, [connection]: node } }));
}

export function showConsoleView(connection: string, name: string): void {
  useView.setState(({ consoleViews }) => ({ consoleViews: { ...consoleViews, [connection]: name }, pane: 'console' }));
}

export async function openConnection(profile: Profile): Promise<string> {
  const id = await api(connectionApi.open, { profile });
  showConnection(id);
  return id;
}

/** Whether this connection's tab is the one in front. */
export function useInFront(): boolean {
  const connection = useConnectionId();
  return useView(({ tab }) => tab?.kind === 'connection' && tab.id === connection);
}

/** In front, or beside the one that is. */
export function useInSight(): boolean {
  const connection = useConnectionId();
  return useView(
    ({ tab, pair }) =>
      tab?.kind === 'connection' && (tab.id === connection || (pair.includes(tab.id) && pair.includes(connection))),
  );
}

export function useConsoleView(): string {
  const connection = useConnectionId();
  return useView(({ consoleViews }) => consoleViews[connection] ?? 'terminal');
}

/** The part of `panel` that is on show (`log` of `alarms/log`, or '' for none), and the way to change it. */
export function usePanelPart(panel: PanelName): [string, (part: string) => void] {
  const connection = useConnectionId();
  const shown = useView(({ panels }) => panels[connection] ?? '');
  const part = shown.startsWith(`${panel}/`) ? shown.slice(panel.length + 1) : '';
  return [part, (next) => showPanel(connection, next ? `${panel}/${next}` : panel)];
}
