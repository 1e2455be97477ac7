import { once } from 'node:events';
import type { TftpEvent } from '#shared/api/tftp';
import { every } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import { formatBytes } from '#shared/sizes';
import type { JobContext } from '../job';
import { resendsIn } from '../transfer/progress';
import { type ServerOptions, TftpServer } from './server';

const PROGRESS_MS = 250;

/** A client's words stay on one line, so that they cannot pass for another entry. */
const oneLine = (text: string): string => text.replace(/\p{C}/gu, '\ufffd');

export function describeEvent({ time, from, request, name, ok, bytes, resends, error }: TftpEvent): string {
  const what = ok
    ? `${request === 'read' ? 'took' : 'sent'} ${name} (${formatBytes(bytes)}${resends > 0 ? `, ${resendsIn(resends)}` : ''})`
    : `failed to ${request === 'read' ? 'take' : 'send'} ${name}: ${error}`;
  return oneLine(`${new Date(time).toTimeString().slice(0, 8)} ${from} ${what}`);
}

/** Serves until the job is cancelled. `what` is the folder, in the person's words. */
export async function serveFolder(
  job: JobContext,
  what: string,
  options: Omit<ServerOptions, 'clock'>,
): Promise<JobResult> {
  const counts = { done: 0, failed: 0 };
  const onEvent = (event: TftpEvent): void => {
    counts[event.ok ? 'done' : 'failed']++;
    options.onEvent(event);
  };
  const server = await TftpServer.listen({ ...options, clock: job.clock, onEvent });
  const listening = `Listening on ${options.host}:${server.port} for ${what}`;
  job.step(listening);
  let shown = '';
  const stopShowing = every(job.clock, PROGRESS_MS, () => {
    const { underWay } = server;
    const names = underWay.length > 1 ? `${underWay.length} files` : oneLine(underWay[0]?.name ?? '');
    if (names !== shown) job.step(names ? `Transferring ${names}` : listening);
    shown = names;
    if (underWay.length === 0) return;
    const done = underWay.reduce((sum, { doneBytes }) => sum + doneBytes, 0);
    const total = underWay.reduce((sum, { totalBytes }) => sum + (totalBytes ?? Number.NaN), 0) || 0;
    job.progress({ done, total, unit: 'bytes' });
  });
  if (!job.signal.aborted) await once(job.signal, 'abort');
  stopShowing();
  await server.close();
  return { message: `The server has stopped. Transfers: ${counts.done} complete, ${counts.failed} failed.` };
}
