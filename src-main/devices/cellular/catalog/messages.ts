// 27.005. The PDU form of a command comes first, as some devices have no text mode.
import {
  allBut,
  anyOf,
  at,
  bare,
  caution,
  custom,
  type FormSpec,
  flag,
  headed,
  num,
  octets,
  optional,
  pick,
  topic,
  urc,
  word,
} from '../../at';
import { decodeAscii } from '../../at/charset';
import { inTextMode, readListing, readStored, readUnstored, STATUS_WORDS } from '../sms/replies';
import { NETWORK_MS, numberType, phoneNumber, SIM_MS } from './values';

export const MEMORIES: Record<string, string> = {
  SM: 'SIM',
  ME: 'Device',
  MT: 'SIM and device',
  SR: 'Delivery reports',
  BM: 'Broadcasts',
};
const STATUSES: Record<number, string> = {
  0: 'Received, unread',
  1: 'Received, read',
  2: 'Draft',
  3: 'Sent',
  4: 'All',
};

const status = pick('status', 'Status', STATUSES);
const statusWord = word(
  'status',
  'Status',
  Object.fromEntries(STATUS_WORDS.map((name, at) => [name, STATUSES[at] ?? name])),
);
const index = num('index', 'Place', { min: 0, max: 65535 });
const memory = <N extends string>(name: N, label: string) => word(name, label, MEMORIES, { read: decodeAscii });
const usage = <Use extends string>(use: Use, label: string) => [
  num(`${use}Used`, `${label}: used`),
  num(`${use}Total`, `${label}: places`),
];
const USES = [
  ['read', 'Reading'],
  ['write', 'Writing'],
  ['receive', 'Receiving'],
] as const;

const message = [
  status,
  bare('from', 'From'),
  bare('to', 'To'),
  bare('time', 'Sent'),
  bare('text', 'Text'),
  bare('dataHex', 'Binary data'),
  bare('delivery', 'Delivery'),
];
const part = {
  name: 'part',
  label: 'Part',
  fields: [
    { name: 'index', label: 'Number' },
    { name: 'total', label: 'Of' },
    { name: 'ref', label: 'Reference' },
  ],
};
const listed = [...custom([index, ...message], () => null).fields, part];
const follows = (body: string): 'text' | undefined => (inTextMode(body) ? 'text' : undefined);
const listing = {
  reply: custom([{ name: 'messages', label: 'Messages', fields: listed }], readListing),
  risk: 'read',
  follows,
} satisfies FormSpec;
const unstored = custom([...message.slice(1), part], readUnstored);
export const MARKS_READ = 'The modem marks an unread message as read once it has shown it, so its host may miss it.';

const length = num('length', 'Length', {
  min: 1,
  max: 176,
  unit: 'bytes',
  help: 'Of the PDU, less its service centre.',
});
const pdu = { ...octets('pdu', 'PDU', { minLength: 2 }), quoted: false };
const text = bare('text', 'Text', { multiline: true, maxLength: 640 });
const to = phoneNumber('to', 'To');
const sends = {
  reply: [num('reference', 'Reference')],
  consequence: 'Sends an SMS, which may be charged.',
  timeoutMs: NETWORK_MS,
};
const byte = <N extends string>(name: N, label: string, help?: string) => num(name, label, { min: 0, max: 255, help });
const service = pick('service', 'Service', { 0: 'Phase 2', 1: 'Phase 2+, with acknowledgements' });
const supported = [flag('receive', 'Receives'), flag('send', 'Sends'), flag('broadcast', 'Takes broadcasts')];
const profile = [byte('profile', 'Profile')];
const stored = [memory('memory', 'Memory'), index];

