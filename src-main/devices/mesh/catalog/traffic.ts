// Who may join, and how traffic crosses the mesh.
import { splitValues } from '../../../protocols/at/syntax';
import { at, bare, custom, num, octets, optional, readValues, type Slot, topic } from '../../at';
import { allBut, anyOf, caution } from '../../at/cautions';
import { AFTER_RESTART, coded, MAC_PATTERN, mac, onOff, operation, serial, wholeRows } from './values';

const total = num('count', 'Addresses');

/** Sixteen addresses to a line, each line led by the total and its own count. */
const whitelist = custom([total, { name: 'addresses', label: 'MAC addresses' }], ({ bodies }) => {
  const lines = bodies.map(splitValues);
  const addresses = lines.flatMap((values) => values.slice(2).map((value) => readValues([mac], [value], 'IRA').mac));
  const { count } = readValues([total], lines[0] ?? ['0'], 'IRA');
  return count === addresses.length ? { count, addresses } : null;
});

const moreMacs = bare('more', 'More addresses', {
  pattern: `"${MAC_PATTERN}"(?:,"${MAC_PATTERN}"){0,14}`,
  expects: 'up to 15 MAC addresses, in quotes and between commas',
  optional: true,
  rest: true,
});

export const access = topic('Access', [
  at('^DAPI', {
    summary: 'The key that every node of the mesh shares',
    keywords: ['password'],
    section: '8',
    read: true,
    set: {
      params: [octets('key', 'Key', { minLength: 2, secret: true })],
      consequence: 'The radio loses contact with every node that has another key.',
      readBack: false,
    },
  }),
  at('^DCIAC', {
    summary: 'The cipher',
    keywords: ['encryption', 'aes'],
    notes: `A radio that joins takes on the cipher of the mesh. ${AFTER_RESTART}`,
    section: '18',
    read: true,
    set: [coded('cipher', 'Cipher', { 0: 'None', 1: 'SNOW 3G', 2: 'AES', 3: 'ZUC' })],
    cautions: [
      caution('After the next restart, anyone in range may read and alter the traffic.', { cipher: anyOf(0) }),
    ],
  }),
  at('^DSONMWLS', {
    summary: 'Admit only the MAC addresses on the whitelist',
    notes: `The radio must have joined, and every node must be set alike. ${AFTER_RESTART}`,
    section: '28',
    read: true,
    set: {
      params: [onOff('whitelist', 'Whitelist')],
      consequence: 'With the whitelist on, every node that is not on it is shut out.',
    },
  }),
  at('^DSONMWLM', {
    summary: 'The MAC addresses on the whitelist',
    notes: 'The whitelist must be on first. It holds 32 addresses, and a change takes effect at once.',
    section: '29',
    read: whitelist,
    set: [
      { label: 'Add addresses', params: [operation(0, 'Add'), mac, moreMacs] },
      {
        label: 'Remove addresses',
        params: [operation(1, 'Remove'), mac, moreMacs],
        consequence: 'Those nodes are shut out at once.',
      },
      {
        label: 'Remove them all',
        params: [operation(2, 'Remove all')],
        consequence: 'Every node is shut out at once.',
      },
    ],
  }),
]);

const BYTE = '(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)';
const PORT = '(?:6553[0-5]|655[0-2]\\d|65[0-4]\\d\\d|6[0-4]\\d{3}|[1-5]?\\d{1,4})';
const ports = <N extends string>(name: N, label: string): Slot<N, string> =>
  bare(name, label, { pattern: `${PORT}\\.${PORT}`, expects: 'the first and the last port, such as 5060.5070' });

const priority = coded('priority', 'Priority', { 1: 'High', 2: 'Medium', 3: 'Low' }, { initial: '1' });

export const FILTER = [
  priority,
  num('id', 'Filter number', { min: 1, max: 16 }),
  num('precedence', 'Precedence', { min: 0, max: 255, initial: '0' }),
  ...optional(
    bare('source', 'Source and mask', {
      pattern: `${BYTE}(?:\\.${BYTE}){7}(?:(?:\\.${BYTE}){24})?`,
      expects: 'an address and its mask, such as 192.168.1.0.255.255.255.0',
    }),
    num('protocol', 'IP protocol', { min: 0, max: 255, help: '6 is TCP and 17 is UDP.' }),
    ports('destinationPorts', 'Destination ports'),
    ports('sourcePorts', 'Source ports'),
    bare('spi', 'IPsec parameter index', { pattern: '[0-9A-Fa-f]{1,8}', expects: 'up to 8 hex digits' }),
    bare('service', 'Type of service and mask', {
      pattern: `${BYTE}\\.${BYTE}`,
      expects: 'two bytes, such as 184.252',
    }),
    bare('flow', 'IPv6 flow label', { pattern: '[0-9A-Fa-f]{1,5}', expects: 'up to 5 hex digits' }),
    coded('direction', 'Direction', { 0: 'Before release 7', 1: 'Up', 2: 'Down', 3: 'Both' }),
  ),
];

