// How a screen's action ends, where one query is not enough to tell.

import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import { fault, problemOf } from '#shared/problem';
import type { ActionCall } from '../../../device';
import { readBack, unverified, verified } from '../../../kit/outcomes';
import { Unread } from '../../../kit/query';
import type { Reader } from '../../../kit/reader';
import { get } from '../../catalog';
import type { Sight } from './screen';

const ASK_AGAIN_MS = 2000;
const WAKE_MS = 5000;

interface ListEffect<T> {
  shows(items: T[]): boolean;
  done: string;
  undone: string;
  withinMs?: number;
}

/** As the kit's `readBack`, for an effect that takes a whole list to show. */
export async function readListBack<T>(
  { wire, job }: ActionCall,
  { kit, unit }: Sight,
  list: (reader: Reader) => Promise<T[]>,
  { shows, done, undone, withinMs = 0 }: ListEffect<T>,
): Promise<JobResult> {
  for (const endAt = job.clock.now() + withinMs; ; await sleep(job.clock, ASK_AGAIN_MS, job.signal)) {
    const isLast = job.clock.now() >= endAt;
    try {
      if (shows(await list(kit.reader(wire, unit)))) return verified(done);
      if (isLast) throw fault('not-taken', undone, 'Look at the list, then try again.');
    } catch (error) {
      if (!(error instanceof Unread)) throw error;
      if (isLast) return unverified(`It was accepted, but could not be read back. ${error.message}`);
    }
  }
}

/** Verified once the node that was acted on answers its master. */
export function answersAgain(call: ActionCall, done: string): Promise<JobResult> {
  return readBack(call, get('SWV', { unit: call.subject }), { shows: () => true, done, undone: '', withinMs: WAKE_MS });
}

/** For an effect that the manual lets come later, so that its absence refutes nothing. */
export function perhapsLater(ending: Promise<JobResult>): Promise<JobResult> {
  return ending.catch((error: unknown) => {
    const { kind, message } = problemOf(error);
    if (kind !== 'not-taken') throw error;
    return unverified(message);
  });
}
