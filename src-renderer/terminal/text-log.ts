import { create } from 'zustand';
import { textLogApi } from '#shared/api/terminal';
import { api } from '../state/api';
import { saveFile } from '../state/files';
import { attempt, toast } from '../ui/toast';

/** The path of each connection's log, while it is being written. */
export const useTextLogs = create<Record<string, string | undefined>>(() => ({}));

/** Shows the log for as long as it lasts, and says so if the disk ends it. */
async function watch(connection: string, path: string | null): Promise<void> {
  if (path === null || useTextLogs.getState()[connection]) return;
  useTextLogs.setState({ [connection]: path });
  await attempt(() => api(textLogApi.ended, { connection }));
  useTextLogs.setState({ [connection]: undefined });
}

/** A log outlives a reload of the window. */
export async function findTextLog(connection: string): Promise<void> {
  void watch(connection, await api(textLogApi.current, { connection }));
}

export async function startTextLog(connection: string): Promise<void> {
  const path = await api(textLogApi.start, { connection });
  toast(`Logging to ${path}`);
  void watch(connection, path);
}

export async function stopTextLog(connection: string): Promise<void> {
  await saveFile(await api(textLogApi.stop, { connection }));
}
