import type { Module } from '../board';
import type { Controller } from '../controller';
import { type Attribute, action, type Chapter, reading, stored } from '../grammar';
import { atMost, flag, matching, phraseOf, quote, refuse, serialNumber, upTo } from '../rules';
import { ddmmyy, hhmmss, isoDate, isoTime, stamp, wallTimeOf } from '../stamps';
import { itemOf, nodesOf, unacknowledged } from './alarms';

const BUILT_MS = Date.UTC(2014, 8, 12, 12, 3, 33);
const COMMISSIONED_MS = Date.UTC(2014, 9, 21, 13, 52, 7);
const HARDWARE_LOG_LIMIT = 100;

export const activeModules = ({ nameplate }: Controller): Module[] => nameplate.modules.filter((one) => one.busName);

export function versionsOf({ versions }: Controller): string {
  return [versions.system, versions.common, versions.target].map(quote).join(' ');
}

function detailsOf(unit: Controller, { serial, article, resets, description }: Module): string {
  const software = ['SW02410B 1.4', '10:41:07', 'Mar 14 2014', 'MWTST'].map(quote);
  const uptimeS = Math.floor((unit.clock.now() - unit.modulesResetAt) / 1000);
  return [serial, article, ...software, stamp(BUILT_MS), uptimeS, resets, 0, quote(description)].join(' ');
}

/** Setting the clock sends a heartbeat, and gives undelivered alarms their tries back (9.2, 9.20). */
function clockPart(name: 'DAT' | 'TIM', about: string): Attribute {
  return {
    name,
    about,
    get: ({ unit }) => (name === 'DAT' ? ddmmyy : hhmmss)(unit.wallMs),
    set: ({ unit, args: [word = ''] }) => {
      const wallMs = name === 'DAT' ? wallTimeOf(word, hhmmss(unit.wallMs)) : wallTimeOf(ddmmyy(unit.wallMs), word);
      unit.wallMs = wallMs ?? refuse(name === 'DAT' ? 'Illegal date, use DDMMYY.' : 'Illegal time, use HHMMSS.');
      for (const entry of unacknowledged(unit)) entry.triesLeft = Number(unit.settings.MNR);
      unit.reporter.beat();
    },
  };
}

function replaceModule(unit: Controller, args: string[]): void {
  const [oldWord, newWord, articleWord] = atMost(3, args);
  const [old, serial] = [serialNumber(oldWord), serialNumber(newWord)];
  const { modules } = unit.nameplate;
  const module = modules.find((one) => one.serial === old) ?? refuse(`No device has serial number ${old}.`);
  if (modules.some((one) => one.serial === serial)) refuse(`Serial number ${serial} is already in use.`);
  let change = `active device serial ${old} with ${serial}`;
  if (module.busName) {
    unit.alarms.sense({ code: 'COM', hardware: old }, false);
    unit.alarms.sense({ code: 'COM', hardware: serial }, serial !== module.fittedSerial);
  } else {
    if (!articleWord) refuse('A passive device needs its article number.');
    module.article = matching(/^[0-9A-NP-Z]{8,12}$/i, 'article number')(articleWord).toUpperCase();
    change = `passive device serial ${old} with ${serial} article number ${module.article}`;
  }
  module.serial = serial;
  const when = `${isoDate(unit.wallMs)} ${isoTime(unit.wallMs)}`;
  unit.hardwareLog.push(`${when} Replaced ${change}. Device type: ${module.description}.`);
  unit.hardwareLog.splice(0, unit.hardwareLog.length - HARDWARE_LOG_LIMIT);
}

const hasSwitch = (args: string[], name: string): boolean => args[0]?.toUpperCase() === name;

