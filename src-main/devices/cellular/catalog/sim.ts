// 27.007: the card, its codes and files (7.4, 7.5, 8.3, 8.17, 8.18), its phonebook (8.11) and its toolkit (12.2).
import {
  allBut,
  anyOf,
  at,
  bare,
  caution,
  custom,
  flag,
  GIVEN,
  LEFT_OUT,
  num,
  octets,
  optional,
  pick,
  prose,
  readAs,
  rows,
  str,
  topic,
  urc,
  word,
} from '../../at';
import { decodeAscii } from '../../at/charset';
import { ascii, NETWORK_MS, numberType, phoneNumber, SIM_MS, secretCode, serviceClass } from './values';

/** Wherever it stands in the text. Some modems give it as the card stores it, with each pair of digits swapped. */
export function iccidIn(text: string): string | null {
  const digits = /\b\d{4}[\dA-F]{9,}\b/i.exec(text.replace(/(?<=\d)[ -](?=\d)/g, ''))?.[0];
  const stored = digits && decodeAscii(digits).toUpperCase();
  const iccid = stored?.startsWith('98') ? stored.replace(/(.)(.)/g, '$2$1') : stored;
  return iccid?.replace(/F+$/, '') ?? null;
}

const cardNumber = custom([bare('iccid', 'ICCID')], ({ bodies }) => ({ iccid: iccidIn(bodies.join()) }));

export const SIM_STATES: Record<string, string> = {
  READY: 'Ready',
  'SIM PIN': 'Needs its PIN',
  'SIM PUK': 'Needs its PUK',
  'SIM PIN2': 'Needs PIN2',
  'SIM PUK2': 'Needs PUK2',
  'PH-SIM PIN': 'The device is locked to another SIM',
  'PH-FSIM PIN': 'The device is locked to its first SIM',
  'PH-FSIM PUK': 'The first-SIM lock is blocked',
  'PH-NET PIN': 'The device is locked to another network',
  'PH-NET PUK': 'The network lock is blocked',
  'PH-NETSUB PIN': 'The device is locked to another network subset',
  'PH-NETSUB PUK': 'The network subset lock is blocked',
  'PH-SP PIN': 'The device is locked to another provider',
  'PH-SP PUK': 'The provider lock is blocked',
  'PH-CORP PIN': 'The device is locked to another company',
  'PH-CORP PUK': 'The company lock is blocked',
  'NOT READY': 'Not ready',
  'NOT INSERTED': 'Not inserted',
};

const FACILITIES = {
  SC: 'SIM PIN',
  PS: 'Lock to this SIM',
  PF: 'Lock to the first SIM',
  PN: 'Lock to the network',
  PU: 'Lock to the network subset',
  PP: 'Lock to the provider',
  PC: 'Lock to the company',
  CS: 'Keypad lock',
  FD: 'Fixed dialling',
  AO: 'Bar outgoing calls',
  OI: 'Bar international calls',
  OX: 'Bar international calls except home',
  AI: 'Bar incoming calls',
  IR: 'Bar incoming calls when roaming',
  AB: 'All barring',
  AG: 'All outgoing barring',
  AC: 'All incoming barring',
};

export const USES_A_TRY = 'A wrong code uses up one of its few tries. With none left, the SIM is blocked.';
const PUK_TRY = 'A wrong PUK uses up one of its ten tries. With none left, the SIM is useless for good.';
export const TOOLKIT = 'The SIM acts on it, and may send messages or place calls.';
const state = readAs(pick('code', 'SIM', SIM_STATES), (wire) => decodeAscii(wire).trim().toUpperCase());
const password = <N extends string>(name: N, label: string) =>
  str(name, label, { minLength: 4, maxLength: 16, secret: true });
const triesLeft = rows('codes', 'Codes', [
  ascii('code', 'Code'),
  num('left', 'Tries left', { min: 0 }),
  num('total', 'Tries at first'),
]);

const byte = <N extends string>(name: N, label: string) => num(name, label, { min: 0, max: 255 });
const session = num('session', 'Channel', { min: 0 });
// An APDU can carry a PIN, and its answer a key.
const apdu = [num('length', 'Hex digits', { min: 8 }), octets('command', 'APDU', { secret: true })];
const apduAnswer = [num('length', 'Hex digits'), octets('response', 'Answer')];
const TO_THE_CARD = 'The card runs the command as given, which can change or block it for good.';

function fileAccess(operations: Record<number, string>) {
  const file = num('file', 'File, in decimal', { min: 0, max: 65535 });
  const where = [file, byte('p1', 'P1'), byte('p2', 'P2'), byte('p3', 'P3')];
  return {
    params: [
      pick('operation', 'Operation', operations),
      ...optional(...where, octets('data', 'Data'), octets('path', 'Path')),
    ],
    reply: [byte('sw1', 'Status word 1'), byte('sw2', 'Status word 2'), octets('response', 'Answer')],
  };
}

