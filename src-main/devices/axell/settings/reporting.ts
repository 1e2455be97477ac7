import type { Name } from '../catalog';
import { orDash, type Place, paramOf, plain, type Spec, type Topic } from './spec';

const place = (group: string, screen = 'reporting'): Place => ({ screen, group });
const all = (labels: Partial<Record<Name, string>>, at: Place, more?: Partial<Spec>): Spec[] =>
  Object.entries(labels).map(([name, label]) => plain(name as Name, label, at, more));

function smsNumber(slot: number): Spec {
  return {
    id: `ADD ${slot}`,
    ...place('SMS'),
    label: `Number ${slot}`,
    params: [paramOf('ADD', 'number', { optional: true })],
    restore: 'always',
    read: async (ask) => ({ number: (await ask.data('ADD')).numbers[slot - 1] ?? '' }),
    lines: ({ number }) => [`SET ADD ${slot} ${orDash(number)}`],
  };
}

const mayBeEmpty = (name: Name, key: string): Partial<Spec> => ({ params: [paramOf(name, key, { optional: true })] });

export const reporting: Topic = async () => [
  ...all({ MNR: 'Retries', RCA: 'Time between retries' }, place('Alarm delivery')),
  plain('ROP', 'Element manager password', place('Alarm delivery')),
  ...all(
    { RCH: 'Interval', HOS: 'Also at start-up', MRR: 'Retries', RCR: 'Time between retries' },
    place('Heartbeats'),
  ),
  ...all({ SSC: 'Address', SPO: 'Port', SFT: 'Back to the primary after' }, place('Secondary address')),
  ...[1, 2, 3, 4].map(smsNumber),
  ...all({ MAD: 'Number in use', SAC: 'Acknowledged' }, place('SMS')),
  plain('SMC', 'SMS centre', place('SMS'), mayBeEmpty('SMC', 'number')),
  ...all({ 'SNMP ROCOMMUNITY': 'Read community', 'SNMP RWCOMMUNITY': 'Write community' }, place('SNMP')),
];

const MODEM = {
  MIS: 'Initialization string',
  MCT: 'Call timeout',
  NCT: 'Wait for the network',
  MPE: 'Daily power cycle',
  MPT: 'Time of the power cycle',
};

const GPRS_TUNING = {
  'GPR CTY': 'Connection type',
  'GPR MDS': 'Dial string',
  'GPR RTE': 'Default route',
  'GPR AAD': 'Client address',
  'GPR CPI': 'CHAP interval',
  'GPR MDT': 'Modem timeout',
  'GPR PTR': 'Check interval',
  'GPR MRU': 'Largest packet in',
  'GPR MTU': 'Largest packet out',
  'GPR EXF': 'Extra flags',
};

export const modem: Topic = async (ask) => {
  const [device, gprs] = [place('Modem', 'modem'), place('GPRS', 'modem')];
  const staged = { awaits: 'applyGprs' };
  const takesPin = (await ask.ifFitted('PIS'))?.supported !== false;
  return [
    ...all(MODEM, device),
    ...(takesPin ? [plain('PIN', 'SIM PIN', device)] : []),
    ...all({ 'GPR APN': 'Access point', 'GPR ATH': 'Authentication' }, gprs, staged),
    ...all({ 'GPR ACL': 'Client name', 'GPR ASV': 'Server name' }, gprs, staged),
    // Its GET gives only stars.
    plain('GPR ASC', 'Password', gprs, { ...staged, writeOnly: true }),
    ...all(GPRS_TUNING, place('GPRS details', 'modem'), staged),
  ];
};
