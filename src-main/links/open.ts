import { realpath } from 'node:fs/promises';
import { badInput, cancelled, fault } from '#shared/problem';
import type { LineSettings, PortInfo, Profile } from '#shared/profile';
import type { Link } from './link';
import type { Opener, OpenerContext } from './opener';
import { calloutPath, listPorts } from './ports';
import { openRfc2217 } from './rfc2217';
import { openSerial } from './serial';
import { endingOnSleep } from './sleep';
import { sshOpener } from './ssh';
import { describeAddress, parseTarget, type Target } from './target';
import { openTcp } from './tcp';
import { openTelnet } from './telnet';

export function createOpener(profile: Profile, context: OpenerContext): Opener {
  const target = parseTarget(profile.target);
  const open = openerFor(target, profile, context);
  // SSH has probes of its own. A telnet server need not answer any.
  const mayDieSilently = target.kind !== 'serial' && target.kind !== 'ssh';
  return async (line, signal) => {
    const link = await open(line, signal);
    if (!signal.aborted) return { ...endingOnSleep(link, context.clock), mayDieSilently };
    await link.close();
    throw cancelled();
  };
}

/** A name for what the profile leads to, which outlasts a change of port name. */
export async function adapterOf(profile: Profile): Promise<string> {
  const target = parseTarget(profile.target);
  if (target.kind === 'sim') return `sim:${target.name}`;
  if (target.kind !== 'serial') return `${target.kind}://${describeAddress(target)}`;
  return (await portAt(target.path, await listPorts().catch(() => [])))?.adapter ?? target.path;
}

function openerFor(target: Target, profile: Profile, context: OpenerContext): Opener {
  const { clock } = context;
  switch (target.kind) {
    case 'serial':
      return followAdapter(target.path, listPorts, (path, line) => openSerial(path, line, clock));
    case 'tcp':
      return (_line, signal) => openTcp(target, clock, signal);
    case 'telnet':
      return async (_line, signal) => openTelnet(await openTcp(target, clock, signal), describeAddress(target), clock);
    case 'rfc2217':
      return async (line, signal) =>
        openRfc2217(await openTcp(target, clock, signal), describeAddress(target), line, clock);
    case 'ssh':
      return sshOpener(profile, context);
    case 'sim':
      throw badInput(`${profile.target} is not a port or a network address.`);
  }
}

/**
 * Opens `path` the first time, and afterwards the same adapter under whatever name it has. With that adapter gone it
 * tries the name again, for a spare put in its place, but never one that was already there as another port.
 */
export function followAdapter(
  path: string,
  list: () => Promise<PortInfo[]>,
  open: (path: string, line: LineSettings) => Promise<Link>,
): Opener {
  let ours: PortInfo | undefined;
  let others: PortInfo[] = [];
  return async (line) => {
    const ports = await list().catch(() => []);
    const current = ports.find((port) => isSameAdapter(port, ours))?.path ?? path;
    const found = await portAt(current, ports);
    if (others.some((other) => isSameAdapter(other, found))) {
      throw fault('port-missing', `${path} is now another adapter.`, 'Plug the first one in again.');
    }
    const link = await open(current, line);
    ours = found;
    others = ports.filter((port) => port !== found);
    // One that was plugged in during the visit is no spare either.
    link.closed.on(async (problem) => {
      const left = problem ? await list().catch(() => []) : [];
      others.push(...left.filter((port) => port.path !== found?.path && !isSameAdapter(port, found)));
    });
    return link;
  };
}

/** One that shared its serial number with another, then or now, is known only by its socket. */
function isSameAdapter(one: PortInfo, other: PortInfo | undefined): boolean {
  if (!one.adapter || !other?.adapter) return false;
  return one.adapter === other.adapter || one.adapter === other.socket || one.socket === other.adapter;
}

async function portAt(path: string, ports: PortInfo[]): Promise<PortInfo | undefined> {
  // A name under /dev/serial/by-id is a symbolic link to the listed one.
  const device = path.startsWith('/') ? await realpath(path).catch(() => path) : path;
  return ports.find((port) => port.path === calloutPath(device));
}
