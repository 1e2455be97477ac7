import type { Clock } from '#shared/clock';
import type { Answers, Progress, Question } from '#shared/model/job';

/** What long work may tell and ask the person, in the window and on the command line alike. */
export interface JobContext {
  readonly clock: Clock;
  /** Aborted by Cancel. */
  readonly signal: AbortSignal;
  /** Ends the step before, and starts this one. */
  step(label: string): void;
  /** Of the current step. Rate and time left are worked out from it. */
  progress(progress: Progress): void;
  /** Adds a line to the job's live view. */
  print(line: string): void;
  /** Throws `cancelled` when the person declines. */
  ask<Q extends Question>(question: Q): Promise<Answers[Q['kind']]>;
}
