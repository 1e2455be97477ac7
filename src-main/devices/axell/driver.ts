import type { Driver, DriverContext } from '../device';
import { Kit } from '../kit/kit';
import { ask } from '../kit/query';
import { get } from './catalog';
import { siteCheck } from './check';
import type { PartContext, PartFactory } from './context';
import { upgrades } from './firmware/part';
import { axellLanguage } from './language';
import { levels } from './levels/part';
import { logIn } from './lmt/login';
import { modemPart } from './modem/part';
import { catalogOf, ownAttributes } from './own-attributes';
import { account } from './panels/account';
import { afterWrite } from './panels/after-write';
import { alarms } from './panels/alarms';
import { buses } from './panels/buses';
import { heartbeats } from './panels/heartbeats';
import { identity } from './panels/identity';
import { links } from './panels/links';
import { mute } from './panels/mute';
import { nodes } from './panels/nodes';
import { OpenAlarms } from './panels/open-alarms';
import { overview } from './panels/overview';
import { pins } from './panels/pins';
import { RecentErrors } from './panels/recent-errors';
import { versions } from './panels/versions';
import { scheduled } from './polls';
import { Roster } from './roster';
import { settingsPart } from './settings/part';
import { axellSheet } from './sheet/driver';
import { trapTest } from './traps/part';

const PANELS = ['overview', 'alarms', 'alarms/heartbeats', 'nodes', 'signal', 'sheet', 'firmware', 'settings'];

/** What a unit is fitted with seldom changes, but a rack may be added during a visit. */
const SETTINGS_KEPT_MS = 5 * 60_000;

/** `nodes` keeps the roster, so it comes before the parts that place a reply by it. */
const PARTS: PartFactory[] = [
  ...[identity, overview, nodes, alarms, account, heartbeats, mute, links, buses, pins, versions, levels],
  ...[ownAttributes, afterWrite, siteCheck, upgrades, modemPart, settingsPart, trapTest],
];

export function axellDriver(driver: DriverContext): Driver {
  const language = axellLanguage(() => roster);
  const kit: Kit = new Kit(driver, language);
  const { replies } = kit;
  const roster = new Roster(replies);
  const context: PartContext = {
    kit,
    driver,
    replies,
    roster,
    openAlarms: new OpenAlarms(roster, replies),
    recentErrors: new RecentErrors(),
    cannotWrite: () => (driver.site.account?.readOnly ? 'This account is read-only.' : undefined),
  };
  const assembled = kit.assemble([{ view: () => ({ panels: PANELS }) }, ...PARTS.map((part) => part(context))], {
    logIn,
    settingsKeptMs: SETTINGS_KEPT_MS,
    async identify(wire) {
      const nameplate = (await ask(wire, get('SIS'))).data;
      return nameplate?.serial ?? nameplate?.controllerSerial ?? null;
    },
    catalog: async () => catalogOf(replies),
    idleLogoutMs: () => (replies.value(get('LMT'))?.idleMin ?? 0) * 60_000 || undefined,
  });
  return Object.assign(assembled, { polls: scheduled(assembled.polls), sheet: axellSheet(context) });
}
