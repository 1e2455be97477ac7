// 27.007, chapter 10: data contexts.
import {
  at,
  bare,
  caution,
  type FormSpec,
  flag,
  noneOf,
  num,
  optional,
  pick,
  prose,
  rows,
  type Slot,
  str,
  topic,
  urc,
} from '../../at';
import { ascii, cid, NETWORK_MS, pdpType } from './values';

const apn = ascii('apn', 'APN', {
  maxLength: 100,
  pattern: '[A-Za-z0-9._-]*',
  expects: 'letters, digits, dots and dashes',
});
const compression = [
  pick('dataCompression', 'Data compression', { 0: 'Off', 1: 'On', 2: 'V.42bis', 3: 'V.44' }),
  pick('headerCompression', 'Header compression', { 0: 'Off', 1: 'On', 2: 'RFC 1144', 3: 'RFC 2507', 4: 'RFC 3095' }),
];
const signalling = flag('imsSignalling', 'For IMS signalling only');
const definition = [
  pdpType,
  apn,
  ascii('address', 'Address'),
  ...compression,
  pick('allocation', 'IPv4 address from', { 0: 'Network signalling', 1: 'DHCP' }),
  pick('request', 'Request', {
    0: 'New or handover',
    1: 'Emergency',
    2: 'New',
    3: 'Handover',
    4: 'Emergency handover',
  }),
  pick('proxyDiscovery', 'P-CSCF from', { 0: 'No preference', 1: 'Network signalling', 2: 'DHCP' }),
  signalling,
];
const primary = num('primaryCid', 'Primary context', { min: 0, max: 255 });
const bearer = num('bearer', 'Bearer');
const authentication = [
  pick('protocol', 'Authentication', { 0: 'None', 1: 'PAP', 2: 'CHAP' }),
  str('user', 'User', { maxLength: 64 }),
  str('password', 'Password', { maxLength: 64, secret: true }),
];
const rate = <N extends string>(name: N, label: string) => num(`${name}Kbps`, label, { min: 0, unit: 'kbit/s' });
const service = [
  num('qci', 'Quality class', {
    min: 0,
    max: 254,
    help: '0 leaves it to the network. 1 to 4 guarantee a rate; 5 to 9 do not.',
  }),
  rate('guaranteedDown', 'Guaranteed downlink'),
  rate('guaranteedUp', 'Guaranteed uplink'),
  rate('maximumDown', 'Maximum downlink'),
  rate('maximumUp', 'Maximum uplink'),
];
const ports = { pattern: '\\d{1,5}\\.\\d{1,5}', expects: 'the first and last port, such as 5060.5070' };
const filter = [
  num('filter', 'Filter', { min: 1, max: 16, wider: true }),
  num('precedence', 'Precedence', { min: 0, max: 255 }),
  ascii('remote', 'Remote address and mask', {
    pattern: '[\\dA-Fa-f.:/ ]+',
    expects: 'an address and mask such as 10.0.0.0.255.0.0.0',
  }),
  num('protocol', 'IP protocol', { min: 0, max: 255 }),
  ascii('localPorts', 'Local ports', ports),
  ascii('remotePorts', 'Remote ports', ports),
  bare('spi', 'IPsec index', { pattern: '[\\dA-Fa-f]{1,8}', expects: 'up to 8 hex digits' }),
  ascii('serviceType', 'Type of service and mask', {
    pattern: '\\d{1,3}\\.\\d{1,3}',
    expects: 'two numbers such as 184.252',
  }),
  bare('flowLabel', 'Flow label', { pattern: '[\\dA-Fa-f]{1,5}', expects: 'up to 5 hex digits' }),
  pick('direction', 'Direction', { 0: 'As before Release 7', 1: 'Uplink', 2: 'Downlink', 3: 'Both' }),
];
const active = pick('active', 'State', { 0: 'Down', 1: 'Up' }, { closed: true });

const byContext = <S extends Slot>(slots: S[]) => rows('contexts', 'Contexts', [cid, ...slots]);

/** The answer to `=?` is how things stand, and no range for a form. */
const contextsNow = { reply: prose('contexts', 'Contexts') };

const DELETES = 'With no other value, the context or this part of it is deleted.';
const REPLACES = 'What the context had is lost, and data on it may stop.';

/** A row of settings for each context. The context alone deletes its row. */
function defined<N extends string, S extends Slot>(name: N, summary: string, slots: S[], keywords: string[] = []) {
  const notes = 'A context with no other value is deleted.';
  const set = { params: [cid, ...optional(...slots)] };
  const cautions = [caution(DELETES, noneOf(slots)), caution(REPLACES)];
  return at(name, { summary, keywords, notes, cautions, set, read: byContext(slots) });
}

