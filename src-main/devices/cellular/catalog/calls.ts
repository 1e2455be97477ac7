// V.250, 6.3 and 27.007, chapters 6 and 7: calls, as far as every modem has them.
import { at, bare, caution, flag, num, optional, pick, rows, str, topic, urc } from '../../at';
import { shapeOf } from '../../at/shapes';
import { NETWORK_MS, numberType, phoneNumber, reporting } from './values';

const dialled = bare('number', 'Number', {
  pattern: '[0-9*#+ABCDTPWIiGg,@!>"\\w -]+',
  expects: 'a number to dial, or *99# for data',
  rest: true,
});
const call = { timeoutMs: NETWORK_MS, abortable: true };
const party = [phoneNumber('number', 'Number'), numberType];
const ENDS = 'The call ends.';
const ussd = [
  pick('status', 'Session', {
    0: 'Done',
    1: 'An answer is wanted',
    2: 'Ended by the network',
    3: 'Answered elsewhere',
    4: 'Not supported',
    5: 'Timed out',
  }),
  str('text', 'Text'),
  num('coding', 'Coding'),
];

export const callEntries = topic('Calls', [
  at('D', {
    summary: 'Dial a number',
    keywords: ['call'],
    set: [
      {
        label: 'Data call',
        params: [dialled],
        consequence: 'Makes a call, which may be charged. The port then carries data until +++.',
        ...call,
      },
      {
        label: 'Voice call',
        params: [dialled],
        tail: ';',
        consequence: 'Makes a call, which may be charged.',
        ...call,
      },
    ],
  }),
  at('A', {
    summary: 'Answer a call',
    run: call,
    cautions: [caution('Takes the call, which may be charged. On a data call the port takes no commands until +++.')],
  }),
  at('H', {
    summary: 'Hang up',
    set: { params: optional(pick('n', 'Do', { 0: 'Hang up' })), consequence: ENDS, timeoutMs: NETWORK_MS },
  }),
  at('O', {
    summary: 'Go back to data mode after +++',
    keywords: ['online'],
    set: optional(pick('n', 'Do', { 0: 'Go back' })),
    cautions: [caution('The port carries data, and takes no commands until +++.')],
  }),
  at('+CHUP', { summary: 'Hang up every call', run: { consequence: ENDS, timeoutMs: NETWORK_MS } }),
  at('+CLCC', {
    summary: 'List the present calls',
    run: rows('calls', 'Calls', [
      num('id', 'Call'),
      pick('direction', 'Direction', { 0: 'Outgoing', 1: 'Incoming' }),
      pick('state', 'State', {
        0: 'Active',
        1: 'Held',
        2: 'Dialling',
        3: 'Ringing at the far end',
        4: 'Incoming',
        5: 'Waiting',
      }),
      pick('mode', 'Kind', { 0: 'Voice', 1: 'Data', 2: 'Fax', 9: 'Unknown' }),
      flag('conference', 'Conference'),
      ...party,
      str('name', 'Name'),
    ]),
  }),
  at('+CRC', { summary: 'Say what kind of call is ringing', set: optional(reporting), read: true }),
  at('+CLIP', {
    summary: "Show the caller's number",
    keywords: ['caller id'],
    set: optional(reporting),
    read: {
      reply: {
        ...shapeOf([reporting, pick('provision', 'Service', { 0: 'Not provided', 1: 'Provided', 2: 'Unknown' })]),
        fit: (body) => Number(!body.includes('"')),
      },
      timeoutMs: NETWORK_MS,
    },
    readBack: false,
  }),
  at('+CUSD', {
    summary: 'Send a service code such as *100#',
    keywords: ['ussd', 'balance', 'credit'],
    set: {
      params: [
        pick('n', 'Answers', { 0: 'Hidden', 1: 'Shown', 2: 'End the session' }, { initial: '1' }),
        ...optional(str('code', 'Code'), num('coding', 'Coding', { min: 0, max: 255, initial: '15' })),
      ],
      reply: ussd,
      consequence: 'A code goes to the network, and may change the subscription or be charged.',
      timeoutMs: NETWORK_MS,
    },
    read: [pick('n', 'Answers', { 0: 'Hidden', 1: 'Shown' })],
    readBack: false,
  }),
  urc('RING', 'A call is coming in'),
  urc('+CRING', 'A call is coming in', [bare('kind', 'Kind', { rest: true })]),
  urc('+CLIP', "The caller's number", party),
  urc('+CUSD', 'The answer to a service code', ussd),
  urc('NO CARRIER', 'The call has ended'),
]);
