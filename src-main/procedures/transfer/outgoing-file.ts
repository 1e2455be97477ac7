// Files are read synchronously: a block comes from the page cache in microseconds, and the line never waits its turn
// behind other work in Node's thread pool.
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { badInput, type Fault, fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { MAX_FILE_BYTES } from '../../protocols/zmodem/frames';
import type { OutgoingFile } from '../../protocols/zmodem/outgoing-stream';

export interface FileRules {
  /** What the other side will call it. Absent for its own name. */
  name?: string;
  maxBytes?: number;
}

export type OpenFile = OutgoingFile & { close(): void };

/** Opens a file for sending. One that is missing, empty or too large is refused as bad input. */
export function openOutgoing(
  path: string,
  { name = basename(path), maxBytes = MAX_FILE_BYTES }: FileRules = {},
): OpenFile {
  const descriptor = open(path, name);
  const stats = fstatSync(descriptor);
  const refusal = stats.isFile()
    ? sizeRefusal(name, stats.size, maxBytes)
    : badInput(`${name} is not a file.`, 'Choose a file.');
  if (refusal) {
    closeSync(descriptor);
    throw refusal;
  }
  return {
    name,
    size: stats.size,
    modifiedAt: stats.mtimeMs,
    read(offset, length) {
      const bytes = new Uint8Array(length);
      try {
        const whole = readSync(descriptor, bytes, 0, length, offset) === length;
        if (whole && fstatSync(descriptor).mtimeMs === stats.mtimeMs) return bytes;
      } catch {
        // A pulled USB stick, which is the same to the person as a file that changed.
      }
      throw fault('file-changed', `${name} changed or went away while it was being sent.`, 'Send it again.');
    },
    close: () => closeSync(descriptor),
  };
}

function open(path: string, name: string): number {
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    return openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR')
      throw badInput(`There is no file ${path}.`, 'Check its name and folder.');
    throw badInput(`${name} cannot be read (${code}).`, 'Check that it is a file, and that you may read it.');
  }
}

function sizeRefusal(name: string, bytes: number, maxBytes: number): Fault | undefined {
  if (bytes === 0) return badInput(`${name} is empty.`, 'Copy or download it again.');
  if (bytes <= maxBytes) return undefined;
  return badInput(
    `${name} is ${formatBytes(bytes)}, and the limit is ${formatBytes(maxBytes)}.`,
    'Check that it is the right file.',
  );
}
