// An SSH host's folders, on a channel beside the terminal's.
import { createHash, randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import type { FileEntryWithStats, Stats } from 'ssh2';
import type { FileEntry, Folder } from '#shared/model/files';
import type { JobResult } from '#shared/model/job';
import { Failure } from '#shared/model/outcome';
import { badInput, fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { type Ask, type SftpChannel, SftpRefusal, STATUS } from './sftp-channel';
import type { FileSource, FileToSend, Transfer } from './source';

/** Every server takes a block of this size. */
const BLOCK_BYTES = 32 * 1024;
/** Enough to hide a round trip, and few enough for a mobile link to answer in time. */
const BLOCKS_AT_ONCE = 8;
const MAX_ENTRIES = 10_000;

export class SftpFiles implements FileSource {
  constructor(private readonly channel: SftpChannel) {}

  async list(wanted: string | undefined, signal: AbortSignal): Promise<Folder> {
    const ask = await this.channel.about(wanted || 'home folder', signal);
    const path = await ask<string>((sftp, answer) => sftp.realpath(wanted || '.', answer));
    const handle = await ask<Buffer>((sftp, answer) => sftp.opendir(path, answer));
    const entries: FileEntry[] = [];
    try {
      while (entries.length <= MAX_ENTRIES) {
        const more = await ask<FileEntryWithStats[]>((sftp, answer) => sftp.readdir(handle, answer)).catch(
          unless(STATUS.end),
        );
        if (!more) break;
        entries.push(...(await Promise.all(more.map((entry) => entryOf(ask, path, entry)))));
      }
    } finally {
      void ask.tidy(handle);
    }
    return {
      path,
      parent: path === '/' ? null : posix.dirname(path),
      entries: entries.slice(0, MAX_ENTRIES).sort((one, other) => one.name.localeCompare(other.name)),
      takesFiles: true,
      note: entries.length > MAX_ENTRIES ? `Only ${MAX_ENTRIES} of its entries are listed.` : undefined,
    };
  }

  async read(path: string, take: (bytes: Uint8Array) => void, { job }: Transfer): Promise<void> {
    const ask = await this.channel.about(path, job.signal);
    const stats = await ask<Stats>((sftp, answer) => sftp.stat(path, answer));
    // Opening a pipe or a device could block the server, or take a serial port's bytes.
    if (!stats.isFile()) throw notAFile(path);
    const handle = await ask<Buffer>((sftp, answer) => sftp.open(path, 'r', answer));
    try {
      for (let done = 0; ; ) {
        const offsets = blocksFrom(done, Math.max(stats.size, done + 1));
        const blocks = await Promise.all(offsets.map((offset) => readBlock(ask, handle, offset)));
        for (const block of blocks) {
          if (block.length === 0) return;
          take(block);
          done += block.length;
          // What was asked for after a short block does not follow on from it.
          if (block.length < BLOCK_BYTES) break;
        }
        job.progress({ done, total: Math.max(done, stats.size), unit: 'bytes' });
      }
    } finally {
      void ask.tidy(handle);
    }
  }

  async lossAt(path: string): Promise<string | undefined> {
    const old = await statOf(await this.channel.about(path), path);
    return old && `The host's own ${path} (${formatBytes(old.size)}) will be lost.`;
  }

  /** Under another name until it has been read back, so that a cut link or a full disk never costs the old file. */
  async write(wanted: string, file: FileToSend, transfer: Transfer): Promise<JobResult> {
    const { job } = transfer;
    const ask = await this.channel.about(wanted, job.signal);
    const old = await statOf(ask, wanted);
    const path = old ? await ask<string>((sftp, answer) => sftp.realpath(wanted, answer)) : wanted;
    const part = posix.join(posix.dirname(path), `.craftport-${randomBytes(4).toString('hex')}.part`);
    let handle: Buffer | undefined;
    try {
      // A rename would get past a file's own protection.
      if (old) void ask.tidy(await ask<Buffer>((sftp, answer) => sftp.open(path, 'r+', answer)));
      const opened = await ask<Buffer>((sftp, answer) => sftp.open(part, 'wx', old ? 0o600 : 0o666, answer));
      handle = opened;
      job.step('Sending');
      const digest = await send(ask, opened, file, job);
      const kept = !old || (await takeOver(ask, opened, old));
      handle = undefined;
      await ask((sftp, answer) => sftp.close(opened, answer));

      job.step('Reading it back');
      const back = createHash('sha256');
      const readBack = await this.read(part, (bytes) => back.update(bytes), transfer).then(
        () => true,
        unless(STATUS.denied),
      );
      if (readBack && back.digest('hex') !== digest) {
        throw new Failure(
          {
            kind: 'not-taken',
            message: `${wanted} read back changed, so it was not put in place.`,
            next: 'Check the disk of the host.',
          },
          'refused',
        );
      }
      // From here on it cannot be cancelled.
      const finish = await this.channel.about(wanted);
      await replace(finish, part, path, old !== undefined);
      const arrived = (await statOf(finish, path))?.size === file.size;
      const owner = kept ? '' : ' Its owner or permissions could not be kept.';
      const sent = `Sent ${wanted} (${formatBytes(file.size)})`;
      return readBack && arrived
        ? { outcome: 'verified', message: `${sent}, and read it back.${owner}` }
        : { outcome: 'unverified', message: `${sent}, but it cannot be read back.${owner}` };
    } catch (error) {
      await ask.tidy(handle, part);
      throw error instanceof SftpRefusal ? new Failure(error.problem, 'refused') : error;
    }
  }
}

/** Takes the refusal with that status for no answer. */
const unless =
  (status: number) =>
  (error: unknown): undefined => {
    if (error instanceof SftpRefusal && error.status === status) return undefined;
    throw error;
  };

const notAFile = (path: string): Error => badInput(`${path} is not an ordinary file.`, 'Choose another.');

async function statOf(ask: Ask, path: string): Promise<Stats | undefined> {
  const stats = await ask<Stats>((sftp, answer) => sftp.stat(path, answer)).catch(unless(STATUS.missing));
  if (stats && !stats.isFile()) throw notAFile(path);
  return stats;
}

/** A link is shown as what it leads to. */
async function entryOf(ask: Ask, folder: string, { filename: name, attrs }: FileEntryWithStats): Promise<FileEntry> {
  const path = posix.join(folder, name);
  const link = attrs.isSymbolicLink();
  const stats = link ? await ask<Stats>((sftp, answer) => sftp.stat(path, answer)).catch(() => attrs) : attrs;
  const kind = stats.isDirectory() ? 'folder' : 'file';
  const size = stats.isFile() ? stats.size : undefined;
  return { path, name, kind, size, modifiedAt: stats.mtime * 1000 || undefined, summary: link ? 'Link' : undefined };
}

function blocksFrom(start: number, size: number): number[] {
  return Array.from({ length: BLOCKS_AT_ONCE }, (_, at) => start + at * BLOCK_BYTES).filter((offset) => offset < size);
}

async function readBlock(ask: Ask, handle: Buffer, offset: number): Promise<Buffer> {
  const block = Buffer.alloc(BLOCK_BYTES);
  return block.subarray(
    0,
    await ask<number>((sftp, answer) => sftp.read(handle, block, 0, BLOCK_BYTES, offset, answer)),
  );
}

/** Answers with the digest of what was sent. */
async function send(ask: Ask, handle: Buffer, file: FileToSend, job: Transfer['job']): Promise<string> {
  const hash = createHash('sha256');
  for (let done = 0; done < file.size; ) {
    const writes = blocksFrom(done, file.size).map((offset) => {
      const block = Buffer.from(file.read(offset, Math.min(BLOCK_BYTES, file.size - offset)));
      hash.update(block);
      return { offset, block };
    });
    await Promise.all(
      writes.map(({ offset, block }) =>
        ask((sftp, answer) => sftp.write(handle, block, 0, block.length, offset, answer)),
      ),
    );
    done = Math.min(file.size, done + BLOCKS_AT_ONCE * BLOCK_BYTES);
    job.progress({ done, total: file.size, unit: 'bytes' });
  }
  return hash.digest('hex');
}

/** Gives the new file the old one's owner and permissions. False where the host will not have that. */
async function takeOver(ask: Ask, handle: Buffer, { uid, gid, mode }: Stats): Promise<boolean> {
  const set = (attributes: Partial<Pick<Stats, 'uid' | 'gid' | 'mode'>>): Promise<boolean> =>
    ask((sftp, answer) => sftp.fsetstat(handle, attributes, answer)).then(
      () => true,
      (error) => (error instanceof SftpRefusal ? false : Promise.reject(error)),
    );
  const owned = await set({ uid, gid });
  return (await set({ mode: mode & 0o7777 })) && owned;
}

/** SFTP's own rename refuses to replace a file. Without OpenSSH's, the old one steps aside until the new is there. */
async function replace(ask: Ask, part: string, path: string, exists: boolean): Promise<void> {
  const rename = (from: string, to: string): Promise<void> => ask((sftp, answer) => sftp.rename(from, to, answer));
  if (!exists) return rename(part, path);
  const inOneStep = ask((sftp, answer) => sftp.ext_openssh_rename(part, path, answer));
  if (
    await inOneStep.then(
      () => true,
      () => false,
    )
  )
    return;
  const aside = `${path}.craftport-old`;
  await rename(path, aside);
  await rename(part, path).catch(async (error: unknown) => {
    await rename(aside, path).catch(() => {
      throw fault(
        'sftp-refused',
        `${path} could not be replaced, and the old file is now ${aside}.`,
        'Rename it back.',
      );
    });
    throw error;
  });
  await ask((sftp, answer) => sftp.unlink(aside, answer)).catch(() => {});
}
