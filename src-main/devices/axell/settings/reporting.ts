import type { SettingEntry } from '../../kit/settings';
import { get } from '../catalog';
import { paramOf, set } from '../catalog/writes';
import { type Attribute, ifFitted, type Place, plain, type Topic } from './entries';

const place = (group: string, screen = 'reporting'): Place => ({ screen, group });
const all = (labels: [Attribute, string][], at: Place, more?: Partial<SettingEntry>): SettingEntry[] =>
  labels.map(([name, label]) => plain(name, label, at, more));

/** MAD never picks a slot that is yet to be filled, or one just emptied, and all three come before the destinations. */
const SMS_RANKS = { fill: -4, pick: -3, empty: -2 };

function smsNumber(slot: number): SettingEntry {
  return {
    id: `ADD ${slot}`,
    ...place('SMS'),
    label: `Number ${slot}`,
    params: [paramOf('SET SMC', 'number')],
    restore: 'always',
    read: async (reader) => ({ number: (await reader.read(get('ADD'))).numbers[slot - 1] ?? '' }),
    lines: ({ number }) => [set('ADD', { slot, number: number || '-' })],
    rank: ({ number }) => (number ? SMS_RANKS.fill : SMS_RANKS.empty),
  };
}

export const reporting: Topic = async () => [
  plain('MNR', 'Retries', place('Alarm delivery')),
  plain('RCA', 'Time between retries', place('Alarm delivery')),
  plain('ROP', 'Element manager password', place('Alarm delivery')),
  plain('RCH', 'Interval', place('Heartbeats')),
  plain('HOS', 'Also at start-up', place('Heartbeats')),
  plain('MRR', 'Retries', place('Heartbeats')),
  plain('RCR', 'Time between retries', place('Heartbeats')),
  plain('SSC', 'Address', place('Secondary address')),
  plain('SPO', 'Port', place('Secondary address')),
  plain('SFT', 'Back to the primary after', place('Secondary address')),
  ...[1, 2, 3, 4].map(smsNumber),
  plain('MAD', 'Number in use', place('SMS'), { rank: () => SMS_RANKS.pick }),
  plain('SAC', 'Acknowledged', place('SMS')),
  plain('SMC', 'SMS centre', place('SMS')),
  plain('SNMP ROCOMMUNITY', 'Read community', place('SNMP')),
  plain('SNMP RWCOMMUNITY', 'Write community', place('SNMP')),
];

const MODEM: [Attribute, string][] = [
  ['MIS', 'Initialization string'],
  ['MCT', 'Call timeout'],
  ['NCT', 'Wait for the network'],
  ['MPE', 'Daily power cycle'],
  ['MPT', 'Time of the power cycle'],
];

const GPRS_TUNING: [Attribute, string][] = [
  ['GPR CTY', 'Connection type'],
  ['GPR MDS', 'Dial string'],
  ['GPR RTE', 'Default route'],
  ['GPR AAD', 'Client address'],
  ['GPR CPI', 'CHAP interval'],
  ['GPR MDT', 'Modem timeout'],
  ['GPR PTR', 'Check interval'],
  ['GPR MRU', 'Largest packet in'],
  ['GPR MTU', 'Largest packet out'],
  ['GPR EXF', 'Extra flags'],
];

export const modem: Topic = async (reader) => {
  const [device, gprs] = [place('Modem', 'modem'), place('GPRS', 'modem')];
  const staged = { awaits: 'applyGprs' };
  const takesPin = (await ifFitted(reader, get('PIS')))?.supported !== false;
  return [
    ...all(MODEM, device),
    ...(takesPin ? [plain('PIN', 'SIM PIN', device)] : []),
    plain('GPR APN', 'Access point', gprs, staged),
    plain('GPR ATH', 'Authentication', gprs, staged),
    plain('GPR ACL', 'Client name', gprs, staged),
    plain('GPR ASV', 'Server name', gprs, staged),
    // Its GET gives only stars.
    plain('GPR ASC', 'Password', gprs, { ...staged, writeOnly: true }),
    ...all(GPRS_TUNING, place('GPRS details', 'modem'), staged),
  ];
};
