// Below every layer, since links keep files as records do.
import { randomBytes } from 'node:crypto';
import { accessSync, constants, type Dirent, existsSync, renameSync, statfsSync } from 'node:fs';
import { mkdir, open, readdir, realpath, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { Fault, fault } from '#shared/problem';

/** What Windows says while a virus scanner or an indexer has the file open. */
const HELD_ON_WINDOWS = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280];
/** A lock's holder keeps touching it, so one this old was left by a copy that died. */
const STALE_LOCK_MS = 10_000;
const LOCK_POLL_MS = 10;

export const codeOf = (error: unknown): string | undefined =>
  error instanceof Object && 'code' in error ? String(error.code) : undefined;

export type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

/** Leaves either the old file or the whole new one, whenever the power goes or the disk fills. */
export async function writeSafely(path: string, content: Content): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${randomBytes(4).toString('hex')}.tmp`;
  try {
    const old = await stat(target).catch(() => undefined);
    // A pipe or /dev/stdout is written to, not replaced.
    if (old && !old.isFile()) return await writeFile(path, content);
    await mkdir(dirname(target), { recursive: true });
    const file = await open(draft, 'wx', old?.mode);
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw unwritable(path, error);
  }
}

export function renamePatiently(from: string, to: string): Promise<void> {
  return outlastingScanners(() => rename(from, to));
}

/** Holds up the whole process while it waits, so it gives up sooner. */
export function renamePatientlySync(from: string, to: string): void {
  for (const pauseMs of process.platform === 'win32' ? RETRY_PAUSES_MS.slice(0, 5) : []) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!HELD_ON_WINDOWS.includes(codeOf(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
  renameSync(from, to);
}

async function outlastingScanners<T>(attempt: () => Promise<T>): Promise<T> {
  for (const pauseMs of process.platform === 'win32' ? RETRY_PAUSES_MS : []) {
    try {
      return await attempt();
    } catch (error) {
      if (!HELD_ON_WINDOWS.includes(codeOf(error) ?? '')) throw error;
      await pause(pauseMs);
    }
  }
  return attempt();
}

const turns = new Map<string, LimitFunction>();

/** Runs a read, change and write of `path` while no other does, in this copy of Craftport or another. */
export async function exclusively<T>(path: string, change: () => Promise<T>): Promise<T> {
  const inTurn = turns.get(path) ?? pLimit(1);
  turns.set(path, inTurn);
  return inTurn(async () => {
    const lock = `${path}.lock`;
    await takeLock(lock).catch((error: unknown) => {
      throw unwritable(path, error);
    });
    const touch = (): void => void utimes(lock, new Date(), new Date()).catch(() => {});
    const touching = setInterval(touch, STALE_LOCK_MS / 4).unref();
    try {
      return await change();
    } finally {
      clearInterval(touching);
      await outlastingScanners(() => rm(lock, { force: true })).catch(() => {});
      if (inTurn.pendingCount === 0) turns.delete(path);
    }
  });
}

async function takeLock(lock: string): Promise<void> {
  await mkdir(dirname(lock), { recursive: true });
  for (;;) {
    try {
      return await outlastingScanners(() => writeFile(lock, '', { flag: 'wx' }));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    const held = await stat(lock).catch(() => undefined);
    // Either way, since the laptop's clock may have been put back.
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) await rm(lock, { force: true });
    else await pause(LOCK_POLL_MS);
  }
}

/** The system's code for why nothing can be made at or under `path`, as far as that shows without trying. */
export function whyUnwritable(path: string): string | undefined {
  let nearest = resolve(path);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  try {
    accessSync(nearest, constants.W_OK);
    const { blocks, bavail, files, ffree } = statfsSync(nearest);
    return (blocks > 0 && bavail === 0) || (files > 0 && ffree === 0) ? 'ENOSPC' : undefined;
  } catch (error) {
    return codeOf(error);
  }
}

/** False only for what is certainly not there. A file behind a folder that cannot be read must not pass for none. */
export function mayExist(path: string): Promise<boolean> {
  return stat(path).then(
    () => true,
    (error: unknown) => !['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? ''),
  );
}

/** None for a folder that has not been made yet. One that cannot be read must not pass for empty. */
export async function entriesIn(folder: string): Promise<Dirent[]> {
  try {
    return await readdir(folder, { withFileTypes: true });
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw unreadable(folder, error);
  }
}

export function unreadable(path: string, error: unknown): Fault {
  const code = codeOf(error) ?? '';
  const [cause, next] = ['EACCES', 'EPERM'].includes(code)
    ? ['your account may not open it', 'Check its permissions.']
    : (CAUSES[code] ?? [code, 'Check the disk.']);
  return fault('unreadable', `${path} cannot be read: ${cause}.`, next);
}

const NOT_A_FOLDER = ['a file stands where its folder should be', 'Move that file away, or choose another folder.'];
const FORBIDDEN = ['your account may not write there', 'Check the folder’s permissions, or choose another.'];
const CAUSES: Record<string, string[]> = {
  EROFS: ['the disk is read-only', 'Unlock the disk, or choose another.'],
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EBUSY: ['another program has it open', 'Close it there.'],
  EISDIR: ['it is a folder', 'Name a file in it.'],
  ENOTDIR: NOT_A_FOLDER,
  EEXIST: NOT_A_FOLDER,
  ENOENT: ['its folder has gone', 'Check that the disk is still plugged in.'],
  EIO: ['the disk has failed, or was unplugged', 'Choose another disk.'],
};

export function unwritable(path: string, error: unknown): Fault {
  if (error instanceof Fault) return error;
  // Node's recursive mkdir says ENOENT for a disk that is full or read-only.
  const code = (codeOf(error) === 'ENOENT' ? whyUnwritable(path) : undefined) ?? codeOf(error) ?? '';
  if (code === 'ENOSPC' || code === 'EDQUOT') {
    return fault('disk-full', `The disk is full, so ${path} could not be written.`, 'Free some space.');
  }
  const [cause = error instanceof Error ? error.message : code, next = 'Check its folder and permissions.'] =
    CAUSES[code] ?? [];
  return fault('unwritable', `${path} cannot be written: ${cause}.`, next);
}
