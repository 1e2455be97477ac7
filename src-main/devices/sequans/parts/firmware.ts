// The release that runs, and any upgrade, whoever started it (1.9, 14.2, 14.3).
import type { Action, Banner } from '#shared/model/site';
import { type Condition, holdsUnless, warns } from '../../cellular/conditions';
import { type Modem, type ModemPart, writesTo } from '../../cellular/modem';
import { settingFor, whereFitted } from '../../cellular/settings';
import type { ActionHandler } from '../../device';
import { holds, optionalClaim, unknown } from '../../kit/claims';
import type { View } from '../../kit/part';
import { ask, heard } from '../commands';
import { cancelUpgrade, finishUpgrade, UPGRADE_STATUS, upgrade, upgradeAction, VERSIONS } from '../upgrade-job';

const CANCEL: Action = {
  id: 'cancelUpgrade',
  panel: 'firmware',
  label: 'Cancel the upgrade',
  risk: 'disruptive',
  consequence: 'What has been downloaded is lost. If the operator started the upgrade, it is told of the cancel.',
};
const FINISH: Action = {
  id: 'finishUpgrade',
  panel: 'firmware',
  label: 'Restart into the new firmware',
  risk: 'disruptive',
  critical: true,
  consequence: 'The modem is off the air while it restarts. Keep its power on.',
};
const UNDER_WAY: Banner = {
  id: 'upgrade',
  tone: 'warning',
  text: 'The firmware is being upgraded. Keep the power on.',
};
const WAITING: Condition = {
  code: 'upgrade-waiting',
  severity: 'warning',
  title: 'Upgrade awaits a restart',
  text: 'New firmware is installed, and runs from the next restart',
  advice: 'Restart the modem while you are here to see it come back, or cancel the upgrade.',
  panel: 'firmware',
};

const settled = optionalClaim('no-upgrade', 'No upgrade is unfinished', async ({ read }) => {
  const { state } = await read(UPGRADE_STATUS);
  if (state === 'idle' || state === 'canceled') return holds();
  if (state === 'installed') return holdsUnless(WAITING);
  if (!['available', 'downloading', 'rebooting'].includes(state)) return unknown(`${state} is not in the manual.`);
  const advice = 'Stay until the modem has restarted into it, or cancel the upgrade.';
  return warns('upgrade-running', 'An upgrade is under way, and will restart the modem', advice, 'firmware');
});

export function firmwarePart(modem: Modem): ModemPart {
  let release: string | undefined;
  /** While one of our jobs holds the line, another action would only queue behind it. The job has its own Cancel. */
  let working = false;

  function alone(run: ActionHandler): ActionHandler {
    return (call) => {
      working = true;
      modem.redraw();
      return run(call).finally(() => {
        working = false;
      });
    };
  }

  function view(): View {
    const firmware = release ? [{ component: 'release (LR)', version: release }] : [];
    const taken = { ...upgradeAction, unavailable: 'Another upgrade is under way.' };
    if (working) return { firmware, actions: [taken], banners: [UNDER_WAY] };
    const { state, percent = null } = modem.replies.value(UPGRADE_STATUS) ?? {};
    const [downloading, installed] = [state === 'downloading', state === 'installed'];
    const facts = [
      ...modem.fact(UPGRADE_STATUS, 'state', { id: 'upgrade' }),
      ...(percent === null ? [] : modem.fact(UPGRADE_STATUS, 'percent', { id: 'downloaded', fraction: percent / 100 })),
    ];
    const banners: Banner[] = [];
    if (downloading) banners.push(UNDER_WAY);
    if (installed) banners.push({ id: 'upgrade', tone: 'warning', text: `${WAITING.text}.`, action: FINISH.id });
    return {
      firmware,
      facts: [{ id: 'upgrade', panel: 'firmware', title: 'Over the air', facts }],
      actions: [
        downloading || installed ? taken : upgradeAction,
        ...(installed ? [FINISH] : []),
        ...(downloading || installed || state === 'available' ? [CANCEL] : []),
      ],
      banners,
    };
  }

  return {
    polls: [
      { name: 'release', panels: ['firmware'], run: modem.reads(VERSIONS) },
      { name: 'upgrade', panels: ['firmware'], everyMs: 15_000, shownEveryMs: 2000, run: modem.reads(UPGRADE_STATUS) },
    ],
    view,
    conditions: () => (!working && modem.replies.value(UPGRADE_STATUS)?.state === 'installed' ? [WAITING] : []),
    claims: () => [settled],
    observe(observation) {
      if (typeof observation.data?.lrVersion === 'string') release = observation.data.lrVersion;
      if (writesTo(observation, UPGRADE_STATUS)) modem.context.refresh('upgrade');
    },
    observeReport(report) {
      if (heard('+SQNSUPGRADE', report)) modem.keepAs(UPGRADE_STATUS, report);
    },
    actions: { upgrade: alone(upgrade), finishUpgrade: alone(finishUpgrade), cancelUpgrade },
    settings: whereFitted(
      modem,
      settingFor(modem, ask('AT+SQNSUPGRADECFG?'), {
        id: 'upgradeReports',
        screen: 'management',
        group: 'Upgrades',
        label: 'Upgrades that the operator starts',
      }),
    ),
  };
}
