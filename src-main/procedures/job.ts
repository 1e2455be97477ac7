import type { Clock } from '#shared/clock';
import type { Answers, FileRef, Progress, Question } from '#shared/model/job';

/** The files that pass between a job and the person. */
export interface JobFiles {
  /** Where a chosen file is on disk. */
  pathOf(file: FileRef): string;
  /** Makes a file on disk available for saving. */
  offer(path: string): FileRef;
  /** A new, empty folder that is removed at exit. */
  folder(): string;
}

/** What long work may tell and ask the person, in the window and on the command line alike. */
export interface JobContext {
  readonly clock: Clock;
  /** Aborted by Cancel. */
  readonly signal: AbortSignal;
  readonly files: JobFiles;
  /** Ends the step before, and starts this one. A step `within` another leaves that open, to share its fate. */
  step(label: string, options?: { within?: boolean }): void;
  /** Of the current step. Rate and time left are worked out from it. */
  progress(progress: Progress): void;
  /** Adds a line to the job's live view. */
  print(line: string): void;
  /** Throws `cancelled` when the person declines. */
  ask<Q extends Question>(question: Q): Promise<Answers[Q['kind']]>;
}
