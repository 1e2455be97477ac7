import { z } from 'zod';
import type { Folder, Preview } from '../model/files';
import { fileRefSchema, method, onConnection } from './contract';

const path = z.string().min(1).max(4096);

/** The device's own files, on a connection whose status has `files`. */
export const remoteFilesApi = {
  /** With no `path`, the folder to start in. */
  list: method('remoteFiles.list', { ...onConnection, path: z.string().max(4096).optional() }).returns<Folder>(),
  /** Answers with the id of a job, whose result offers the file. */
  get: method('remoteFiles.get', { ...onConnection, path }).returns<string>(),
  /** Answers with the id of a job that fetches enough of the file to show. `preview` then has it. */
  peek: method('remoteFiles.peek', { ...onConnection, path }).returns<string>(),
  /** Of the file last peeked at. It is kept apart from the job, which a visit records. */
  preview: method('remoteFiles.preview', { ...onConnection, path }).returns<Preview>(),
  /** Answers with the id of a job, which asks before it replaces anything. */
  put: method('remoteFiles.put', { ...onConnection, path, file: fileRefSchema }).returns<string>(),
};
