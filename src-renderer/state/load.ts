import { useEffect, useEffectEvent, useState } from 'react';
import { type Problem, problemOf } from '#shared/problem';

type Outcome<T> = { kind: 'loading' } | { kind: 'ready'; value: T } | { kind: 'failed'; problem: Problem };
export type Loaded<T> = Outcome<T> & { reload(): void };

/** Loads when mounted and when `key` changes. A reload keeps the old value on screen until the new one is there. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, key = ''): Loaded<T> {
  const [round, setRound] = useState(0);
  const [last, setLast] = useState<{ key: string; round: number; outcome: Outcome<T> }>();
  const start = useEffectEvent(load);

  useEffect(() => {
    const leaving = new AbortController();
    const settle = (outcome: Outcome<T>): void => {
      if (!leaving.signal.aborted) setLast({ key, round, outcome });
    };
    start(leaving.signal).then(
      (value) => settle({ kind: 'ready', value }),
      (error) => settle({ kind: 'failed', problem: problemOf(error) }),
    );
    return () => leaving.abort();
  }, [key, round]);

  const stands = last?.key === key && (last.round === round || last.outcome.kind === 'ready');
  return { ...(stands ? last.outcome : { kind: 'loading' }), reload: () => setRound((count) => count + 1) };
}

export interface Task<Args extends unknown[]> {
  run(...args: Args): Promise<void>;
  busy: boolean;
  problem: Problem | null;
}

/** Work that a button starts, with its failure kept for showing in place. Cancelling is no failure. */
export function useTask<Args extends unknown[]>(work: (...args: Args) => unknown): Task<Args> {
  const [state, setState] = useState<Omit<Task<Args>, 'run'>>({ busy: false, problem: null });
  const run = async (...args: Args): Promise<void> => {
    setState({ busy: true, problem: null });
    try {
      await work(...args);
      setState({ busy: false, problem: null });
    } catch (error) {
      const problem = problemOf(error);
      setState({ busy: false, problem: problem.kind === 'cancelled' ? null : problem });
    }
  };
  return { ...state, run };
}
