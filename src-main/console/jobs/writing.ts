import type { Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import { Failure, outcomeOf } from '#shared/model/outcome';
import { isRefusal, originOf, problemOf } from '#shared/problem';
import type { Unit } from '../connection/unit';
import { onlyReads } from './site-check';

/**
 * Sees to it that work which writes ends with an outcome. With none of its own it is unverified, and so is a failure
 * after a write that the device did not refuse. `meansToWrite` covers what goes by no command, as an upload does.
 */
export async function endWithOutcome(
  { session, device }: Unit,
  meansToWrite: boolean,
  work: () => Promise<JobResult | undefined>,
): Promise<JobResult | undefined> {
  let lastWrite: Exchange | undefined;
  let last: Exchange | undefined;
  const stopListening = session.exchanges.on((exchange) => {
    if (exchange.origin !== 'job') return;
    last = exchange;
    if (!onlyReads(device.catalog, exchange.command)) lastWrite = exchange;
  });
  try {
    const result = await work();
    return meansToWrite && !result?.outcome ? { ...result, outcome: 'unverified' } : result;
  } catch (error) {
    const problem = problemOf(error);
    if (error instanceof Failure || !meansToWrite || (!lastWrite && originOf(problem) !== 'read-back')) throw error;
    const onlyReadRefused = isRefusal(problem) && last !== lastWrite && last?.error && !lastWrite?.error;
    throw new Failure(problem, onlyReadRefused ? 'unverified' : outcomeOf(problem));
  } finally {
    stopListening();
  }
}
