import type { Undo } from '#shared/emitter';
import { type Problem, problemOf } from '#shared/problem';

interface Following<News> {
  fetch(since: number, signal: AbortSignal): Promise<News>;
  /** The next call waits for this, so a slow view asks less often. */
  take(news: News): unknown;
  failed?(problem: Problem): void;
  /** The least time between two calls. */
  gapMs?: number;
}

/** Calls again and again with the last cursor, until undone or refused. */
export function follow<News extends { cursor: number }>({ fetch, take, failed, gapMs = 80 }: Following<News>): Undo {
  const stopping = new AbortController();
  const run = async (): Promise<void> => {
    for (let since = 0; ; ) {
      const news = await fetch(since, stopping.signal);
      if (stopping.signal.aborted) return;
      since = news.cursor;
      await take(news);
      if (gapMs > 0) await new Promise((resolve) => setTimeout(resolve, gapMs));
    }
  };
  run().catch((error) => stopping.signal.aborted || failed?.(problemOf(error)));
  return () => stopping.abort();
}
