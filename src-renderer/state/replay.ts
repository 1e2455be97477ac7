import { createContext, useContext } from 'react';
import type { Scope } from '../feature';

/** One moment of a recording. It stands in for a connection, so that the same panels draw it. */
export interface Replayed extends Scope {
  /** What each feed held by then, by the name of its method. */
  feeds: Record<string, readonly unknown[]>;
}

export const ReplayContext = createContext<Replayed | null>(null);

/** Null in a live connection. */
export function useReplayed(): Replayed | null {
  return useContext(ReplayContext);
}
