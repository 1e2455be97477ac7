import type { Exchange } from '../exchange';
import { Fault, originOf, type Problem } from '../problem';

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

export const OUTCOME_LABELS: Record<Outcome, string> = {
  verified: 'Verified',
  refused: 'Refused',
  unverified: 'Not verified',
};

/** "Not verified. It was accepted, but cannot be read back." */
export function describeOutcome(outcome: Outcome | undefined, text = ''): string {
  return outcome ? `${OUTCOME_LABELS[outcome]}. ${text}`.trim() : text;
}

/** Of several together: the least good. */
export function worstOf(outcomes: readonly (Outcome | undefined)[]): Outcome | undefined {
  return (['refused', 'unverified', 'verified'] as const).find((outcome) => outcomes.includes(outcome));
}

/** A problem that came after something was sent. */
export class Failure extends Fault {
  constructor(
    problem: Problem,
    readonly outcome: Outcome,
  ) {
    super(problem);
  }
}

/** Undefined where nothing had been sent. */
export const outcomeIn = (error: unknown): Outcome | undefined =>
  error instanceof Failure ? error.outcome : undefined;

/** A line that only reads, or was not sent, has no outcome. */
export interface SentLine extends Exchange {
  outcome?: Outcome;
  /** What shows it, or why nothing does. For a refusal, `error` says it. */
  outcomeText?: string;
}
