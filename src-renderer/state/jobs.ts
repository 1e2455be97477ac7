import type { Job, JobResult } from '#shared/model/job';
import { cancelled, Fault } from '#shared/problem';
import { type Mirror, useConsole } from './console';

export function isRunning({ state }: Job): boolean {
  return state.kind === 'running' || state.kind === 'asking';
}

/** Waits for a job's end. Rejects with its problem. */
export function jobResult(id: string): Promise<JobResult> {
  return new Promise((resolve, reject) => {
    let seen = false;
    const look = ({ jobs, lost }: Mirror): void => {
      const state = jobs.find((job) => job.id === id)?.state;
      if (state?.kind === 'done') resolve(state.result);
      else if (state?.kind === 'failed') reject(new Fault(state.problem));
      else if (lost) reject(new Fault(lost));
      else if (seen && !state) reject(cancelled());
      else {
        seen = state !== undefined;
        return;
      }
      stop();
    };
    const stop = useConsole.subscribe(look);
    look(useConsole.getState());
  });
}

const LONGEST_TOAST = 120;

/** A small job that ended as expected: a toast says all there is to say. */
export function needsNoReading({ state, steps, output, critical }: Job): boolean {
  if (output.length > 0) return false;
  if (state.kind === 'failed') {
    return state.problem.kind === 'cancelled' && !state.outcome && (!critical || steps.length === 0);
  }
  if (state.kind !== 'done' || critical || steps.length > 1 || state.result.outcome === 'unverified') return false;
  return !state.result.files?.length && (state.result.message ?? '').length <= LONGEST_TOAST;
}
