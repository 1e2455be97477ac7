import type { Exchange } from '#shared/exchange';
import { problemOf } from '#shared/problem';
import { answerOnce } from '../protocols/answer-once';
import type { SendOptions, Wire } from '../session/wire';
import type { JobContext } from './job';

/** Each job asks once. Undefined after a refusal, since a password is never tried again. */
const given = new WeakMap<JobContext, string | undefined>();

/** Sends a line, and asks the person for the administrator's password if the way to the line's mode needs it. */
export async function sendAsAdmin(job: JobContext, wire: Wire, line: string, options?: SendOptions): Promise<Exchange> {
  const password = given.get(job);
  const exchange = await wire.send(line, {
    ...options,
    ...(password !== undefined && { converse: answerOnce(password) }),
  });
  const { error } = exchange;
  if (error?.kind === 'password-refused') given.set(job, undefined);
  if (error?.kind !== 'needs-password' || given.has(job)) return exchange;
  try {
    given.set(job, await job.ask({ kind: 'password', role: 'admin', title: "The administrator's password" }));
  } catch (thrown) {
    return { ...exchange, error: { ...error, next: problemOf(thrown).next ?? error.next } };
  }
  return sendAsAdmin(job, wire, line, options);
}