const cardState = pick('state', 'Card', {
  0: 'Starting',
  1: 'Waiting for the profile',
  2: 'Profile taken, still starting',
  3: 'Waiting for its PIN',
  4: 'Active',
});
const activation = [cardState, flag('laterProfile', 'Takes a profile after start-up')];
const STORAGES = { 0: 'Terminal', 1: 'Modem' };
const storage = pick('storage', 'Profile', {
  ...STORAGES,
  2: "Modem's default",
  3: 'Card',
  4: "The card's service table",
  5: 'Facilities that only the modem may have',
});
const profile = octets('profile', 'Facilities');
const profiles = rows('profiles', 'Profiles', [storage, profile]);

const place = num('index', 'Place', { min: 1, initial: '1', wider: true });
const contact = [phoneNumber('number', 'Number'), numberType, str('name', 'Name')];
const contacts = rows('entries', 'Entries', [place, ...contact]);
const phonebook = word('storage', 'Phonebook', {
  SM: 'SIM',
  ME: 'Device',
  FD: 'Fixed dialling',
  ON: 'Own numbers',
  EN: 'Emergency numbers',
  LD: 'Last dialled, on the SIM',
  DC: 'Dialled calls',
  MC: 'Missed calls',
  RC: 'Received calls',
});

export const simEntries = [
  ...topic('SIM', [
    at('+CPIN', {
      summary: 'SIM state, and entering its PIN or PUK',
      keywords: ['unlock', 'password'],
      notes: USES_A_TRY,
      set: {
        params: [password('pin', 'PIN or PUK'), ...optional(secretCode('newPin', 'New PIN, after a PUK'))],
        timeoutMs: SIM_MS,
      },
      // Wavecom modems send no OK after it.
      read: { reply: [state], resultWithinMs: 1000 },
      cautions: [caution(USES_A_TRY, { newPin: LEFT_OUT }), caution(PUK_TRY, { newPin: GIVEN })],
    }),
    urc('+CPIN', 'The state of the SIM changed', [state]),
    at('+CPINR', {
      summary: 'Tries left for each PIN and PUK',
      keywords: ['retries', 'attempts'],
      run: triesLeft,
      set: {
        params: [str('code', 'Code', { initial: 'SIM PIN', help: '* stands for any text.' })],
        reply: triesLeft,
        risk: 'read',
      },
      answers: ['+CPINRE'],
    }),
    at('+CLCK', {
      summary: 'Turn the PIN, a lock or call barring on or off',
      timeoutMs: NETWORK_MS,
      set: [
        {
          label: 'Change',
          params: [
            word('facility', 'Lock', FACILITIES),
            pick('mode', 'Do', { 0: 'Unlock', 1: 'Lock' }),
            password('password', 'PIN or password'),
            ...optional(serviceClass),
          ],
          consequence: USES_A_TRY,
        },
        {
          label: 'Ask',
          params: [
            word('facility', 'Lock', FACILITIES, { initial: 'SC' }),
            pick('mode', 'Do', { 2: 'Ask' }, { initial: '2' }),
          ],
          reply: [flag('status', 'Locked', { closed: true }), serviceClass],
          risk: 'read',
        },
      ],
      cautions: [
        caution('Turns a lock or call barring on or off, which can keep the modem off the network.', {
          mode: allBut(anyOf(2)),
        }),
      ],
    }),
    at('+CPWD', {
      summary: 'Change a PIN or a password',
      test: { reply: prose('locks', 'Locks, and the length of their codes') },
      timeoutMs: NETWORK_MS,
      set: {
        params: [
          word('facility', 'Of', { ...FACILITIES, P2: 'SIM PIN2' }),
          password('old', 'Present code'),
          password('new', 'New code'),
        ],
        consequence: USES_A_TRY,
      },
    }),
    at('+CIMI', {
      summary: 'IMSI, the identity of the subscription',
      run: custom([bare('imsi', 'IMSI')], ({ bodies }) => ({ imsi: /\d{6,}/.exec(bodies.join())?.[0] ?? null })),
    }),
    at('+CCID', {
      summary: 'ICCID, the number printed on the SIM',
      run: cardNumber,
      read: cardNumber,
      answers: ['+ICCID', '+QCCID', '^ICCID', '#CCID'],
    }),
    at('+CNUM', {
      summary: "The SIM's own phone numbers",
      keywords: ['msisdn'],
      run: rows('numbers', 'Numbers', [str('name', 'Name'), phoneNumber('number', 'Number'), numberType]),
    }),
    at('+CRSM', {
      summary: 'Read or write a file of the SIM',
      timeoutMs: SIM_MS,
      set: [
        {
          label: 'Read',
          ...fileAccess({
            176: 'Read binary',
            178: 'Read record',
            192: 'Get response',
            203: 'Retrieve data',
            242: 'Status',
          }),
          risk: 'read',
        },
        {
          label: 'Write',
          ...fileAccess({ 214: 'Update binary', 219: 'Set data', 220: 'Update record' }),
          consequence: TO_THE_CARD,
        },
      ],
      cautions: [caution(TO_THE_CARD, { operation: allBut(anyOf(176, 178, 192, 203, 242)) })],
    }),
    at('+CSIM', {
      summary: 'Send an APDU to the SIM',
      timeoutMs: SIM_MS,
      set: { params: apdu, reply: apduAnswer, consequence: TO_THE_CARD },
    }),
    at('+CCHO', {
      summary: 'Open a channel to an application on the SIM',
      timeoutMs: SIM_MS,
      set: { params: [octets('application', 'Application ID', { minLength: 2, maxLength: 32 })], reply: [session] },
    }),
    at('+CCHC', { summary: 'Close a channel to the SIM', timeoutMs: SIM_MS, set: [session] }),
    at('+CGLA', {
      summary: 'Send an APDU over an open channel',
      timeoutMs: SIM_MS,
      set: { params: [session, ...apdu], reply: apduAnswer, consequence: TO_THE_CARD },
    }),
  ]),
  ...topic('SIM toolkit', [
    at('+CUSATA', {
      summary: 'Start the toolkit, or ask how far the card is',
      run: activation,
      set: {
        params: [
          pick('activation', 'Do', {
            0: 'Only ask',
            1: "Enable the terminal's facilities",
            2: "Send the modem's profile",
            3: 'Send both profiles',
          }),
        ],
        reply: activation,
      },
    }),
    at('+CUSATD', {
      summary: 'Which toolkit profile the card gets at start-up',
      set: optional(
        pick('download', 'Profile', {
          0: "The modem's default",
          1: "The terminal's and the modem's",
          2: 'None until +CUSATA',
        }),
        flag('reporting', 'Reports'),
      ),
      read: true,
      cautions: [
        caution('At the next start the SIM waits for the terminal, and the modem may stay off the network.', {
          download: anyOf(1, 2),
        }),
      ],
    }),
    at('+CUSATE', {
      summary: 'Send a toolkit envelope to the card',
      timeoutMs: SIM_MS,
      set: {
        params: [octets('envelope', 'Envelope', { minLength: 2 })],
        reply: [octets('response', 'Answer'), pick('busy', 'Card', { 0: 'Done', 1: 'Busy', 2: 'Busy after retries' })],
      },
      answers: ['+CUSATE2'],
      cautions: [caution(TOOLKIT)],
    }),
    at('+CUSATR', {
      summary: 'Read the toolkit profiles',
      run: profiles,
      set: { params: [storage], reply: profiles, risk: 'read' },
    }),
    at('+CUSATT', {
      summary: "Answer the card's last toolkit command",
      timeoutMs: SIM_MS,
      // It carries what the user typed when the card asked for a code.
      set: [octets('response', 'Terminal response', { minLength: 2, secret: true })],
      cautions: [caution(TOOLKIT)],
    }),
    at('+CUSATW', {
      summary: 'Write a toolkit profile, or reset them',
      run: true,
      set: {
        params: [pick('storage', 'Profile', STORAGES), ...optional(profile)],
        reply: [
          pick('storage', 'In conflict with', { ...STORAGES, 5: "The modem's own facilities" }),
          octets('conflict', 'Conflicts'),
        ],
      },
      cautions: [
        caution('The stored toolkit profile is replaced. A SIM that relies on it may stop working at the next start.'),
      ],
    }),
    urc('+CUSATS', 'The card has come further in its start-up', [cardState]),
    urc('+CUSATP', 'The card has a toolkit command for the terminal', [octets('command', 'Command')]),
    urc('+CUSATEND', 'The toolkit session has ended'),
  ]),
  ...topic('Phonebook', [
    at('+CPBS', {
      summary: 'Choose a phonebook',
      set: [phonebook, ...optional(secretCode('pin2', 'PIN2'))],
      read: [phonebook, num('used', 'Used'), num('total', 'Places')],
      cautions: [caution(USES_A_TRY, { pin2: GIVEN })],
    }),
    at('+CPBR', {
      summary: 'Read phonebook entries',
      keywords: ['contacts'],
      timeoutMs: SIM_MS,
      set: { params: [place, ...optional(num('last', 'Last place', { min: 1 }))], reply: contacts, risk: 'read' },
    }),
    at('+CPBF', {
      summary: 'Find phonebook entries by name',
      timeoutMs: SIM_MS,
      set: { params: [str('name', 'Name')], reply: contacts, risk: 'read' },
    }),
    at('+CPBW', {
      summary: 'Write or delete a phonebook entry',
      notes: 'A place alone deletes its entry. With no place, the first free one is used.',
      timeoutMs: SIM_MS,
      set: optional(place, ...contact),
      cautions: [
        caution('The entry in that place is deleted.', { index: GIVEN, number: LEFT_OUT }),
        caution('An entry in that place is overwritten.', { index: GIVEN, number: GIVEN }),
      ],
    }),
  ]),
];
