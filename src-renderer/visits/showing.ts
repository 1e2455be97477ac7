// The ways into this feature. They are light: what they show is fetched when first needed.
import { create } from 'zustand';
import { visitsApi } from '#shared/api/visits';
import type { Recording } from '#shared/model/recording';
import { fault } from '#shared/problem';
import { api } from '../state/api';
import { showPage } from '../state/view';

export const VISITS_PAGE = 'visits';
export const REPLAY_PAGE = 'replay';

interface Showing {
  /** Tells one showing from the next. */
  round: number;
  load: ((signal: AbortSignal) => Promise<Recording>) | null;
  /** Null for a recording that is no visit. */
  visit: string | null;
}

export const useShowing = create<Showing>(() => ({ round: 0, load: null, visit: null }));

/** Opens the Replay page on what `load` gives. */
export function showRecording(load: NonNullable<Showing['load']>, visit: string | null = null): void {
  useShowing.setState(({ round }) => ({ round: round + 1, load, visit }));
  showPage(REPLAY_PAGE);
}

export function showVisit(visit: string): void {
  showRecording((signal) => api(visitsApi.recording, { visit }, signal), visit);
}

/** A replay that is open must not go on showing what has been struck. */
export function reloadReplay(visit: string): void {
  useShowing.setState((showing) => (showing.visit === visit ? { round: showing.round + 1 } : showing));
}

/** The id of the visit that a connection is being recorded as. */
export async function visitOf(connection: string): Promise<string> {
  const { visit } = (await api(visitsApi.recorder, { connection, since: 0, wait: false })).changes;
  if (!visit) throw fault('disconnected', 'Nothing has been recorded yet.', 'Wait for the link to open.');
  return visit;
}

export async function showReportOf(connection: string): Promise<void> {
  await (await import('./report-dialog')).showReport(await visitOf(connection));
}
