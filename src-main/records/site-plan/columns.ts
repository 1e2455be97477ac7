import { PLAN_HEADINGS, type PlanColumn } from '#shared/model/site-plan';
import type { Columns } from '../tables/header';
import { readCell } from './cells';

const fitting =
  (column: PlanColumn) =>
  (text: string): boolean =>
    typeof readCell(column, text) !== 'object';

/** Headings as people write them. */
export const COLUMNS: Columns<PlanColumn> = {
  site: {
    heading: PLAN_HEADINGS.site,
    also: ['Site name'],
    likely: ['Name', 'Location', 'Location name', 'Station', 'Station name', 'Site ID', 'Site code', 'Site no.', 'Tag'],
    required: true,
  },
  ipAddress: {
    heading: PLAN_HEADINGS.ipAddress,
    also: ['IP'],
    likely: [
      'IP addr.',
      'IPv4',
      'IPv4 address',
      'Static IP',
      'Management IP',
      'Mgmt IP',
      'Site IP',
      'IP/CIDR',
      'Address',
    ],
    // An Address is as often a street's.
    fits: (text) => /^(?:\d+\.\d+\.\d|DHCP$)/i.test(text),
  },
  netmask: {
    heading: PLAN_HEADINGS.netmask,
    also: ['Subnet mask', 'Mask'],
    likely: ['Network mask', 'IP mask', 'Prefix length', 'Prefix', 'CIDR', 'Subnet'],
    fits: fitting('netmask'),
  },
  gateway: {
    heading: PLAN_HEADINGS.gateway,
    also: ['Default gateway'],
    likely: ['Default GW', 'Def. GW', 'GW', 'Gateway IP', 'Gateway address', 'GW IP', 'Default route', 'Router'],
    fits: (text) => /^\d+\.\d+\.\d/.test(text),
  },
  alarmDestination: {
    heading: PLAN_HEADINGS.alarmDestination,
    likely: ['Alarm dest.', 'Alarm receiver', 'Alarm server', 'Trap destination', 'Trap receiver', 'NMS IP', 'OMC IP'],
  },
  apn: { heading: PLAN_HEADINGS.apn, also: ['Access point name'], likely: ['APN name', 'SIM APN'] },
  attenuationDb: {
    heading: PLAN_HEADINGS.attenuationDb,
    also: ['Attenuation', 'Attenuation in dB'],
    likely: ['Att. (dB)', 'Atten. (dB)', 'Attn (dB)', 'Att.', 'Atten.', 'Attn'],
    fits: (text) => /\d/.test(text),
  },
};
