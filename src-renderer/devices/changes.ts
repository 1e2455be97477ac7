import { create } from 'zustand';
import { deviceFilesApi } from '#shared/api/device-files';
import { api } from '../state/api';

/** Counts the files added and removed here. A list of devices is loaded again when it moves. */
export const useDeviceChanges = create<number>(() => 0);
const changed = (): void => useDeviceChanges.setState((count) => count + 1, true);

export async function addDeviceFile(name: string, text: string): Promise<string> {
  const { path } = await api(deviceFilesApi.add, { file: { name, text } });
  changed();
  return path;
}

export async function removeDeviceFile(name: string): Promise<void> {
  await api(deviceFilesApi.remove, { name });
  changed();
}
