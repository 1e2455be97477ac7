// 27.007: the card, its codes and its files (7.4, 7.5, 8.3, 8.17, 8.18).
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

export const simEntries = topic('SIM', [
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
]);
