import type { JobResult } from '#shared/model/job';
import type { ActionCall } from '../../../device';
import { readBack, unverified } from '../../../kit/outcomes';
import { get } from '../../catalog';
import { run } from '../../catalog/writes';
import { modulesOf } from '../lists';
import { readListBack } from './endings';
import type { Sight } from './screen';

/** A restart takes about 45 s (9.25). */
const BOOT_MS = 180_000;
const GOES_DOWN_MS = 30_000;
const MODULES_MS = 30_000;

/** Tells whether an uptime began after this moment. */
function sinceNow({ job }: ActionCall): (uptimeS: number | null) => boolean {
  const startedAt = job.clock.now();
  return (uptimeS) => uptimeS !== null && uptimeS * 1000 <= job.clock.now() - startedAt;
}

export async function restartController(call: ActionCall, { unit }: Sight): Promise<JobResult> {
  const isFresh = sinceNow(call);
  const state = await call.wire.hold('the controller is restarting', async (held) => {
    await held.ask(run('ACT RSR'), { node: unit });
    call.job.step('Waiting for it to restart');
    if (unit) return held.lineState;
    // In silence, since any key may stop a boot loader.
    await held.until(({ kind }) => kind !== 'idle', GOES_DOWN_MS).catch(() => {});
    return held.until(({ kind }) => kind === 'idle' || kind === 'login', BOOT_MS);
  });
  if (state.kind === 'login')
    return unverified('The controller asks for a login. After it, Overview shows its uptime.');
  return readBack(call, get('SUT', { unit }), {
    shows: ({ uptimeS }) => isFresh(uptimeS),
    done: 'The controller has restarted.',
    undone: 'The controller took the command, but has not restarted.',
    withinMs: unit ? BOOT_MS : 0,
  });
}

export async function resetModules(call: ActionCall, sight: Sight): Promise<JobResult> {
  const isFresh = sinceNow(call);
  await call.wire.ask(run('ACT RHW'), { node: sight.unit });
  return readListBack(call, sight, modulesOf, {
    shows: (modules) => modules.length > 0 && modules.every(({ uptimeS }) => isFresh(uptimeS)),
    done: 'Every module has restarted.',
    undone: 'The controller took the command, but not every module shows a restart.',
    withinMs: MODULES_MS,
  });
}