/** What the network has given each context that is up, or the one that is named. */
function granted<N extends string, S extends Slot>(name: N, summary: string, slots: S[], keywords: string[] = []) {
  const run = { reply: byContext(slots), risk: 'read' } satisfies FormSpec;
  return at(name, { summary, keywords, run, set: { ...run, params: [cid] }, test: contextsNow });
}

export const packetEntries = topic('Data', [
  defined('+CGDCONT', 'Define a data context and its APN', definition, ['apn', 'access point', 'pdp', 'pdn']),
  defined('+CGAUTH', 'User and password for an APN', authentication, ['pap', 'chap', 'login']),
  defined('+CGDSCONT', 'Define a secondary context', [primary, ...compression, signalling]),
  defined('+CGEQOS', 'Quality of service to ask for on LTE', service, ['qos', 'qci']),
  defined('+CGTFT', 'Packet filters of a context', filter, ['tft', 'traffic flow']),
  at('+CGATT', {
    summary: 'Attach to the data service, or detach',
    keywords: ['gprs'],
    set: {
      params: [pick('attached', 'Data service', { 0: 'Detached', 1: 'Attached' }, { closed: true })],
      consequence: 'Detaching ends every data connection.',
      timeoutMs: NETWORK_MS,
      abortable: true,
    },
    read: true,
    readBack: false,
  }),
  at('+CGACT', {
    summary: 'Bring a context up or down',
    keywords: ['activate', 'connect'],
    set: {
      params: [active, ...optional(cid)],
      consequence: 'Bringing a context down ends its connections. Bringing one up may be charged.',
      timeoutMs: NETWORK_MS,
      abortable: true,
    },
    read: byContext([active]),
    readBack: false,
  }),
  at('+CGCMOD', {
    summary: 'Apply changed quality or filters to a context that is up',
    timeoutMs: NETWORK_MS,
    run: true,
    set: [cid],
    test: contextsNow,
    cautions: [caution('The network may refuse the change and drop the context.')],
  }),
  at('+CGDATA', {
    summary: 'Enter data mode on a context',
    keywords: ['ppp'],
    set: {
      params: [str('protocol', 'Link protocol', { initial: 'PPP' }), ...optional(cid)],
      consequence: 'The port carries data, and takes no commands until +++.',
      timeoutMs: NETWORK_MS,
    },
  }),
  granted('+CGPADDR', 'IP addresses of the contexts', [
    ascii('address', 'Address'),
    ascii('secondAddress', 'IPv6 address'),
  ]),
  granted(
    '+CGCONTRDP',
    'Address, gateway and DNS that the network gave',
    [
      bearer,
      apn,
      ascii('addressAndMask', 'Address and mask'),
      ascii('gateway', 'Gateway'),
      ascii('dns1', 'DNS'),
      ascii('dns2', 'Second DNS'),
      ascii('proxy1', 'P-CSCF'),
      ascii('proxy2', 'Second P-CSCF'),
      signalling,
      flag('localAccess', 'Local IP access'),
      num('mtuBytes', 'MTU', { unit: 'bytes' }),
    ],
    ['apn', 'ip'],
  ),
  granted('+CGSCONTRDP', 'The secondary contexts that are up', [primary, bearer, signalling]),
  granted('+CGEQOSRDP', 'Quality of service that the network gave', [
    ...service,
    rate('apnDown', 'APN downlink'),
    rate('apnUp', 'APN uplink'),
  ]),
  granted('+CGTFTRDP', 'Packet filters in use', [...filter, num('networkFilter', "Network's filter")]),
  at('+CGEREP', {
    summary: 'Report what happens to the contexts',
    set: optional(
      pick('mode', 'Reports', {
        0: 'Kept, never sent',
        1: 'Sent, or lost while the line is busy',
        2: 'Sent, or kept while the line is busy',
      }),
      pick('buffer', 'Kept reports', { 0: 'Clear', 1: 'Send' }),
    ),
    read: true,
  }),
  urc('+CGEV', 'Something happened to a context', [bare('event', 'Event', { rest: true })]),
  at('+CGPIAF', {
    summary: 'How IPv6 addresses are written',
    set: optional(
      pick('notation', 'Address', { 0: 'Decimal with dots', 1: 'Hex with colons' }),
      pick('subnet', 'Subnet', { 0: 'As a mask', 1: 'As a prefix length' }),
      flag('leadingZeros', 'Leading zeros'),
      flag('compressZeros', 'Shorten runs of zeros'),
    ),
    read: true,
  }),
]);
