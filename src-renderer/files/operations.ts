import { jobsApi } from '#shared/api/console';
import { remoteFilesApi } from '#shared/api/remote-files';
import type { Preview } from '#shared/model/files';
import type { JobResult } from '#shared/model/job';
import { api } from '../state/api';
import { chooseFile, saveFile, uploadFile } from '../state/files';
import { jobResult } from '../state/jobs';

/** Null where it failed, which the job's own card tells. */
const resultOf = (job: string): Promise<JobResult | null> => jobResult(job).catch(() => null);

export async function saveRemote(connection: string, path: string): Promise<void> {
  const job = await api(remoteFilesApi.get, { connection, path });
  const [file] = (await resultOf(job))?.files ?? [];
  if (file && (await saveFile(file))) await api(jobsApi.dismiss, { job });
}

/** Asks for a file, and sends it to the path that `pathOf` gives its name. */
export async function sendRemote(connection: string, pathOf: (name: string) => string): Promise<void> {
  const chosen = await chooseFile();
  if (!chosen) return;
  const file = await uploadFile(chosen);
  await resultOf(await api(remoteFilesApi.put, { connection, path: pathOf(chosen.name), file }));
}

export async function previewRemote(connection: string, path: string, signal: AbortSignal): Promise<Preview | null> {
  const job = await api(remoteFilesApi.peek, { connection, path });
  const cancel = (): void => void api(jobsApi.cancel, { job }).catch(() => {});
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  const read = await resultOf(job);
  signal.removeEventListener('abort', cancel);
  return read && api(remoteFilesApi.preview, { connection, path }, signal);
}
