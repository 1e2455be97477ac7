import { bodyOf, splitValues } from '../../../protocols/at/syntax';
import {
  allBut,
  at,
  bare,
  caution,
  custom,
  flag,
  headed,
  LEFT_OUT,
  num,
  optional,
  pick,
  readValues,
  rows,
  str,
  topic,
  urc,
  word,
} from '../../at';
import { MARKS_READ } from '../../cellular/catalog/messages';

const memory = word('memory', 'Memory', { ME: 'Modem', SM: 'SIM', SR: 'Delivery reports' });
const status = word('status', 'Status', {
  'REC UNREAD': 'Received, unread',
  'REC READ': 'Received, read',
  'STO UNSENT': 'Draft',
  'STO SENT': 'Sent',
  ALL: 'All',
});
const index = num('index', 'Message index', { min: 0 });
const phone = { pattern: '\\+?[0-9*#]{1,20}', expects: 'a phone number such as +447700900123' };
const to = str('to', 'To', phone);
const priority = pick(
  'priority',
  'Priority',
  { 0: 'Normal', 1: 'Interactive', 2: 'Urgent', 3: 'Emergency' },
  { help: 'For the CDMA format only.' },
);
const callback = str('callback', 'Number to call back', { ...phone, help: 'For the CDMA format only.' });
const sendOptions = optional(flag('save', 'Keep a copy'), priority, callback);
const SENDS = 'Sends an SMS, which may be charged. A long text goes as several.';

const format = [
  word('format', 'Format', { '3GPP': 'GSM', '3GPP2': 'CDMA', TEXT: 'SIP text' }),
  // Table 7-2 spells these with dashes; the examples, which show the wire, with underscores.
  word(
    'encoding',
    'Encoding',
    {
      AUTO: 'Chosen to suit the text',
      '7BIT_ASCII': '7-bit ASCII',
      '7BIT_GSM': '7-bit GSM',
      '7BIT_IA5': '7-bit IA5',
      '8BIT_LATIN': '8-bit Latin',
      '16BIT_UCS2': 'UCS2',
    },
    { help: 'For the CDMA format only.' },
  ),
  flag('deliveryReport', 'Ask for delivery reports'),
];

const counts = rows('counts', 'Counts', [num('count', 'Messages'), memory, status]);

/** `ID,4` for each part, or a bare `14`; `STORED,ME,1` for each copy kept (7.5.5). */
const queued = custom(
  [
    { name: 'ids', label: 'Part identifiers' },
    {
      name: 'stored',
      label: 'Copies kept',
      fields: [
        { name: 'memory', label: 'Memory' },
        { name: 'index', label: 'Index' },
      ],
    },
  ],
  ({ bodies, charset }) => {
    const lines = bodies.map(splitValues);
    return {
      ids: lines
        .filter(([kind]) => kind !== 'STORED')
        .map((values) => Number(values.at(-1)))
        .filter(Number.isInteger),
      stored: lines
        .filter(([kind]) => kind === 'STORED')
        .map((values) => readValues([memory, index], values.slice(1), charset)),
    };
  },
);

const outcome = pick('outcome', 'Outcome', {
  'SENT OK': 'Sent',
  'SENT ERROR': 'Not sent',
  'ACK OK': 'Accepted by the network',
  'ACK ERROR': 'Refused by the network',
});
const outcomeOf = [outcome, num('id', 'Part identifier')];
const reference = num('reference', 'Message reference');
const cause = num('cause', 'Error cause');
const sendResult = custom([...outcomeOf, reference, cause], ({ bodies: [body = ''], charset }) =>
  readValues([...outcomeOf, body.includes('ERROR') ? cause : reference], splitValues(body), charset),
);

export const longMessages = topic('Long messages', [
  at('+SQNSMSCFG', {
    summary: 'Format and encoding of outgoing messages',
    section: '7.1',
    keywords: ['sms', 'cdma', 'delivery report'],
    set: { params: optional(...format), reply: format },
    read: true,
    cautions: [
      caution('On a network that does not take that format, no message can be sent.', {
        format: allBut('3GPP', LEFT_OUT),
      }),
    ],
  }),
  at('+SQNSMSCOUNT', {
    summary: 'Count stored messages without marking any as read',
    section: '7.2',
    keywords: ['sms', 'unread', 'inbox'],
    run: counts,
    set: { params: [memory, ...optional(status)], reply: counts, risk: 'read' },
  }),
  at('+SQNSMSDELETE', {
    summary: 'Delete a message with all its parts',
    section: '7.3',
    keywords: ['sms', 'remove', 'multipart'],
    set: { params: [index], consequence: 'The message cannot be brought back.' },
    test: false,
  }),
  at('+SQNSMSLIST', {
    summary: 'List stored messages, one index for each however many parts it has',
    section: '7.4',
    keywords: ['sms', 'inbox'],
    run: custom([{ name: 'indexes', label: 'Indexes' }], ({ lines }) => ({
      indexes: lines.flatMap((line) => bodyOf(line).match(/\d+/g) ?? []).map(Number),
    })),
    test: false,
  }),
  at('+SQNSMSMLSEND', {
    summary: 'Send a text of several lines, split into parts as needed',
    section: '7.5',
    keywords: ['sms', 'multiline', 'multipart'],
    notes: 'OK means only that it was queued. +SQNSMSMLSENDRES then tells what became of each part.',
    set: {
      params: [to, ...sendOptions],
      payload: bare('text', 'Text', { multiline: true }),
      reply: queued,
      consequence: SENDS,
    },
  }),
  at('+SQNSMSREAD', {
    summary: 'Read a message, joined from its parts',
    section: '7.6',
    keywords: ['sms', 'multipart', 'concatenated'],
    set: {
      params: [index],
      reply: headed(
        [
          status,
          str('sendStatus', 'Sending status'),
          str('from', 'From'),
          str('sentAt', 'Service centre time'),
          str('receivedAt', 'Modem time'),
          priority,
          callback,
        ],
        bare('text', 'Text'),
      ),
      follows: () => 'text',
    },
    test: false,
    cautions: [caution(MARKS_READ)],
  }),
  at('+SQNSMSSEND', {
    summary: 'Send a one-line text, split into parts as needed',
    section: '7.7',
    keywords: ['sms', 'multipart'],
    notes: 'OK means only that it was queued. +SQNSMSSENDRES then tells what became of each part.',
    set: { params: [to, str('text', 'Text', { minLength: 1 }), ...sendOptions], reply: queued, consequence: SENDS },
    test: false,
  }),
  urc('+SQNSMSSENDRES', 'What became of one part of a sent message', sendResult),
  urc('+SQNSMSMLSENDRES', 'What became of one part of a sent text of several lines', sendResult),
]);