const destination = serial('destination', 'Destination');
const nextHop = serial('nextHop', 'Next hop');
export const ROUTE = [destination, nextHop];
const ROUTES_GONE = 'Traffic that follows a static route takes a learned one, or stops.';

/** In steps of 15 s on the wire. */
const settling = num('settlingS', 'Settling time', { min: 15, step: 15, scale: 1 / 15, unit: 's' });

export const MOST_NODES: Record<number, string> = { 0: '32', 1: '16', 2: '8', 3: '4' };

export const routing = topic('Routing', [
  at('^DSONRICFG', {
    summary: 'Static routes',
    notes: 'A destination has one route, so adding another replaces it. AT^DSONRIRPT=2 lists them.',
    section: '12',
    set: [
      {
        label: 'Add a route',
        params: [operation(0, 'Add'), ...ROUTE],
        cautions: [
          caution('Traffic for that node takes this route at once, and stops whenever the next hop is out of reach.'),
        ],
        readBack: false,
      },
      {
        label: 'Remove a route',
        params: [operation(1, 'Remove'), destination, ...optional(nextHop)],
        cautions: [caution(ROUTES_GONE)],
        readBack: false,
      },
      {
        label: 'Drop them all until the next restart',
        params: [operation(2, 'Drop all')],
        consequence: ROUTES_GONE,
        readBack: false,
      },
      {
        label: 'Remove them all for good',
        params: [operation(3, 'Remove all')],
        consequence: ROUTES_GONE,
        readBack: false,
      },
    ],
  }),
  at('^DSONNMF', {
    summary: 'Merge with another mesh that comes into range',
    notes: AFTER_RESTART,
    section: '15',
    read: true,
    set: [onOff('merging', 'Merging of meshes')],
    cautions: [caution('After the next restart, a mesh that has split in two stays split.', { merging: anyOf(0) })],
  }),
  at('^DSONNST', {
    summary: 'How long a mesh must stand before it counts as stable',
    notes: `Its value is read with =? and not with ?. ${AFTER_RESTART}`,
    section: '16',
    run: { label: 'Read it', tail: '=?', reply: [settling], risk: 'read' },
    read: { label: 'Read it on firmware that does not swap the two', reply: [settling] },
    set: [settling],
    test: { reply: [settling] },
  }),
  at('^DSONSNA', {
    summary: 'Whether this node moves',
    notes: `Fixed nodes carry the routes of the mesh. A model that is not mobile refuses 1. ${AFTER_RESTART}`,
    section: '20',
    read: true,
    set: [coded('mobility', 'Node', { 0: 'Fixed', 1: 'Mobile' })],
    cautions: [
      caution('After the next restart, this node no longer carries the trunk routes of the mesh.', {
        mobility: allBut(anyOf(0)),
      }),
    ],
  }),
  at('^DSONTFT', {
    summary: 'Traffic filters, which give packets a priority',
    keywords: ['qos', 'tft'],
    notes: 'Set each filter, apply those of its priority, then switch the radio on. They are lost when power goes.',
    section: '23',
    read: wholeRows('filters', 'Filters', FILTER),
    set: [
      { label: 'Set a filter', params: [operation(1, 'Set'), ...FILTER], readBack: false },
      { label: 'Apply the filters', params: [operation(2, 'Apply'), priority], readBack: false },
      {
        label: 'Remove them all',
        params: [operation(0, 'Remove all'), priority],
        consequence: 'All traffic loses its priority.',
      },
    ],
  }),
  at('^DSONSMFL', {
    summary: 'The most nodes that the mesh may have',
    notes: AFTER_RESTART,
    section: '25',
    answers: ['^DSONSOMFL'],
    read: true,
    set: [coded('size', 'Most nodes', MOST_NODES)],
    cautions: [caution('After the next restart, nodes beyond that number are shut out.', { size: allBut(anyOf(0)) })],
  }),
]);
