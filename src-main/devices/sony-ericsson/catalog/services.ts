import { anyOf, at, bare, caution, derived, flag, hex, num, optional, pick, rows, type Slot, str, urc } from '../../at';
import { shapeOf } from '../../at/shapes';
import {
  byte,
  ensemble,
  NETWORK_MS,
  numberType,
  phoneNumber,
  SERVICE_CLASSES,
  serviceClass,
  stored,
  supports,
  wordsOfBits,
} from './common';

const reporting = flag('reporting', 'Report');
const provision = pick('provision', 'In the network', { 0: 'Not provided', 1: 'Provided', 2: 'Unknown' });
const active = pick('active', 'State', { 0: 'Not active', 1: 'Active' });
const pin2 = str('pin2', 'PIN2', { secret: true, pattern: '\\d{4,8}', expects: '4 to 8 digits' });
const meter = <N extends string>(name: N, label: string) =>
  hex(name, label, { pattern: '[0-9A-Fa-f]{1,6}', expects: 'up to 6 hex digits, such as 00001E for 30 units' });
const callCost = meter('units', 'Units for this call');
const party = [phoneNumber, numberType, str('subaddress', 'Subaddress'), num('subaddressType', 'Subaddress type')];
const name = str('name', 'Name');
const group = num('group', 'Closed user group');

const divertReason = pick('reason', 'When', {
  0: 'Always',
  1: 'Busy',
  2: 'No reply',
  3: 'Not reachable',
  4: 'All diverts',
  5: 'All conditional diverts',
});

const nameTag = [pick('party', 'Name of', { 1: 'The caller', 2: 'The party called' }), reporting];

/** Its read form asks the network whether the service is provided. */
function identification<N extends string, S extends Slot>(command: N, summary: string, slot: S, inNetwork = provision) {
  // Its report has the same prefix, and begins with a number in quotes.
  const read = { ...shapeOf([slot, inNetwork]), fit: (body: string) => Number(!body.includes('"')) };
  return stored(command, summary, [slot], { read, readBack: false, timeoutMs: NETWORK_MS, keywords: ['caller id'] });
}

const TOPIC = 'Call services';

