import type { PartFactory } from '../part';
import { Inspection } from './inspection';
import { REPORTING_CHECKS } from './reporting';
import { groundwork, mixedFirmware, nodeList, openAlarms, silentNodes } from './system';
import { UNIT_CHECKS } from './unit';

/** "Can I leave?" It only reads, and comes after the parts whose panels it judges. */
export const siteCheck: PartFactory = (context) => ({
  async check(wire) {
    const { roster } = context;
    const inspections = roster.reachable.map((unit) => new Inspection(context, wire, unit));
    for (const unit of inspections) {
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
  },
});
