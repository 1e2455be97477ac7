import { z } from 'zod';
import type { Catalog } from '../catalog/types';
import type { ConnectionStatus, DeviceInfo } from '../model/connection';
import type { FileRef, Job } from '../model/job';
import { type PortInfo, type Profile, profileSchema } from '../profile';
import { bytesSchema, type Changes, fileRefSchema, following, method, valuesSchema } from './contract';

export interface ConsoleState {
  connections: ConnectionStatus[];
  jobs: Job[];
}

export interface About {
  version: string;
  host: 'electron' | 'browser' | 'cli';
  /** The data folder. */
  home: string;
}

export const consoleApi = {
  about: method('console.about', {}).returns<About>(),
  watch: method('console.watch', following).returns<Changes<ConsoleState>>(),
  ports: method('console.ports', {}).returns<PortInfo[]>(),
  devices: method('console.devices', {}).returns<DeviceInfo[]>(),
  catalog: method('console.catalog', { device: z.string() }).returns<Catalog>(),
};

export const profilesApi = {
  list: method('profiles.list', {}).returns<Profile[]>(),
  save: method('profiles.save', { profile: profileSchema }).returns<Profile>(),
  remove: method('profiles.remove', { id: z.string() }).returns(),
};

/** The window's own choices, such as theme and font size. Kept in the data folder, since its origin changes. */
export const preferencesApi = {
  read: method('preferences.read', {}).returns<Record<string, unknown>>(),
  write: method('preferences.write', { key: z.string().max(100), value: z.json() }).returns(),
};

const onJob = { job: z.string() };

export const jobsApi = {
  answer: method('jobs.answer', {
    ...onJob,
    answer: z.union([z.literal(true), z.string(), fileRefSchema, valuesSchema]),
  }).returns(),
  /** A person is there, so from now on jobs ask about a caution. Until then they print a warning, and go on. */
  attend: method('jobs.attend', {}).returns(),
  cancel: method('jobs.cancel', onJob).returns(),
  /** Forgets a job that has ended. */
  dismiss: method('jobs.dismiss', onJob).returns(),
};

export const FILE_CHUNK_BYTES = 512 * 1024;

/** Files cross in chunks, the same way in every host. */
export const filesApi = {
  create: method('files.create', { name: z.string().min(1).max(255), size: z.int().min(0) }).returns<FileRef>(),
  append: method('files.append', { id: z.string(), bytes: bytesSchema }).returns(),
  /** Empty past the end. */
  read: method('files.read', { id: z.string(), offset: z.int().min(0) }).returns<Uint8Array>(),
};
