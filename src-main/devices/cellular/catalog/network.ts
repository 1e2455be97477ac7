// 27.007, chapter 7.
import type { Data } from '#shared/exchange';
import { bodyOf, groupsOf } from '../../../protocols/at/syntax';
import {
  anyOf,
  at,
  caution,
  custom,
  flag,
  GIVEN,
  num,
  optional,
  pick,
  prose,
  readValues,
  rows,
  str,
  topic,
  urc,
} from '../../at';
import { decodeAscii, decodeString } from '../../at/charset';
import { registrationEntries } from './registration';
import { extendedQuality, quality } from './signal';
import { access, bits, NETWORK_MS, SIM_MS } from './values';

const SELECTION_MODES: Record<number, string> = {
  0: 'Automatic',
  1: 'Manual',
  2: 'Off the network',
  4: 'Manual, or else automatic',
};
export const AVAILABILITY: Record<number, string> = { 0: 'Unknown', 1: 'Available', 2: 'Current', 3: 'Forbidden' };

const format = pick('format', 'Operator given by', { 0: 'Long name', 1: 'Short name', 2: 'Code' });
/** Such a name comes in UCS2 under any character set. */
const CHINESE = /^(?:(?:4[EF]|[5-9][\dA-F])[\dA-F]{2}){3,}$/;
const operator = str('operator', 'Operator', {
  read: (wire, charset) =>
    /^\d+$/.test(wire) ? decodeAscii(wire) : decodeString(wire, CHINESE.test(wire) ? 'UCS2' : charset),
});
const code = str('numeric', 'Code', { read: (wire) => decodeAscii(wire).replace(/[ -]/g, '') });
const found = [pick('stat', 'State', AVAILABILITY), str('name', 'Name'), str('shortName', 'Short name'), code, access];

