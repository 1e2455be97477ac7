// Over a pty or a socket a simulator looks like the real thing, and its report must not. So `craftport simulate`
// leaves a mark in the system's temporary folder, which every data folder shares.
import { createHash } from 'node:crypto';
import { readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Undo } from '#shared/emitter';
import { isRunning } from './running-process';

function markOf(target: string): string {
  const port = /^\w+:\/\/(?:127\.0\.0\.1|localhost):(\d+)/i.exec(target)?.[1];
  const place = createHash('sha256').update(port ?? realpathSync(target));
  return join(tmpdir(), `craftport-simulator-${place.digest('hex').slice(0, 16)}.json`);
}

/** Says that this process serves a simulator at `target`. */
export function markSimulated(target: string): Undo {
  const mark = markOf(target);
  rmSync(mark, { force: true });
  writeFileSync(mark, JSON.stringify({ version: 1, pid: process.pid }), { flag: 'wx' });
  return () => rmSync(mark, { force: true });
}

export function isSimulatedHere(target: string): boolean {
  // Resolving a Windows port's path would open the port.
  if (process.platform === 'win32' && !target.includes('://')) return false;
  try {
    return isRunning(JSON.parse(readFileSync(markOf(target), 'utf8')).pid);
  } catch {
    return false;
  }
}
