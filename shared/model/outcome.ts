import { originOf, type Problem } from '../problem';

/**
 * How a write or an action ended. `verified`: its effect was read back. `refused`: the device said no, or reads back
 * unchanged. `unverified`: it may have been carried out, and nothing shows whether it was.
 */
export type Outcome = 'verified' | 'refused' | 'unverified';

/** The outcome of something that was sent, and then met `problem`. */
export function outcomeOf(problem: Problem): Outcome {
  const origin = originOf(problem);
  return origin === 'device' || origin === 'read-back' ? 'refused' : 'unverified';
}
