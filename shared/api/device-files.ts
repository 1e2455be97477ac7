import { z } from 'zod';
import { type CheckedFile, type ListedDevice, MAX_DEVICE_FILE_BYTES } from '../model/device-file';
import { fileRefSchema, method } from './contract';

/** A file that the person chose, or text that the window has written. */
const file = z.union([
  fileRefSchema,
  z.object({ name: z.string().max(255), text: z.string().max(MAX_DEVICE_FILE_BYTES) }),
]);
const name = z.string().max(255);

export const deviceFilesApi = {
  list: method('deviceFiles.list', {}).returns<ListedDevice[]>(),
  check: method('deviceFiles.check', { file }).returns<CheckedFile>(),
  /** Refuses a file with any mistake. Replaces an earlier file of the same device. */
  add: method('deviceFiles.add', { file }).returns<CheckedFile & { path: string; replaced: boolean }>(),
  remove: method('deviceFiles.remove', { name }).returns(),
  /** The YAML of a device, built in or not. */
  read: method('deviceFiles.read', { name }).returns<string>(),
};
