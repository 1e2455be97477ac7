// The upgrade of 14.2. The modem fetches the image itself; we start it, watch it, and restart the modem.
import type { Values } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import type { Data } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import type { Action } from '#shared/model/site';
import { cancelled, type Fault, fault } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import type { Wire } from '../../session/wire';
import type { ActionCall } from '../device';

export const UPGRADE_STATUS = 'AT+SQNSUPGRADE?';
export const VERSIONS = 'ATI1';
const CANCEL = 'AT+SQNSUPGRADE="",0,0,2';
const NOTHING_TO_CANCEL = 533;
const LOOK_EVERY_MS = 1000;
const STALL_MINUTES = 10;
const RESTART_MINUTES = 10;
/** The manual promises no result for `^RESET` (8.5). */
const RESET_TIMEOUT_MS = 5000;
const GOING_DOWN_MS = 30_000;
const BOOT_LOOK_EVERY_MS = 3000;

/** It has no place for a login, so that it can be shown as it is typed. */
const ADDRESS = text({
  pattern: '[A-Za-z]+://[\\w.:\\[\\]-]+/[!-~]+',
  expects: 'an address such as https://example.com/firmware.sfp, with no spaces and no login',
});

export const upgradeAction: Action = {
  id: 'upgrade',
  panel: 'firmware',
  label: 'Upgrade',
  help: 'The modem downloads the image itself, so it needs a data connection that reaches the server.',
  params: [
    param('url', 'Firmware address', ADDRESS, { quoted: true }),
    param('user', 'User name', text(), { optional: true }),
    param('password', 'Password', text(), { optional: true, secret: true }),
    param('restart', 'When installed', choice({ now: 'Restart at once', later: 'Leave the restart to me' }), {
      initial: 'now',
    }),
    param(
      'watch',
      'Download',
      choice({ background: 'So that it can be cancelled', foreground: 'So that a failure gives its reason' }),
      {
        initial: 'background',
        help: 'The modem offers one or the other. With the second, Cancel takes effect once the download has ended.',
      },
    ),
  ],
  risk: 'disruptive',
  critical: true,
  consequence: 'Replaces the firmware, using mobile data. The modem is off the air while it restarts.',
};

export function upgrade({ wire: shared, job, values }: ActionCall): Promise<JobResult> {
  return shared.hold('the firmware is being upgraded', async (wire) => {
    job.step('Checking the modem');
    const before = await wire.ask(VERSIONS);
    const { state } = await wire.ask(UPGRADE_STATUS);
    if (state === 'installed') {
      throw fault(
        'upgrade-waiting',
        'An upgrade is already installed.',
        'Restart the modem to finish it, or cancel it.',
      );
    }
    job.step('Downloading');
    await download(wire, job, addressOf(values), values.watch === 'foreground');
    if (values.restart === 'later') return { message: 'The firmware is installed. It runs from the next restart.' };
    return restartInto(wire, job, before);
  });
}

/** For one that was installed earlier, by anyone. */
export function finishUpgrade({ wire: shared, job }: ActionCall): Promise<JobResult> {
  return shared.hold('the modem is restarting', async (wire) => restartInto(wire, job, await wire.ask(VERSIONS)));
}

export async function cancelUpgrade({ wire }: Pick<ActionCall, 'wire'>): Promise<JobResult> {
  const { error } = await wire.send(CANCEL, { timeoutMs: 30_000 });
  if (error && error.code !== NOTHING_TO_CANCEL) {
    const message = `The upgrade was not cancelled, and may still install. ${error.message}`;
    throw fault('not-cancelled', message, 'Cancel it again from the Firmware panel.');
  }
  await wire.send(UPGRADE_STATUS);
  return { message: error ? 'No upgrade was under way.' : 'The upgrade is cancelled. The firmware is unchanged.' };
}

