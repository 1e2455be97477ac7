// The person's rules, and what they have caught.
import { z } from 'zod';
import { create } from 'zustand';
import { preference } from '../state/preferences';
import type { Sighting } from './lookout';
import { rulesSchema, USUAL_RULES } from './rules';

export const highlighting = preference('terminal.highlighting', z.boolean(), true);
export const highlightRules = preference('terminal.rules', rulesSchema, USUAL_RULES);

/** By connection. Each stays until it is dismissed, since the person may be up a ladder. */
export const useSightings = create<Record<string, Sighting & { at: number }>>(() => ({}));

export function noteSighting(connection: string, { line, count }: Sighting): void {
  useSightings.setState((all) => ({
    [connection]: { line, count: count + (all[connection]?.count ?? 0), at: Date.now() },
  }));
}

export function dismissSighting(connection: string): void {
  useSightings.setState(({ [connection]: _dismissed, ...others }) => others, true);
}
