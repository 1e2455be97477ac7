import { spawn } from 'node:child_process';
import type { Undo } from '#shared/emitter';
import type { Jobs } from '../console/jobs/jobs';

/** ES_CONTINUOUS and ES_SYSTEM_REQUIRED, for as long as the script waits. */
const WINDOWS_SCRIPT = [
  `$power = Add-Type -Name Power -PassThru -MemberDefinition '[DllImport("kernel32.dll")] public static extern uint SetThreadExecutionState(uint flags);'`,
  '$power::SetThreadExecutionState(2147483649)',
  '[Console]::In.ReadToEnd()',
].join('\n');

/** Each lasts until its input closes, so none can outlive a crash of ours. */
const INHIBITORS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['caffeinate', '-i', 'cat'],
  linux: ['systemd-inhibit', '--what=idle:sleep', '--who=Craftport', '--why=A device is being changed', 'cat'],
  win32: ['powershell', '-NoProfile', '-EncodedCommand', Buffer.from(WINDOWS_SCRIPT, 'utf16le').toString('base64')],
};

/** For the hosts that have no Electron to ask. A system without its usual program is left as it is. */
function inhibitSleep(): Undo {
  const [program, ...args] = INHIBITORS[process.platform] ?? [];
  if (!program) return () => {};
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true }).on('error', () => {});
  return () => void child.stdin.on('error', () => {}).end();
}

/** Keeps the laptop awake for as long as a critical job runs. */
export function stayAwakeDuring(jobs: Jobs, keepAwake: () => Undo = inhibitSleep): void {
  let release: Undo | undefined;
  jobs.changed.on(() => {
    if (jobs.critical.length > 0) {
      release ??= keepAwake();
    } else {
      release?.();
      release = undefined;
    }
  });
}