function addressOf({ url = '', user = '', password = '' }: Values): string {
  if (!user && !password) return url;
  return url.replace('://', `://${encodeURIComponent(user)}:${encodeURIComponent(password)}@`);
}

/** The modem is told not to restart by itself, since until then it can still be cancelled. */
async function download(wire: Wire, job: JobContext, url: string, foreground: boolean): Promise<void> {
  if (job.signal.aborted) throw cancelled();
  const show = (percent: number): void => job.progress({ done: percent, total: 100, unit: 'percent' });
  // With a step of 0 the modem would not tell the percentage even when asked (table 14-4).
  await wire.ask(`AT+SQNSUPGRADE="${url}",0,${foreground ? 1 : 10},${foreground ? 0 : 1}`, {
    timeoutMs: foreground ? STALL_MINUTES * 60_000 : 120_000,
    onLine: (line) => {
      const percent = /"downloading",\s*(\d+)/.exec(line)?.[1];
      if (percent) show(Number(percent));
    },
  });
  let reached = 0;
  for (let movedAt = job.clock.now(); !job.signal.aborted; ) {
    // The download goes on without us, so a lost link or a missed answer ends nothing.
    const { data } = await wire.send(UPGRADE_STATUS);
    if (data?.state === 'installed') return show(100);
    if (data?.state === 'idle' || data?.state === 'canceled') throw stoppedAt(reached);
    if (typeof data?.percent === 'number' && data.percent !== reached) {
      reached = data.percent;
      movedAt = job.clock.now();
      show(reached);
    }
    if (job.clock.now() - movedAt > STALL_MINUTES * 60_000) {
      await cancelUpgrade({ wire });
      const message = `The download stood at ${reached}% for ${STALL_MINUTES} minutes, and was cancelled.`;
      throw fault('upgrade-stalled', message, 'Check the signal and the server, then try again.');
    }
    await sleep(job.clock, LOOK_EVERY_MS);
  }
  await cancelUpgrade({ wire });
  throw cancelled();
}

function stoppedAt(percent: number): Fault {
  return fault(
    'upgrade-stopped',
    `The modem gave up the upgrade after ${percent}%, with no reason. The firmware is unchanged.`,
    'Try again with Download set to "So that a failure gives its reason".',
  );
}

function describe({ ueVersion, lrVersion }: Data): string {
  return [ueVersion, lrVersion].filter(Boolean).join(' / ');
}

async function restartInto(wire: Wire, job: JobContext, before: Data): Promise<JobResult> {
  job.step('Restarting: keep the power on');
  await wire.send('AT^RESET', { timeoutMs: RESET_TIMEOUT_MS });
  await awaitRestart(wire, job);
  job.step('Checking the version');
  const [from, to] = [describe(before), describe(await wire.ask(VERSIONS))];
  if (from !== to) return { message: `Upgraded from ${from} to ${to}.`, data: { from, to } };
  throw fault(
    'version-unchanged',
    `The modem restarted, but still runs ${from}.`,
    'Check that the image is a newer one.',
  );
}

/** `+SYSSTART` is lost where a USB port goes away with the modem, so its state is asked instead. */
async function awaitRestart(wire: Wire, { clock, signal }: JobContext): Promise<void> {
  for (const startedAt = clock.now(); clock.now() - startedAt < RESTART_MINUTES * 60_000; ) {
    await sleep(clock, BOOT_LOOK_EVERY_MS, signal);
    const state = (await wire.send(UPGRADE_STATUS)).data?.state;
    if (state === 'idle') return;
    if (state === 'installed' && clock.now() - startedAt > GOING_DOWN_MS) {
      throw fault(
        'not-restarted',
        'The firmware is installed, but the modem did not restart.',
        'Restart it from the Firmware panel.',
      );
    }
  }
  throw fault(
    'timeout',
    `The modem has not come back ${RESTART_MINUTES} minutes after its restart.`,
    'Keep its power on. Connect again with detection, in case its baud rate has changed.',
  );
}
