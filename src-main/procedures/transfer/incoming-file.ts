import {
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readSync,
  rmSync,
  utimesSync,
  writeSync,
} from 'node:fs';
import { extname, join } from 'node:path';
import { fault } from '#shared/problem';
import { renamePatientlySync } from '../../disk';
import { fileCrc } from '../../protocols/zmodem/frames';
import type { IncomingFile } from '../../protocols/zmodem/incoming-copy';
import type { Offer } from '../../protocols/zmodem/receive';

const MAX_NAME_BYTES = 200;
const PARTIAL = '.craftport-part';

/** The sender's name as a plain file name that is safe on every system: no folders, devices or hidden files. */
export function safeName(offered: string): string {
  const last = offered.split(/[/\\]/).findLast((part) => /[^. ]/.test(part)) ?? '';
  let name = last.replace(/[\p{C}<>:"|?*]/gu, '_').replace(/^[. ]+/, '');
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) name = [...name].slice(-MAX_NAME_BYTES / 4).join('');
  name = name.replace(/^[. ]+|[. ]+$/g, '') || 'received';
  if (name.toLowerCase().endsWith(PARTIAL)) return `${name}_`;
  return /^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i.test(name) ? `_${name}` : name;
}

/** True of a broken symbolic link, too. */
function isTaken(folder: string, name: string): boolean {
  return lstatSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
}

/** `log.txt`, or else `log (2).txt`, `log (3).txt`... */
function freeName(folder: string, name: string): string {
  const extension = extname(name);
  const stem = name.slice(0, name.length - extension.length);
  let free = name;
  for (let copy = 2; isTaken(folder, free); copy++) free = `${stem} (${copy})${extension}`;
  return free;
}

/**
 * A file on its way into `folder`. It takes its name only once it is complete; until then it is kept under another,
 * from which a later transfer resumes. `placed` is told the name that it took.
 */
export function openIncoming(
  folder: string,
  { name: offered, modifiedAt }: Offer,
  { replace, placed }: { replace: boolean; placed(name: string): void },
): IncomingFile {
  const name = safeName(offered);
  const partialPath = join(folder, name + PARTIAL);
  const onDisk = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOSPC' || code === 'EDQUOT') {
        throw fault('disk-full', `The disk is too full for ${name}.`, 'Make room, then receive it again to resume.');
      }
      throw fault('cannot-write', `${name} cannot be written in ${folder} (${code}).`, 'Choose another folder.');
    }
  };
  const descriptor = onDisk(() =>
    openSync(partialPath, constants.O_RDWR | constants.O_CREAT | (constants.O_NOFOLLOW ?? 0)),
  );
  let length = fstatSync(descriptor).size;
  const read = (offset: number, count: number): Uint8Array => {
    const bytes = new Uint8Array(count);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, count, offset));
  };

  return {
    partial: { bytes: length, crc: fileCrc(read, length) },
    begin(offset) {
      onDisk(() => ftruncateSync(descriptor, offset));
      length = offset;
    },
    append(data) {
      for (let at = 0; at < data.length; ) {
        const written = onDisk(() => writeSync(descriptor, data, at, data.length - at, length));
        at += written;
        length += written;
      }
    },
    end(complete) {
      onDisk(() => {
        try {
          if (complete) fsyncSync(descriptor);
        } finally {
          closeSync(descriptor);
        }
        if (!complete) return length === 0 ? rmSync(partialPath) : undefined;
        if (modifiedAt !== null && modifiedAt < 2 ** 32 * 1000)
          utimesSync(partialPath, modifiedAt / 1000, modifiedAt / 1000);
        const finalName = replace ? name : freeName(folder, name);
        renamePatientlySync(partialPath, join(folder, finalName));
        placed(finalName);
      });
    },
  };
}