/** Chapter 9 */
export const inventory: Chapter = {
  attributes: [
    reading('ADC', 'Number of active devices.', (unit) => activeModules(unit).length),
    clockPart('DAT', 'Date of the system clock.'),
    clockPart('TIM', 'Time of the system clock.'),
    reading('DDI', 'Details of an active device.', (unit, [item]) =>
      itemOf(activeModules(unit), item, (module) => detailsOf(unit, module)),
    ),
    reading('HDC', 'Number of hardware devices.', ({ nameplate }) => nameplate.modules.length),
    reading('HDI', 'One hardware device.', ({ nameplate }, [item]) =>
      itemOf(
        nameplate.modules,
        item,
        ({ serial, article, description }) => `${serial} ${article} ${quote(description)}`,
      ),
    ),
    reading('HWV', 'Hardware version of the controller.', ({ nameplate }) => nameplate.modules[0]?.article),
    stored('LTG', 'Whether the tag is locked.', flag),
    reading('MDL', 'Model of the equipment.', ({ nameplate }) => nameplate.model),
    reading('MDD', 'The model, in words.', ({ nameplate }) => nameplate.description),
    reading(
      'MSG',
      'Numbers of the last messages.',
      (unit) => `${unit.alarms.lastEvent} ${unit.reporter.lastHeartbeat} 0 0`,
    ),
    stored('RID', 'Repeater ID.', (word) => matching(/^\d\d-\d\d-[0-9A-Z]{4}$/i, 'repeater ID')(word).toUpperCase()),
    reading('SCN', 'Counts of alarms and of nodes in error.', (unit) => {
      const inError = nodesOf(unit).filter((node) => node?.alarms.open.length);
      return [unit.alarms.open, inError, unacknowledged(unit), unit.alarms.log].map((list) => list.length).join(' ');
    }),
    reading('SHW', 'Which inputs and outputs are fitted.', () => '111111'),
    reading('SIS', 'Serial numbers, versions and dates of the equipment.', ({ nameplate }) => {
      const { serial, article } = nameplate.modules[0] ?? nameplate;
      const identity = [quote('AviBoot 1.02'), serial, quote(article), nameplate.serial, nameplate.article];
      return [...identity, stamp(BUILT_MS), stamp(COMMISSIONED_MS), quote('MWTST')].join(' ');
    }),
    reading('SIT', 'When the system was first started.', (_, args) =>
      hasSwitch(args, '-N') ? COMMISSIONED_MS / 1000 : stamp(COMMISSIONED_MS),
    ),
    reading('SPC', 'Load, memory and disk use.', ({ world, diskUsage, alarms, reporter }) => {
      const loads = [0.62 + world.jitter(0.3), 0.58 + world.jitter(0.1), 0.55].map((load) => load.toFixed(2));
      const used = [45.3, diskUsage.system, diskUsage.firmware, diskUsage.temp].map((percent) => percent.toFixed(1));
      return [...loads, ...used, alarms.open.length, alarms.log.length, reporter.heartbeats.length, 0, 0].join(' ');
    }),
    reading('SUT', 'Seconds since the last start.', ({ uptimeS }, args) => {
      const [hours, minutes, seconds] = isoTime(uptimeS * 1000).split(':');
      const days = Math.floor(uptimeS / 86_400);
      return hasSwitch(args, '-F') ? `${days} days, ${Number(hours)}:${minutes}.${seconds}` : uptimeS;
    }),
    reading('SWV', 'System, common and target software versions.', versionsOf),
    {
      name: 'TAG',
      about: 'Name of the site.',
      get: ({ unit }) => unit.settings.TAG,
      set: ({ unit, rest }) => {
        if (unit.settings.LTG === '1') refuse('Cannot modify tag, tag locked (unlock using LTG attribute).');
        unit.settings.TAG = upTo(30)(phraseOf(rest));
      },
    },
    action('RHW', 'Resets every active device.', ({ unit }) => {
      unit.modulesResetAt = unit.clock.now();
      for (const module of activeModules(unit)) module.resets++;
    }),
    action('RSR', 'Restarts the controller software.', ({ unit }) => unit.rebootSoon()),
  ],
  commands: [
    {
      name: 'HARDWARE REPLACE',
      about: 'Records that a device has been replaced.',
      needs: 'write',
      run: ({ unit, args }) => replaceModule(unit, args),
    },
    { name: 'HARDWARE LOG', about: 'Prints the replacements so far.', run: ({ unit }) => unit.hardwareLog },
    { name: 'REBOOT', about: 'Reboots the controller.', needs: 'sysadmin', run: ({ unit }) => unit.rebootSoon() },
  ],
};
