// The release that runs, and any upgrade, whoever started it (1.9, 14.2, 14.3).
import type { Action, Banner } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Modem } from '../../cellular/modem';
import type { Condition, Part, View } from '../../cellular/part';
import { settingOf } from '../../cellular/settings';
import type { ActionHandler } from '../../device';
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

export function firmwarePart(modem: Modem): Part {
  let release: string | undefined;
  /** While one of our jobs holds the line, another action would only queue behind it. The job has its own Cancel. */
  let working = false;

  function alone(run: ActionHandler): ActionHandler {
    return (call) => {
      working = true;
      return run(call).finally(() => {
        working = false;
      });
    };
  }

  async function readVersions(wire: Wire): Promise<void> {
    await wire.send(VERSIONS);
  }

  function view(): View {
    const firmware = release ? [{ component: 'release (LR)', version: release }] : [];
    const taken = { ...upgradeAction, unavailable: 'Another upgrade is under way.' };
    if (working) return { firmware, actions: [taken], banners: [UNDER_WAY] };
    const state = modem.text(UPGRADE_STATUS, 'state');
    const percent = modem.number(UPGRADE_STATUS, 'percent');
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
      conditions: installed ? [WAITING] : [],
    };
  }

  return {
    polls: [
      { name: 'release', panels: ['firmware'], run: readVersions },
      {
        name: 'upgrade',
        panels: ['firmware'],
        everyMs: 15_000,
        shownEveryMs: 2000,
        run: async (wire) => void (await modem.read(wire, UPGRADE_STATUS)),
      },
    ],
    view,
    observe({ head, data }) {
      if (typeof data?.lrVersion === 'string') release = data.lrVersion;
      if (head === 'AT+SQNSUPGRADE=') modem.context.refresh('upgrade');
    },
    observeReport({ name, line, data }) {
      if (name === '+SQNSUPGRADE')
        modem.keep({ head: UPGRADE_STATUS, args: [], lines: [line], data, error: null, origin: 'panel' });
    },
    actions: { upgrade: alone(upgrade), finishUpgrade: alone(finishUpgrade), cancelUpgrade },
    settings: settingOf(modem, 'AT+SQNSUPGRADECFG', {
      id: 'upgradeReports',
      screen: 'management',
      group: 'Upgrades',
      label: 'Upgrades that the operator starts',
    }),
  };
}
