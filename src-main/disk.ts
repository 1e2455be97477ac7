// Below every layer, since links keep files as records do.
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { type Fault, fault } from '#shared/problem';

/** Leaves either the old file or the whole new one, whenever the power goes. */
export async function writeSafely(path: string, content: string | Buffer): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, content);
  } catch (error) {
    throw unwritable(path, error);
  }
}

export function unwritable(path: string, error: unknown): Fault {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'ENOSPC' || code === 'EDQUOT'
    ? fault('disk-full', `The disk is full, so ${path} could not be written.`, 'Free some space.')
    : fault('unwritable', `${path} cannot be written (${code ?? message}).`, 'Check its folder and permissions.');
}
