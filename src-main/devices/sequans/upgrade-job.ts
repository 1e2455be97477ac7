// The upgrade of 14.2. The modem fetches the image itself; we start it, watch it, and restart the modem.
import type { Values } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import type { Action } from '#shared/model/site';
import { cancelled, type Fault, fault } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import type { Wire } from '../../session/wire';
import type { AnswerOf } from '../at/queries';
import type { ActionCall } from '../device';
import { readBack, verified } from '../kit/outcomes';
import { ask as askNow, readingOf, required } from '../kit/query';
import { ask, line } from './commands';

export const UPGRADE_STATUS = ask('AT+SQNSUPGRADE?');
export const VERSIONS = ask('ATI', { page: 1 });
const [FOREGROUND, BACKGROUND, CANCEL] = [0, 1, 2];
/** The modem may still give the state that it was in before. */
const STARTS_WITHIN_MS = 60_000;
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
    const before = await versionsOf(wire);
    const { state } = required(await askNow(wire, UPGRADE_STATUS));
    if (state === 'installed') {
      throw fault(
        'upgrade-waiting',
        'An upgrade is already installed.',
        'Restart the modem to finish it, or cancel it.',
      );
    }
    job.step('Downloading');
    await download(wire, job, addressOf(values), values.watch === 'foreground');
    if (values.restart === 'later') return verified('The firmware is installed. It runs from the next restart.');
    return restartInto(wire, job, before);
  });
}

/** For one that was installed earlier, by anyone. */
export function finishUpgrade({ wire: shared, job }: ActionCall): Promise<JobResult> {
  return shared.hold('the modem is restarting', async (wire) => restartInto(wire, job, await versionsOf(wire)));
}

/** The modem may answer OK and do nothing (table 14-3), so its state decides. */
export async function cancelUpgrade(call: Pick<ActionCall, 'wire' | 'job'>): Promise<JobResult> {
  const cancel = line('AT+SQNSUPGRADE=', { url: '', reboot: 0, progressStep: 0, command: CANCEL });
  const { error } = await call.wire.send(cancel, { timeoutMs: 30_000 });
  const next = 'Cancel it again from the Firmware panel.';
  if (error && error.code !== NOTHING_TO_CANCEL)
    throw fault('not-cancelled', `The upgrade was not cancelled, and may still install. ${error.message}`, next);
  // It also runs once its job has been cancelled.
  const job = { clock: call.job.clock, signal: new AbortController().signal };
  return readBack({ wire: call.wire, job }, UPGRADE_STATUS, {
    shows: ({ state }) => state === 'idle' || state === 'canceled',
    done: error ? 'No upgrade was under way.' : 'The upgrade is cancelled. The firmware is unchanged.',
    undone: ({ state }) =>
      state === 'installed'
        ? 'The upgrade was not cancelled. The new firmware is installed, and runs from the next restart.'
        : 'The upgrade was not cancelled, and may still install.',
    next,
    withinMs: 5000,
  });
}

/** Throws `ending` only once the modem has shown that the upgrade is off. */
async function abandon(wire: Wire, job: JobContext, ending: Fault): Promise<never> {
  const { outcome, message } = await cancelUpgrade({ wire, job });
  if (outcome === 'verified') throw ending;
  throw fault('not-cancelled', `The upgrade may still install. ${message}`, 'Look at the Firmware panel.');
}

/** The download goes on without us, so a lost link or a missed answer ends nothing. */
async function statusOf(wire: Wire) {
  return readingOf<AnswerOf<typeof UPGRADE_STATUS>>(await wire.send(UPGRADE_STATUS.line)).data;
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
  const how = foreground ? { progressStep: 1, command: FOREGROUND } : { progressStep: 10, command: BACKGROUND };
  await wire.ask(line('AT+SQNSUPGRADE=', { url, reboot: 0, ...how }), {
    timeoutMs: foreground ? STALL_MINUTES * 60_000 : 120_000,
    onLine: (said) => {
      const percent = /"downloading",\s*(\d+)/.exec(said)?.[1];
      if (percent) show(Number(percent));
    },
  });
  let reached: number | undefined;
  for (let movedAt = job.clock.now(); !job.signal.aborted; await sleep(job.clock, LOOK_EVERY_MS)) {
    const { state, percent } = (await statusOf(wire)) ?? {};
    const stoodMs = job.clock.now() - movedAt;
    if (state === 'installed' && !job.signal.aborted) return show(100);
    if (state === 'idle' || state === 'canceled') {
      if (reached !== undefined) throw stoppedAt(reached);
      if (stoodMs > STARTS_WITHIN_MS) await abandon(wire, job, stoppedAt(0));
    }
    if (state === 'downloading' && (percent ?? 0) !== reached) {
      reached = percent ?? 0;
      movedAt = job.clock.now();
      show(reached);
    } else if (stoodMs > STALL_MINUTES * 60_000) {
      const message = `The download stood at ${reached ?? 0}% for ${STALL_MINUTES} minutes, and was cancelled.`;
      await abandon(wire, job, fault('upgrade-stalled', message, 'Check the signal and the server, then try again.'));
    }
  }
  await abandon(wire, job, cancelled());
}

function stoppedAt(percent: number): Fault {
  return fault(
    'upgrade-stopped',
    `The modem gave up the upgrade after ${percent}%, with no reason. The firmware is unchanged.`,
    'Try again with Download set to "So that a failure gives its reason".',
  );
}

async function versionsOf(wire: Wire): Promise<string> {
  const versions = required(await askNow(wire, VERSIONS));
  return Object.values(versions).filter(Boolean).join(' / ');
}

async function restartInto(wire: Wire, job: JobContext, from: string): Promise<JobResult> {
  job.step('Restarting: keep the power on');
  await wire.send(line('AT^RESET'), { timeoutMs: RESET_TIMEOUT_MS });
  await awaitRestart(wire, job);
  job.step('Checking the version');
  const to = await versionsOf(wire);
  if (from !== to) return { ...verified(`Upgraded from ${from} to ${to}.`), data: { from, to } };
  throw fault(
    'version-unchanged',
    `The modem restarted, but still runs ${from}.`,
    'Check that the image is a newer one.',
  );
}

/** `+SYSSTART` is lost where a USB port goes away with the modem, so its state is asked instead. */
async function awaitRestart(wire: Wire, { clock, signal }: JobContext): Promise<void> {
  for (const startedAt = clock.now(); clock.now() - startedAt < RESTART_MINUTES * 60_000; ) {
    await sleep(clock, BOOT_LOOK_EVERY_MS);
    const state = (await statusOf(wire))?.state;
    if (state === 'idle') return;
    if (signal.aborted)
      throw fault('not-cancelled', 'It is too late to cancel: the modem is restarting.', 'Keep its power on.');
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