export const services = [
  ...ensemble('S6', TOPIC, [
    identification('+CLIP', "Report the caller's number with each ring", reporting),
    urc('+CLIP', 'Who is calling', [
      ...party,
      name,
      pick('validity', 'Number is', { 0: 'Given', 1: 'Withheld', 2: 'Not available' }),
    ]),
    identification(
      '+CLIR',
      'Hide your own number on outgoing calls',
      pick('restriction', 'Own number', { 0: 'As subscribed', 1: 'Hidden', 2: 'Shown' }),
      pick('provision', 'In the network', {
        0: 'Not provided',
        1: 'Always hidden',
        2: 'Unknown',
        3: 'Hidden unless asked',
        4: 'Shown unless asked',
      }),
    ),
    identification('+CDIP', 'Report which of your numbers was called', reporting),
    urc('+CDIP', 'Which of your numbers was called', party),
    identification('+COLP', 'Report the number that answered', {
      ...reporting,
      help: "The manual's table has 0 and 1 the other way round; these are the values of 27.007.",
    }),
    urc('+COLP', 'Who answered', [...party, name]),
    stored('*EIPS', "Report the other party's name from the phonebook", nameTag, {
      read: rows('reports', 'Reports', nameTag),
    }),
    urc('*ELIP', "The caller's name", [name]),
    urc('*EOLP', 'The name of the party called', [name]),
    at('+CCFC', {
      summary: 'Divert calls to another number',
      keywords: ['forwarding'],
      timeoutMs: NETWORK_MS,
      set: {
        params: [
          divertReason,
          pick(
            'mode',
            'Action',
            { 0: 'Turn off', 1: 'Turn on', 2: 'Ask', 3: 'Register a number', 4: 'Erase' },
            { initial: '2' },
          ),
          ...optional(phoneNumber, numberType, serviceClass),
        ],
        reply: rows('diverts', 'Diverts', [active, serviceClass, phoneNumber, numberType]),
        consequence: "Unless it only asks, this changes in the network where this number's calls go.",
      },
    }),
    stored('*EDIF', 'Report changes to diverts', [reporting]),
    urc(
      '*EDIF',
      'A divert has changed',
      derived(
        [divertReason, active, serviceClass, phoneNumber, { ...numberType, unknown: [0] }],
        [{ name: 'services', label: 'Applies to' }],
        (data) => ({ services: wordsOfBits(data.class, SERVICE_CLASSES) }),
      ),
    ),
    at('+CCWA', {
      summary: 'Call waiting, and reports of a waiting call',
      set: {
        params: optional(
          reporting,
          pick('mode', 'In the network', { 0: 'Turn off', 1: 'Turn on', 2: 'Ask' }),
          serviceClass,
        ),
        reply: rows('services', 'Call waiting', [active, serviceClass]),
        timeoutMs: NETWORK_MS,
        abortable: true,
      },
      read: [reporting],
      cautions: [caution('Changes in the network what becomes of a second call.', { mode: anyOf(0, 1) })],
    }),
    urc('+CCWA', 'A second call is waiting', [
      phoneNumber,
      numberType,
      pick('class', 'Line', { 1: 'Line 1', 128: 'Line 2' }),
    ]),
    at('+CHLD', {
      summary: 'Hold, swap, join or release calls',
      keywords: ['conference', 'multiparty', 'transfer'],
      set: {
        params: [
          bare('action', 'Action', {
            pattern: '[0-4]|[12][1-7]',
            expects: '0 to 4, or 1 or 2 followed by the number of a call',
            help:
              '0 ends held calls or rejects a waiting one; 1 ends active calls and takes the other; 1x ends call x; ' +
              '2 swaps; 2x holds all but call x; 3 makes a conference; 4 joins two calls and leaves them.',
          }),
        ],
        consequence: 'Ends or holds calls in progress.',
        timeoutMs: NETWORK_MS,
      },
    }),
    stored(
      '+CSSN',
      "Report the network's notices about a call",
      optional(flag('outgoing', 'On outgoing calls (+CSSI)'), flag('incoming', 'On incoming calls (+CSSU)')),
    ),
    urc('+CSSI', 'A notice about an outgoing call', [
      pick('notice', 'Notice', {
        0: 'All calls are diverted',
        1: 'Some calls are diverted',
        2: 'The call was diverted',
        3: 'The call is waiting',
        5: 'Outgoing calls are barred',
        6: 'Incoming calls are barred',
        7: 'Showing your number was refused',
        8: 'A closed user group call',
      }),
      group,
    ]),
    urc('+CSSU', 'A notice about an incoming or present call', [
      // The command's table gives 1 for a group call, and the result's table gives 10.
      pick('notice', 'Notice', {
        0: 'A diverted call',
        1: 'A closed user group call',
        2: 'You are on hold',
        3: 'You are off hold',
        4: 'You are in a conference',
        5: 'The held call has ended',
        6: 'Check your diverts',
        10: 'A closed user group call',
      }),
      group,
    ]),
    at('+CAOC', {
      summary: 'The cost of the present call',
      keywords: ['advice of charge', 'meter'],
      run: [callCost],
      set: {
        params: [pick('mode', 'Mode', { 0: 'Read the meter', 1: 'Reports off', 2: 'Reports on' })],
        reply: [callCost],
      },
      read: true,
      readBack: false,
    }),
    urc('+CCCM', 'The cost of the call has risen', [callCost]),
    at('+CACM', {
      summary: "The SIM's meter of all calls",
      set: { label: 'Reset', params: [pin2], consequence: 'Zeroes the meter. A wrong PIN2 uses up one of its tries.' },
      read: [meter('units', 'Units used')],
    }),
    at('+CAMM', {
      summary: 'The limit at which the SIM stops paid calls',
      set: {
        params: [{ ...meter('limit', 'Limit'), help: '0 is no limit.' }, ...optional(pin2)],
        consequence: 'Calls are refused once the limit is reached. A wrong PIN2 uses up one of its tries.',
      },
      read: [meter('limit', 'Limit')],
    }),
  ]),
  ...ensemble('S7', TOPIC, [
    at('+CUSD', {
      summary: 'Send a USSD code such as *100#',
      keywords: ['balance', 'credit', 'prepaid'],
      set: {
        params: [
          reporting,
          ...optional(str('text', 'Code or answer', { maxLength: 182 }), byte('coding', 'Coding scheme')),
        ],
        consequence: 'Sends the code to the operator, who may act on it or charge for it.',
        timeoutMs: NETWORK_MS,
      },
      read: [reporting],
      test: supports(reporting),
    }),
  ]),
];
