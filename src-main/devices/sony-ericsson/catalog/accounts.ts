// Internet accounts. One is known by its bearer and its index together; a packet account's index is its context ID.
import { choice, choices, ipv4 } from '#shared/catalog/values';
import { at, bare, caution, flag, num, optional, pick, rows, type Slot, str, word } from '../../at';
import { ensemble, supports, yesNo } from './common';

const BEARERS = { 1: 'Packet data', 2: 'Data call', 3: 'Bluetooth', 4: 'External interface' };
const index = num('index', 'Account', { min: 1, max: 255 });
const bearer = pick('bearer', 'Bearer', BEARERS);
const anyIndex = num('index', 'Account', { min: 1, max: 255, special: choices({ 0: 'All' }), initial: '0' });
const anyBearer = pick(
  'bearer',
  'Bearer',
  { 0: 'All', ...BEARERS },
  { initial: '0', help: 'All goes with account 0.' },
);
const name = str('name', 'Name', { maxLength: 20 });

const MAY_NOT_CONNECT = 'It replaces what the account had. With a wrong value, the account no longer connects.';

/** The pair of commands that write and read one group of an account's values. */
function group<N extends string, Key extends Slot, S extends Slot>(
  stem: N,
  what: string,
  key: Key[],
  slots: S[],
  keywords: string[] = [],
) {
  const onlyRenames = slots.every((slot) => slot.name === name.name);
  return [
    at(`${stem}W`, {
      summary: `Set ${what}`,
      keywords,
      ...(!onlyRenames && { cautions: [caution(MAY_NOT_CONNECT)] }),
      set: { params: [...key, ...slots] },
    }),
    at(`${stem}R`, {
      summary: `Read ${what}`,
      keywords,
      set: {
        params: [anyIndex, anyBearer].slice(0, key.length),
        reply: rows('accounts', 'Accounts', [...key, ...slots]),
        risk: 'read',
      },
    }),
  ];
}

const headerCompression = flag('headerCompression', 'Header compression');
const dataCompression = flag('dataCompression', 'Data compression');
const traffic = [
  pick('trafficClass', 'Traffic class', {
    0: 'Conversational',
    1: 'Streaming',
    2: 'Interactive',
    3: 'Background',
    4: 'As subscribed',
  }),
  headerCompression,
  dataCompression,
];

const compression = <N extends string>(key: N, label: string) =>
  pick(key, label, { 0: 'Neither offered nor accepted', 1: 'Offered', 2: 'Accepted', 3: 'Offered and accepted' });
const address = <N extends string>(key: N, label: string) => ({
  ...str(key, label, { help: '0.0.0.0 asks the network for one.' }),
  type: ipv4,
});
const IPV6 = '[0-9A-Fa-f]{0,4}(?::[0-9A-Fa-f]{0,4}){2,7}';
const anyAddress = <N extends string>(key: N, label: string) =>
  str(key, label, { pattern: `${ipv4.pattern}|${IPV6}`, expects: 'an IPv4 or IPv6 address' });

const route = [
  word('version', 'IP version', { IP: 'IPv4', IPV6: 'IPv6' }),
  num('prefix', 'Prefix length', { min: 0, max: 128, help: 'Up to 32 for IPv4. 0 is the default route.' }),
  anyAddress('destination', 'Destination'),
  anyAddress('nextHop', 'Next hop'),
];

/** Their `=?` has one value more than the command, so only the account's key is read from it. */
const keyRanges = supports(index, bearer);

