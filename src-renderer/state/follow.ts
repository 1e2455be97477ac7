import { create } from 'zustand';
import type { Undo } from '#shared/emitter';
import { type Problem, problemOf } from '#shared/problem';

const TRY_AGAIN_MS = 1000;

interface Following<News> {
  fetch(since: number, signal: AbortSignal): Promise<News>;
  /** The next call waits for this, so a slow view asks less often. */
  take(news: News): unknown;
  /** For a view that shows the failure itself. The following then ends. */
  failed?(problem: Problem): void;
  /** The least time between two calls. */
  gapMs?: number;
}

/** Why each view that has stopped getting news has. The window says so, since its old values would look live. */
export const useStalls = create<{ of: AbortSignal; problem: Problem }[]>(() => []);

function noteStall(of: AbortSignal, problem?: Problem): void {
  const others = useStalls.getState().filter((stall) => stall.of !== of);
  if (problem) useStalls.setState([...others, { of, problem }], true);
  else if (others.length < useStalls.getState().length) useStalls.setState(others, true);
}

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Calls again and again with the last cursor, until undone. After a failure it goes on trying. */
export function follow<News extends { cursor: number }>({ fetch, take, failed, gapMs = 80 }: Following<News>): Undo {
  const stopping = new AbortController();
  const { signal } = stopping;
  const run = async (): Promise<void> => {
    for (let since = 0, failures = 0; !signal.aborted; ) {
      try {
        const news = await fetch(since, signal);
        if (signal.aborted) return;
        await take(news);
        since = news.cursor;
        failures = 0;
        noteStall(signal);
        if (gapMs > 0) await pause(gapMs);
      } catch (error) {
        if (signal.aborted) return;
        if (failed) return failed(problemOf(error));
        // A closed connection refuses once, just before its views go.
        if (failures++ > 0) noteStall(signal, problemOf(error));
        await pause(TRY_AGAIN_MS);
      }
    }
  };
  void run();
  return () => {
    stopping.abort();
    noteStall(signal);
  };
}
