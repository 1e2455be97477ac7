// Who has a port. serialport sets the line before it tries its lock, so opening a busy port would change the framing
// and flow control under its holder. Windows refuses the open itself; elsewhere this is asked first.
import { constants } from 'node:fs';
import { open, readFile, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';

export const SOMEBODY = 'another program';
/** From macOS's fcntl.h. Node has no name for it. */
const O_EXLOCK = 0x20;

/** "minicom (process 4121)", or nothing for a free port. */
export async function holderOf(path: string, platform: NodeJS.Platform): Promise<string | undefined> {
  if (platform === 'darwin') return (await isLockedOnMac(path)) ? SOMEBODY : undefined;
  return platform === 'linux' ? ((await lockFileHolder(path)) ?? (await kernelLockHolder(path))) : undefined;
}

/** minicom and screen announce themselves with a lock file (FHS 5.9), which serialport's own lock does not see. */
export async function lockFileHolder(path: string, folder = '/var/lock'): Promise<string | undefined> {
  const paths = [await realpath(path).catch(() => path), path];
  // minicom calls /dev/pts/3 "pts_3", and goes by the name that it was given, which may be a link's.
  const names = paths.flatMap((each) => [basename(each), each.replace(/^\/dev\//, '').replaceAll('/', '_')]);
  for (const name of new Set(names)) {
    const pid = Number.parseInt(await readFile(join(folder, `LCK..${name}`), 'latin1').catch(() => ''), 10);
    const holder = pid > 0 && (await processName(pid));
    if (holder) return holder;
  }
  return undefined;
}

/** /proc/locks names a file by its file system's major and minor number, in hex, and its inode. */
async function kernelLockHolder(path: string): Promise<string | undefined> {
  const file = await stat(path).catch(() => undefined);
  if (!file) return undefined;
  const numbers = [(file.dev >> 8) & 0xfff, (file.dev & 0xff) | ((file.dev >> 12) & 0xfff00)];
  const name = [...numbers.map((number) => number.toString(16).padStart(2, '0')), file.ino].join(':');
  const locks = await readFile('/proc/locks', 'latin1').catch(() => '');
  const pid = new RegExp(`^\\d+: FLOCK +\\w+ +\\w+ +(\\d+) ${name} `, 'm').exec(locks)?.[1];
  return pid && ((await processName(Number(pid))) ?? SOMEBODY);
}

function isLockedOnMac(path: string): Promise<boolean> {
  return open(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK | O_EXLOCK).then(
    (file) => file.close().then(() => false),
    ({ code }: NodeJS.ErrnoException) => code === 'EAGAIN',
  );
}

async function processName(pid: number): Promise<string | undefined> {
  if (pid === process.pid) return 'another Craftport connection';
  const name = await readFile(`/proc/${pid}/comm`, 'utf8').catch(() => undefined);
  return name && `${name.trim()} (process ${pid})`;
}
