// Saving, previewing and sending a file, whatever its source.
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { joinBytes } from '#shared/bytes';
import type { Preview } from '#shared/model/files';
import type { FileRef, JobResult } from '#shared/model/job';
import { fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { unwritable } from '../../disk';
import type { Wire } from '../../session/wire';
import type { JobContext } from '../job';
import { safeName } from '../transfer/incoming-file';
import { openOutgoing } from '../transfer/outgoing-file';
import type { FileSource } from './source';

const MAX_FILE_BYTES = 2_000_000_000;
const PREVIEW_BYTES = 512 * 1024;

export interface RemoteFile {
  source: FileSource;
  path: string;
}

/** The file is offered only once it is whole. */
export async function getFile({ source, path }: RemoteFile, job: JobContext, wire: Wire): Promise<JobResult> {
  const local = join(job.files.folder(), safeName(path));
  let bytes = 0;
  const append = (piece: Uint8Array): void => {
    bytes += piece.length;
    if (bytes > MAX_FILE_BYTES) {
      throw fault('too-large', `${path} is larger than the limit of ${formatBytes(MAX_FILE_BYTES)}.`);
    }
    try {
      appendFileSync(local, piece);
    } catch (error) {
      throw unwritable(local, error);
    }
  };
  try {
    append(new Uint8Array());
    await source.read(path, append, { job, wire });
  } catch (error) {
    rmSync(local, { force: true });
    throw error;
  }
  const message = `Received ${path} (${formatBytes(bytes)}).`;
  return { message, files: [job.files.offer(local)], data: { name: path, bytes } };
}

/** Reads no more than can be shown. `decode` answers with null for what is not text. */
export async function previewFile(
  { source, path }: RemoteFile,
  job: JobContext,
  wire: Wire,
  decode: (bytes: Uint8Array) => string | null,
): Promise<Preview> {
  const enough = new Error('Enough for a preview');
  const pieces: Uint8Array[] = [];
  let length = 0;
  const keep = (piece: Uint8Array): void => {
    pieces.push(piece.slice());
    length += piece.length;
    if (length > PREVIEW_BYTES) throw enough;
  };
  await source.read(path, keep, { job, wire }).catch((error: unknown) => error === enough || Promise.reject(error));
  const bytes = joinBytes(pieces).subarray(0, PREVIEW_BYTES);
  return { ...source.explain?.(path, bytes), text: decode(bytes), cut: length > PREVIEW_BYTES };
}

export async function putFile(
  { source, path }: RemoteFile,
  file: FileRef,
  job: JobContext,
  wire: Wire,
): Promise<JobResult> {
  const outgoing = openOutgoing(job.files.pathOf(file), { maxBytes: MAX_FILE_BYTES });
  try {
    const consequence = await source.lossAt(path);
    if (consequence) {
      await job.ask({ kind: 'confirm', title: `Replace ${path}?`, consequence, proceed: 'Replace', caution: true });
    }
    return { ...(await source.write(path, outgoing, { job, wire })), data: { name: path, bytes: outgoing.size } };
  } finally {
    outgoing.close();
  }
}
