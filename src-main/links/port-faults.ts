// Why a serial port will not open, and the cure on this system.
import { readFile, stat } from 'node:fs/promises';
import { badInput, type Fault, fault } from '#shared/problem';
import { SOMEBODY } from './port-locks';

/** What could be found out about a port that would not open. */
export interface PortFacts {
  platform: NodeJS.Platform;
  /** "minicom (process 4121)". */
  holder?: string | undefined;
  /** The group that may use it. */
  group?: string | undefined;
}

/** serialport's errors are only a message: the C library's words, or its own for a Windows error code. */
export function portFault(path: string, message: string, facts: PortFacts): Fault {
  const { platform, group = 'dialout' } = facts;
  if (/No such (file|device)|not found|not configured|error code (3|433|1167)$/i.test(message)) {
    return missingPort(path, platform);
  }
  // Windows says "Access denied" when another program has the port.
  if (/Cannot lock|busy|Access denied|error code (32|170)$/i.test(message)) return busyPort(path, facts);
  if (/Permission denied|not permitted/i.test(message)) {
    return fault(
      'port-forbidden',
      `Your account may not use ${path}.`,
      platform === 'linux'
        ? `Run "sudo usermod -aG ${group} $USER", then log out and in again.`
        : 'Allow the accessory and its driver in System Settings, under Privacy & Security, and plug it in again.',
    );
  }
  if (
    /Invalid (parity|stop bits)|baud rate|IOSSIOSPEED|SetCommState.*parameter/i.test(message) &&
    !/ioctl for/.test(message)
  ) {
    return badInput(`${path} does not take these line settings.`, 'Try a standard baud rate with 8N1.');
  }
  if (/ioctl for|Is a directory|GetCommState/i.test(message)) return notAPort(path);
  return fault('port-failed', `${path} would not open (${message}).`, 'Unplug the adapter and plug it in again.');
}

function missingPort(path: string, platform: NodeJS.Platform): Fault {
  const cures: Partial<Record<NodeJS.Platform, string>> = {
    win32: 'If Device Manager does not list it under Ports, install its driver.',
    darwin: 'If it does not appear, allow the accessory and its driver under Privacy & Security.',
    linux: 'If it appears and vanishes, brltty has claimed it: remove that package.',
  };
  const next = `Plug the adapter in, or choose another port ("craftport ports" lists them). ${cures[platform] ?? ''}`;
  return fault('port-missing', `There is no port ${path}.`, next.trim());
}

export function notAPort(path: string): Fault {
  return badInput(`${path} is not a serial port.`, '"craftport ports" lists the ports of this computer.');
}

export function busyPort(path: string, { platform, holder = SOMEBODY }: PortFacts): Fault {
  const cures: Partial<Record<NodeJS.Platform, string>> = {
    win32:
      'Close it in PuTTY, Tera Term or the vendor program. If none has it, unplug the adapter and plug it in again.',
    darwin: `Close it there. "lsof ${path}" names the program; a detached "screen" is the usual one.`,
    linux: `Close it there. "sudo fuser -v ${path}" names the program; ModemManager holds a new modem for half a minute.`,
  };
  const next = (holder === SOMEBODY && cures[platform]) || 'Close it there.';
  return fault('port-busy', `${path} is in use by ${holder}.`, next);
}

export async function groupOf(path: string): Promise<string | undefined> {
  const gid = (await stat(path).catch(() => undefined))?.gid;
  const groups = await readFile('/etc/group', 'utf8').catch(() => '');
  return gid ? new RegExp(`^([^:]+):[^:]*:${gid}:`, 'm').exec(groups)?.[1] : undefined;
}
