// How an action ends. Only a read-back makes it verified.
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import { fault, type Problem } from '#shared/problem';
import type { ActionCall } from '../device';
import { type Known, known } from './known';
import { type Query, readingOf, Unread } from './query';

const ASK_AGAIN_MS = 1000;

/** Only for an effect that has just been read back. Where one query shows it, use `readBack`. */
export const verified = (message: string): JobResult => ({ outcome: 'verified', message });

/** `message` says what was accepted, and why its effect cannot be seen. */
export const unverified = (message: string): JobResult => ({ outcome: 'unverified', message });

export interface Expectation<T> {
  /** To look at a value that the reply lacks leaves the action unverified. */
  shows(data: Known<T>): boolean;
  done: string | ((data: Known<T>) => string);
  /** What is the case instead. */
  undone: string | ((data: Known<T>) => string);
  next?: string;
  /** How long the effect may take to show. */
  withinMs?: number;
}

/** Ends an action that the device has accepted: verified, unverified, or a `not-taken` fault. */
export async function readBack<T>(
  { wire, job }: Pick<ActionCall, 'wire'> & { job: Pick<ActionCall['job'], 'clock' | 'signal'> },
  query: Query<T>,
  { shows, done, undone, next, withinMs = 0 }: Expectation<T>,
): Promise<JobResult> {
  const endAt = job.clock.now() + withinMs;
  const unread = (problem: Problem): never => {
    throw new Unread(problem, query);
  };
  for (;;) {
    const reading = readingOf<T>(await wire.send(query.line, { node: query.node, timeoutMs: query.timeoutMs }));
    const isLast = job.clock.now() >= endAt;
    try {
      const data = known(reading.problem ? unread(reading.problem) : reading.data, () =>
        unread({ kind: 'undecoded', message: `The reply to ${query.line} lacks the value.` }),
      );
      const say = (words: Expectation<T>['done']): string => (typeof words === 'string' ? words : words(data));
      if (shows(data)) return verified(say(done));
      if (isLast) throw fault('not-taken', say(undone), next);
    } catch (error) {
      if (!(error instanceof Unread)) throw error;
      if (isLast) return unverified(`It was accepted, but could not be read back. ${error.message}`);
    }
    await sleep(job.clock, ASK_AGAIN_MS, job.signal);
  }
}
