import { anyOf, at, caution, flag, num, optional, pick, rows, urc } from '../../at';
import { BEARERS } from './calls';
import { byte, ensemble, stored, yesNo } from './common';

const CODINGS = { 4: '9.6 kbit/s', 8: '14.4 kbit/s', 12: '9.6 and 14.4 kbit/s' };
const AIR_RATES = {
  1: '9.6 kbit/s',
  2: '14.4 kbit/s',
  3: '19.2 kbit/s',
  4: '28.8 kbit/s',
  6: '43.2 kbit/s',
  7: '57.6 kbit/s',
};

const hscsdCall = [
  num('receiveSlots', 'Receive timeslots'),
  num('transmitSlots', 'Transmit timeslots'),
  pick('airRate', 'Air rate', { 0: 'No HSCSD call', ...AIR_RATES, 5: '38.4 kbit/s' }),
  pick('coding', 'Channel coding', { 0: 'No HSCSD call', ...CODINGS }),
];

const radioLink = optional(
  num('windowDown', 'Window, network to phone', { min: 0, max: 61 }),
  num('windowUp', 'Window, phone to network', { min: 0, max: 61 }),
  num('acknowledgeMs', 'Acknowledgement timer (T1)', { min: 380, max: 1000, step: 10, scale: 0.1, unit: 'ms' }),
  byte('retries', 'Retransmissions (N2)'),
  num('version', 'RLP version', { min: 0 }),
  num('resequenceMs', 'Resequencing period (T4)', { min: 30, max: 2550, step: 10, scale: 0.1, unit: 'ms' }),
);

const TOPIC = 'Circuit-switched data';

export const dataCalls = [
  ...ensemble('C6', TOPIC, [
    stored(
      '+DS',
      'V.42 bis compression of data calls',
      optional(
        pick('direction', 'Compress', { 0: 'Nothing', 1: 'What is sent', 2: 'What is received', 3: 'Both ways' }),
        yesNo('required', 'Hang up if it is refused'),
        num('dictionary', 'Dictionary entries', { min: 512, max: 2048, step: 512 }),
        num('longestString', 'Longest string', { min: 6, max: 250 }),
      ),
      { cautions: [caution('A data call is dropped if the far end does not compress.', { required: anyOf(1) })] },
    ),
    stored('+DR', 'Report the compression when a data call connects', [flag('reporting', 'Report')]),
    urc('+DR', 'The compression agreed for this call', [
      pick('compression', 'Compression', {
        NONE: 'None',
        V42B: 'V.42 bis',
        'V42B RD': 'V.42 bis, receiving only',
        'V42B TD': 'V.42 bis, sending only',
      }),
    ]),
  ]),
  ...ensemble('C18', TOPIC, [stored('+FCLASS', 'Data or fax mode', [pick('class', 'Mode', { 0: 'Data' })])]),
  ...ensemble('S2', TOPIC, [
    stored('+CR', 'Report the bearer when a data call connects', [flag('reporting', 'Report')]),
    urc('+CR', 'The bearer of this call', [pick('bearer', 'Bearer', BEARERS)]),
    stored(
      '+CV120',
      'V.120 rate adaption',
      optional(
        yesNo('header', 'Rate adaption header'),
        pick('frames', 'Frames', { 0: 'UI only', 1: 'I and UI' }),
        pick('mode', 'Mode', { 0: 'Bit transparent', 1: 'Protocol sensitive' }),
        pick('linkId', 'Logical link ID', { 0: 'Always 256', 1: 'Negotiated' }),
        pick('role', 'Role', { 0: 'Default assignee', 1: 'Assignor only' }),
        pick('negotiation', 'Negotiate over', { 0: 'Logical link 0', 1: 'A temporary signalling connection' }),
      ),
    ),
  ]),
  ...ensemble('S3', TOPIC, [
    stored(
      '+CBST',
      'Speed and bearer of outgoing data calls',
      optional(
        pick('speed', 'Speed', {
          0: 'Automatic',
          7: '9600 V.32',
          12: '9600 V.34',
          14: '14400 V.34',
          15: '19200 V.34',
          16: '28800 V.34',
          39: '9600 V.120',
          43: '14400 V.120',
          47: '19200 V.120',
          48: '28800 V.120',
          71: '9600 V.110',
          75: '14400 V.110',
          79: '19200 V.110',
          80: '28800 V.110',
        }),
        pick('bearer', 'Bearer', { 0: 'Asynchronous, UDI or 3.1 kHz', 4: 'Asynchronous, RDI' }),
        pick('element', 'Connection', { 1: 'Non-transparent' }),
      ),
      { keywords: ['csd', 'dial-up'] },
    ),
    stored('+CRLP', 'Radio link protocol of non-transparent calls', radioLink, {
      read: rows('versions', 'By RLP version', radioLink),
    }),
  ]),
  ...ensemble('S5', TOPIC, [
    at('+CHSD', {
      summary: 'What the phone can do in HSCSD',
      run: [
        num('multislotClass', 'Multislot class'),
        num('receiveSlots', 'Most receive timeslots'),
        num('transmitSlots', 'Most transmit timeslots'),
        num('totalSlots', 'Most timeslots at once'),
        pick('codings', 'Channel codings', CODINGS),
      ],
    }),
    stored(
      '+CHSN',
      'Rate and timeslots to ask for in an HSCSD call',
      optional(
        pick('airRate', 'Air rate', { 0: 'Worked out from +CBST', ...AIR_RATES }, { help: 'Above 28.8 needs UMTS.' }),
        pick('receiveSlots', 'Receive timeslots', { 0: 'Worked out from the rate', 1: '1', 2: '2' }),
        pick('topReceiveSlots', 'Most to ask for during the call', { 0: 'No change', 1: '1', 2: '2' }),
        pick('codings', 'Channel codings', { 0: 'Any', ...CODINGS }),
      ),
    ),
    at('+CHSC', { summary: 'Timeslots and rate of the present HSCSD call', run: hscsdCall }),
    stored('+CHSR', 'Report timeslots and rate when an HSCSD call connects', [flag('reporting', 'Report')]),
    urc('+CHSR', 'Timeslots and rate of this HSCSD call', hscsdCall),
    stored('+CHSU', 'Upgrade an HSCSD call when the network offers to', [flag('upgrade', 'Upgrade')]),
  ]),
];
