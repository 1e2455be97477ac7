// Typing to several connections at once. The main process decides where each key goes; this is its mirror.
import { create } from 'zustand';
import { type Together, togetherApi } from '#shared/api/together';
import type { Undo } from '#shared/emitter';
import { api } from '../state/api';
import { follow } from '../state/follow';

export const useTogether = create<Together>(() => ({ members: [], paused: null }));

export function followTogether(): Undo {
  return follow({
    fetch: (since, signal) => api(togetherApi.watch, { since }, signal),
    take: ({ changes }) => useTogether.setState(changes),
    gapMs: 0,
  });
}

export const typesTogether = (connection: string): boolean => useTogether.getState().members.includes(connection);

export const stopTypingTogether = (): Promise<void> => api(togetherApi.set, { connections: [] });