/** The lists of modes and formats that end the answer are in brackets too, but hold no operator code. */
const scan = custom(rows('networks', 'Networks', found).fields, ({ lines, charset }) => {
  const groups = groupsOf(lines.map((line) => bodyOf(line).replace(/^(?=\d,")/, '(')).join(','));
  const isNetwork = ({ numeric }: Data): boolean => /^\d{4,7}$/.test(String(numeric));
  return { networks: groups.map((values) => readValues(found, values, charset)).filter(isNetwork) };
});

const preference = [
  num('index', 'Place', { min: 1, wider: true }),
  format,
  operator,
  flag('gsm', 'GSM'),
  flag('gsmCompact', 'GSM Compact'),
  flag('umts', 'UMTS'),
  flag('lte', 'LTE'),
];

const cycleAccess = pick('access', 'Technology', {
  0: 'Not using eDRX',
  1: 'EC-GSM-IoT',
  2: 'GSM',
  3: 'UMTS',
  4: 'LTE-M',
  5: 'NB-IoT',
});
const cycle = bits(
  'cycle',
  'Cycle asked for',
  4,
  '0000 is 5.12 s, 0010 is 20.48 s, 0101 is 81.92 s, 1001 is 163.84 s.',
);
const cycleInUse = [cycleAccess, cycle, bits('granted', 'Cycle granted', 4), bits('window', 'Paging window', 4)];
const SLEEPS = 'While it sleeps the modem cannot be reached from the network, and may not answer on this port.';

export const networkEntries = [
  ...topic('Network', [
    ...registrationEntries,
    at('+CSQ', {
      summary: 'Signal strength',
      keywords: ['rssi', 'level', 'bars'],
      notes: 'On LTE, 99 is common: use +CESQ.',
      run: { reply: quality, risk: 'read', alsoUnasked: true },
    }),
    at('+CESQ', {
      summary: 'Signal level and quality',
      keywords: ['rsrp', 'rsrq', 'rscp', 'sinr', '5g', 'strength'],
      run: extendedQuality,
    }),
    at('+COPS', {
      summary: 'Choose the operator, or scan for networks',
      keywords: ['plmn', 'carrier', 'search'],
      read: [pick('mode', 'Selection', SELECTION_MODES), format, operator, access],
      set: [
        {
          label: 'Choose',
          params: [pick('mode', 'Selection', SELECTION_MODES), ...optional(format, operator, access)],
          consequence: 'The modem leaves its network, and stays off if the new one refuses it.',
          timeoutMs: NETWORK_MS,
          abortable: true,
        },
        {
          label: 'How the operator is shown',
          params: [pick('mode', 'Do', { 3: 'Set the format' }, { initial: '3' }), format],
        },
      ],
      test: {
        label: 'Scan',
        cautions: [caution('A scan can take minutes, and data and calls may stop until it ends.')],
        reply: scan,
        timeoutMs: 2 * NETWORK_MS,
        abortable: true,
      },
      readBack: false,
    }),
    at('+COPN', {
      summary: 'The operator names that the modem knows',
      run: { reply: rows('operators', 'Operators', [code, str('name', 'Name')]), risk: 'read', timeoutMs: SIM_MS },
    }),
    at('+CPLS', {
      summary: 'Choose a list of preferred networks',
      set: [pick('list', 'List', { 0: "The user's", 1: "The operator's", 2: 'Home networks' })],
      read: true,
    }),
    at('+CPOL', {
      summary: 'Preferred networks on the SIM',
      notes: 'A place alone deletes its entry.',
      timeoutMs: SIM_MS,
      set: optional(...preference),
      read: rows('operators', 'Operators', preference),
      readBack: false,
      cautions: [
        caution("That place in the SIM's list of preferred networks is deleted or overwritten.", { index: GIVEN }),
      ],
    }),
    at('+WS46', {
      summary: 'Which radio technologies may be used',
      keywords: ['rat', '2g', '3g', '4g'],
      set: {
        params: [
          pick('network', 'Technologies', {
            12: 'GSM',
            22: 'UMTS',
            25: 'GSM, UMTS and LTE',
            28: 'LTE',
            29: 'GSM and UMTS',
            30: 'GSM and LTE',
            31: 'UMTS and LTE',
          }),
        ],
        consequence: 'The modem leaves its network if that uses another technology.',
      },
      read: true,
    }),
    at('+CEMODE', {
      summary: 'Whether LTE attaches for data alone, or for voice too',
      set: {
        params: [
          pick('mode', 'Mode', {
            0: 'Data only, data first',
            1: 'Voice and data, voice first',
            2: 'Voice and data, data first',
            3: 'Data only, voice first',
          }),
        ],
        consequence: 'The modem may attach to the network again.',
      },
      read: true,
    }),
    at('+CEER', {
      summary: 'Why the last call or attach failed',
      keywords: ['error', 'reject', 'cause'],
      run: prose('text', 'Cause'),
    }),
  ]),
  ...topic('Power saving', [
    at('+CPSMS', {
      summary: 'Power saving mode',
      keywords: ['psm', 'sleep', 't3412', 't3324'],
      set: {
        params: [
          pick('mode', 'Power saving', { 0: 'Off', 1: 'On', 2: 'Off, and forget the timers' }),
          ...optional(
            bits('routingUpdate', 'Periodic update on 2G and 3G', 8),
            bits('readyTime', 'Ready time on 2G', 8),
            bits(
              'periodicUpdate',
              'Periodic update on LTE',
              8,
              'Three bits of unit (000 is 10 min, 001 an hour, 010 ten hours), then five of count.',
            ),
            bits(
              'activeTime',
              'Active time',
              8,
              'Three bits of unit (000 is 2 s, 001 a minute, 010 six minutes), then five of count.',
            ),
          ),
        ],
        consequence: SLEEPS,
      },
      read: true,
      readBack: false,
    }),
    at('+CEDRXS', {
      summary: 'Longer sleep between pagings (eDRX)',
      set: [
        pick('mode', 'eDRX', { 0: 'Off', 1: 'On', 2: 'On, with reports', 3: 'Off, and forget the cycle' }),
        ...optional(cycleAccess, cycle),
      ],
      read: rows('cycles', 'Cycles', [cycleAccess, cycle]),
      cautions: [
        caution('Between pagings the modem cannot be reached from the network, for minutes or hours.', {
          mode: anyOf(1, 2),
        }),
      ],
    }),
    at('+CEDRXRDP', { summary: 'The eDRX cycle that the network granted', run: cycleInUse }),
    urc('+CEDRXP', 'The eDRX cycle changed', cycleInUse),
  ]),
];