export const messageEntries = topic('Messages', [
  at('+CMGF', {
    summary: 'PDU or text mode for messages',
    keywords: ['sms', 'format'],
    set: optional(pick('mode', 'Mode', { 0: 'PDU', 1: 'Text' })),
    read: true,
  }),
  at('+CMGL', {
    summary: 'List messages',
    keywords: ['sms', 'inbox'],
    timeoutMs: SIM_MS,
    run: listing,
    set: [
      { label: 'In PDU mode', params: [{ ...status, initial: '4' }], ...listing },
      { label: 'In text mode', params: [{ ...statusWord, initial: 'ALL' }], ...listing },
    ],
    cautions: [caution(MARKS_READ, { status: allBut(anyOf(1, 2, 3), 'REC READ', 'STO (?:UN)?SENT') })],
  }),
  at('+CMGR', {
    summary: 'Read a message',
    keywords: ['sms'],
    timeoutMs: SIM_MS,
    set: { params: [index], reply: custom([...message, part], readStored), risk: 'read', follows },
    cautions: [caution(MARKS_READ)],
  }),
  at('+CMGS', {
    summary: 'Send a message',
    keywords: ['sms', 'text'],
    set: [
      { label: 'In PDU mode', params: [length], payload: pdu, ...sends },
      { label: 'In text mode', params: [to, ...optional(numberType)], payload: text, ...sends },
    ],
  }),
  at('+CMGW', {
    summary: 'Store a message',
    keywords: ['sms', 'draft'],
    timeoutMs: SIM_MS,
    set: [
      { label: 'In PDU mode', params: [length, ...optional(status)], payload: pdu, reply: [index] },
      { label: 'In text mode', params: [to, ...optional(numberType, statusWord)], payload: text, reply: [index] },
    ],
  }),
  at('+CMSS', { summary: 'Send a stored message', set: { params: [index, ...optional(to, numberType)], ...sends } }),
  at('+CMGC', { summary: 'Send a command to the message centre', set: { params: [length], payload: pdu, ...sends } }),
  at('+CMGD', {
    summary: 'Delete messages',
    keywords: ['sms', 'erase'],
    test: {
      reply: custom([bare('places', 'Places in use')], ({ bodies }) => ({
        places: /\(([^)]*)\)/.exec(bodies[0] ?? '')?.[1] ?? null,
      })),
    },
    timeoutMs: SIM_MS,
    set: {
      params: [
        index,
        ...optional(
          pick('which', 'Which', {
            0: 'That one',
            1: 'All read',
            2: 'All read and sent',
            3: 'All but the unread',
            4: 'All',
          }),
        ),
      ],
      consequence: 'A deleted message cannot be brought back.',
    },
  }),
  at('+CPMS', {
    summary: 'Where messages are kept, and how full that is',
    keywords: ['sms', 'storage', 'memory'],
    timeoutMs: SIM_MS,
    set: {
      params: USES.map(([use, label], at) => ({ ...memory(`${use}Memory`, label), optional: at > 0 })),
      reply: USES.flatMap(([use, label]) => usage(use, label)),
    },
    read: USES.flatMap(([use, label]) => [memory(`${use}Memory`, label), ...usage(use, label)]),
  }),
  at('+CSCA', {
    summary: 'Number of the message centre',
    keywords: ['smsc', 'sms'],
    set: [phoneNumber('number', 'Message centre'), ...optional(numberType)],
    read: true,
    cautions: [caution('With a wrong number no message can be sent, alarms included.')],
  }),
  at('+CNMI', {
    summary: 'How new messages are announced',
    keywords: ['sms', 'indication'],
    set: optional(
      pick('mode', 'While the line is busy', {
        0: 'Keep, and never send',
        1: 'Discard',
        2: 'Keep for later',
        3: 'Send in band',
      }),
      pick('messages', 'Messages', {
        0: 'Not announced',
        1: 'Stored and announced',
        2: 'Shown, not stored',
        3: 'Class 3 shown, others stored',
      }),
      pick('broadcasts', 'Broadcasts', {
        0: 'Not announced',
        1: 'Stored and announced',
        2: 'Shown',
        3: 'Class 3 shown, others stored',
      }),
      pick('reports', 'Delivery reports', { 0: 'Not announced', 1: 'Shown', 2: 'Stored and announced' }),
      pick('buffer', 'Kept announcements', { 0: 'Send', 1: 'Clear' }),
    ),
    read: true,
    cautions: [
      caution('New messages are no longer stored. One that comes while nothing listens on this port is lost.', {
        messages: anyOf(2, 3),
      }),
    ],
  }),
  at('+CNMA', {
    summary: 'Acknowledge a message that was shown',
    timeoutMs: SIM_MS,
    run: true,
    set: [pick('n', 'Answer', { 0: 'As in text mode', 1: 'Accept', 2: 'Refuse' })],
    cautions: [caution('The message is refused, and the network may not deliver it again.', { n: anyOf(2) })],
  }),
  at('+CSMS', {
    summary: 'Version of the message service',
    set: { params: [service], reply: supported },
    read: [service, ...supported],
    cautions: [
      caution('Each message that is shown must then be acknowledged, or the modem stops announcing them.', {
        service: anyOf(1),
      }),
    ],
  }),
  at('+CSMP', {
    summary: 'Options of messages sent in text mode',
    keywords: ['validity', 'dcs', 'delivery report'],
    set: optional(
      byte('firstOctet', 'First octet', '17 as a rule; 49 asks for a delivery report.'),
      byte('validity', 'Validity', '167 is a day.'),
      byte('protocol', 'Protocol'),
      byte('coding', 'Coding', '0 for GSM 7-bit, 4 for 8-bit data, 8 for UCS2.'),
    ),
    read: true,
  }),
  at('+CSDH', { summary: 'Show all header values in text mode', set: optional(flag('show', 'Show')), read: true }),
  at('+CSAS', {
    summary: 'Save the message settings',
    timeoutMs: SIM_MS,
    run: true,
    set: profile,
    cautions: [caution('The saved message settings are overwritten.')],
  }),
  at('+CRES', {
    summary: 'Go back to the saved message settings',
    timeoutMs: SIM_MS,
    run: true,
    set: profile,
    cautions: [caution('The message centre and the message settings in use are replaced by the saved ones.')],
  }),
  at('+CMMS', {
    summary: 'Keep the link open between messages',
    set: optional(pick('n', 'Keep open', { 0: 'No', 1: 'For this run', 2: 'Always' })),
    read: true,
    readBack: false,
  }),
  at('+CGSMS', {
    summary: 'Send messages over the data or the voice service',
    set: optional(
      pick('service', 'Send over', { 0: 'Data', 1: 'Voice', 2: 'Data if possible', 3: 'Voice if possible' }),
    ),
    read: true,
    cautions: [caution('No message can be sent while the network lacks that service.', { service: anyOf(0, 1) })],
  }),
  urc('+CMTI', 'A message has been stored', stored),
  urc('+CDSI', 'A delivery report has been stored', stored),
  urc('+CBMI', 'A broadcast has been stored', stored),
  urc('+CMT', 'A message has come', unstored, { follows: () => 'text' }),
  urc('+CDS', 'A delivery report has come', unstored, {
    follows: (body) => (/^,?\s*\d+$/.test(body) ? 'text' : undefined),
  }),
  urc('+CBM', 'A broadcast has come', headed([bare('header', 'Header', { rest: true })], bare('content', 'Content')), {
    follows: () => 'text',
  }),
]);
