import type { TransferOptions } from '../../protocols/zmodem/peer';
import type { JobContext } from '../job';

export const resendsIn = (count: number): string => `${count} ${count === 1 ? 'resend' : 'resends'}`;

/** Runs a transfer on a job's clock, under its Cancel and in its progress bar. */
export function asPartOf(job: JobContext): TransferOptions {
  return {
    clock: job.clock,
    signal: job.signal,
    onProgress: ({ doneBytes, totalBytes, resends }) =>
      job.progress({ done: doneBytes, total: totalBytes ?? 0, unit: 'bytes', detail: resendsIn(resends) }),
  };
}
