import type { Poll } from '../../../session/poll';
import type { Driver } from '../../device';
import { get } from '../catalog';
import type { PartContext } from '../context';
import { Inspection } from './inspection';
import { REPORTING_CHECKS } from './reporting';
import { groundwork, mixedFirmware, nodeList, openAlarms, silentNodes } from './system';
import { UNIT_CHECKS } from './unit';

export const AXELL_CHECKLIST = [
  'Open alarms, on every node',
  'RF is not muted',
  'No alarm source is disabled or left unsent',
  'An alarm destination works, and the last heartbeat arrived',
  'GPRS changes are applied, and its debugging is off',
  'No node is lost or waiting to be added',
  'The quality of each fibre link',
  'Firmware is the same throughout, and validated',
  'The clocks',
  'Room on the disks',
  'No SNMP community is a well-known default',
];

/** "Can I leave?" It only reads, and fills the panels that it judges. */
export const siteCheck =
  (context: PartContext, polls: Poll[]): Driver['check'] =>
  async (wire, onProgress) => {
    const { roster, replies, openAlarms: open } = context;
    replies.expire();
    open.doubt(true);
    for (const { name, run } of polls) if (name === 'identity' || name === 'nodes') await run(wire);
    for (const unit of new Set([undefined, roster.master?.unit])) await replies.fetch(wire, get('OAC', { unit }));
    await open.read(wire);
    const inspections = roster.reachable.map((unit) => new Inspection(context, wire, unit));
    for (const [done, unit] of inspections.entries()) {
      onProgress?.({ done, total: inspections.length, unit: 'items', detail: unit.subject.label });
      const speaksForSite = unit.subject.number === 0;
      const checks = [
        ...(unit.subject.unit === undefined ? [groundwork] : []),
        ...UNIT_CHECKS,
        ...(speaksForSite && roster.inSystem ? [nodeList] : []),
        ...(speaksForSite ? REPORTING_CHECKS : []),
      ];
      for (const check of checks) await check(unit);
    }
    const ofSite = [openAlarms, silentNodes, mixedFirmware].flatMap((judge) => judge(context));
    const all = [...ofSite, ...inspections.flatMap(({ findings }) => findings)];
    return [...new Map(all.map((finding) => [finding.id, finding])).values()];
  };