export const accounts = ensemble('S34', 'Internet accounts', [
  at('*EIAC', {
    summary: 'Create an Internet account, or list them',
    set: { params: [bearer, ...optional(name)], reply: [index, name] },
    read: rows('accounts', 'Accounts', [index, bearer, name]),
    readBack: false,
  }),
  at('*EIAD', {
    summary: 'Delete one Internet account, or all',
    set: [
      { label: 'One account', params: [index, bearer], consequence: 'The account and its data context are lost.' },
      {
        label: 'Every account',
        params: [anyIndex, anyBearer].map((slot) => ({ ...slot, type: choice({ 0: 'All' }) })),
        consequence: 'Every account and data context is lost.',
      },
    ],
  }),
  ...group('*EIA', "an Internet account's name", [index, bearer], optional(name)),
  ...group(
    '*EIAPS',
    "a packet account's APN and traffic class",
    [index],
    optional(
      pick('calls', 'Incoming calls', { 0: 'Refused if need be', 1: 'Put the data on hold' }),
      str('apn', 'APN'),
      ...traffic,
    ),
    ['gprs', 'access point'],
  ),
  ...group(
    '*EIAPSS',
    "a secondary packet account's primary and traffic class",
    [index],
    [num('primary', 'Primary account', { min: 1, max: 255 }), ...optional(...traffic)],
  ),
  ...group(
    '*EIACS',
    "a dial-up account's number and rate",
    [index],
    optional(
      str('number', 'Number to dial', { pattern: '\\+?[0-9*#]*', expects: 'a phone number' }),
      pick('dialType', 'Far end', { 0: 'Analogue modem', 1: 'ISDN' }),
      pick('rate', 'Rate in bit/s', { 1: '9600', 2: '14400', 3: '19200', 4: '28800', 6: '43200', 7: '57600' }),
      dataCompression,
    ),
    ['csd'],
  ),
  ...group(
    '*EIABT',
    "a Bluetooth account's access point",
    [index],
    optional(
      str('address', 'Address', { pattern: '(?:0x)?[0-9A-Fa-f]{12}', expects: '12 hex digits' }),
      pick('service', 'Service', { 0: 'LAN access', 1: 'PAN user', 2: 'PAN access point', 3: 'PAN group' }),
    ),
  ),
  ...group(
    '*EIAAU',
    "an Internet account's user name and password",
    [index, bearer],
    optional(
      str('user', 'User name', { maxLength: 50 }),
      str('password', 'Password', { maxLength: 50, secret: true }),
      bare('methods', 'Methods', {
        pattern: '(?!0+$)[01]{1,5}|[2-7]',
        expects: 'up to five bits, not all 0, such as 00111',
        help: 'From the left: MS-CHAPv2, MS-CHAP, CHAP, PAP, none.',
      }),
      yesNo('ask', 'Ask the user each time'),
    ),
    ['authentication', 'pap', 'chap'],
  ),
  ...group(
    '*EIALCP',
    "an Internet account's PPP link options",
    [index, bearer],
    optional(
      bare('accm', 'Control character map', { pattern: '[0-9A-Fa-f]{1,8}', expects: 'up to 8 hex digits' }),
      num('mru', 'Largest packet received', { min: 1, max: 1500, unit: 'bytes' }),
      compression('protocolCompression', 'Protocol field compression'),
      compression('addressCompression', 'Address field compression'),
      flag('keepAlive', 'Keep-alive'),
      pick('protocols', 'Carries', { 1: 'IPv4', 2: 'IPv6', 3: 'Both' }),
    ),
    ['lcp', 'mtu'],
  ),
  ...group(
    '*EIAIPCP',
    "an Internet account's IPv4 address and name servers",
    [index, bearer],
    optional(
      address('address', 'Address'),
      address('dns1', 'First DNS server'),
      address('dns2', 'Second DNS server'),
      headerCompression,
    ),
    ['static ip'],
  ),
  ...group(
    '*EIADNSV6',
    "an Internet account's IPv6 name server",
    [index, bearer],
    [str('dns', 'DNS server', { optional: true, pattern: IPV6, expects: 'an IPv6 address, or :: to ask the network' })],
  ),
  at('*EIARUTW', {
    summary: 'Add a route to an Internet account',
    set: [index, bearer, ...route],
    test: keyRanges,
    cautions: [caution("With a wrong route, the account's data goes astray.")],
  }),
  at('*EIARUTD', {
    summary: 'Delete one route of an Internet account, or all',
    set: {
      params: [index, bearer, ...optional(...route)],
      consequence: 'With no route named, all of its routes are lost.',
    },
    test: keyRanges,
  }),
  at('*EIARUTR', {
    summary: "Read an Internet account's routes",
    set: { params: [anyIndex, anyBearer], reply: rows('routes', 'Routes', [index, bearer, ...route]), risk: 'read' },
  }),
]);
