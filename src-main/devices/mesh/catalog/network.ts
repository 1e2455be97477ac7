// What the radio says of the mesh around it. Each of these commands is a switch for a report, and a query.
import { bodyOf, splitValues } from '../../../protocols/at/syntax';
import { at, custom, num, readValues, type Shape, type Slot, topic, urc } from '../../at';
import type { Layout } from '../../at/shapes';
import type { DataOf } from '../../at/slots';
import { measurement, measurements } from './measurements';
import { AFTER_RESTART, address, coded, onOff, selector, serial, wholeRows } from './values';

const reporting = onOff('reporting', 'Reports');
const turn = { label: 'Turn its reports on or off', params: [reporting] };

function query<L extends Layout>(
  code: number,
  label: string,
  reply: L,
): { label: string; params: Slot<'query'>[]; reply: L; risk: 'read' } {
  return { label, params: [selector('query', code, label)], reply, risk: 'read' };
}

const joined = coded('joined', 'Access', { 0: 'Not joined', 1: 'Joined' });
const count = num('count', 'Nodes');
const complete = coded('complete', 'List', { 0: 'Still being collected', 1: 'Complete' });
const node = serial('serial', 'Serial number');
const nodeAddress = address('address', 'IP address');
const control = serial('controlNode', 'Control node');
const route = [
  coded('kind', 'Kind', { 0: 'Learned', 1: 'Static' }),
  serial('destination', 'Destination'),
  num('hops', 'Hops', { min: 0, max: 32 }),
  serial('nextHop', 'Next hop'),
];

export type Route = DataOf<(typeof route)[number]>;

export type NodeList = {
  count: number | null;
  complete?: number | null;
  nodes: { serial: string; address?: string | null }[];
};

/** A count, then nodes, on one line or over several. Null unless all are there: a missing one would look lost. */
function nodeList(
  lead: (typeof count | typeof complete)[],
  each: (typeof node | typeof nodeAddress)[],
): Shape<NodeList> {
  const fields = custom(each, () => null).fields;
  return custom([...lead, { name: 'nodes', label: 'Nodes', fields }], ({ lines }) => {
    const values = lines.flatMap((line) => splitValues(bodyOf(line))).filter(Boolean);
    const head = readValues(lead, values, 'IRA');
    const nodes: NodeList['nodes'] = [];
    for (let at = lead.length; at < values.length; at += each.length) {
      const { serial, ...more } = readValues(each, values.slice(at, at + each.length), 'IRA');
      if (!serial) return null;
      nodes.push({ serial, ...more });
    }
    return nodes.length === head.count ? { ...head, nodes } : null;
  });
}

const reachable = nodeList([count], [node]);
const members = nodeList([count, complete], [node]);

/** The query is answered as the read form is, or as the report is. */
const access = custom([joined], ({ lines }) =>
  readValues([joined], splitValues(bodyOf(lines[0] ?? '')).slice(-1), 'IRA'),
);

export const network = topic('Network', [
  at('^DACS', {
    summary: 'Whether the radio has joined a mesh',
    keywords: ['access', 'join'],
    section: '3',
    read: [reporting, joined],
    set: [turn, query(2, 'Ask whether it has joined', access)],
  }),
  urc('^DACSI', 'The radio has joined or left the mesh', [joined]),
  at('^DRPR', {
    summary: 'Signal measurements for each neighbour and antenna port',
    keywords: ['rssi', 'rsrp', 'snr', 'distance', 'signal'],
    section: '6',
    read: true,
    set: [turn, query(2, 'Measure now', measurements)],
  }),
  urc('^DRPRI', 'Measurements of one neighbour on one antenna port', measurement),
  at('^DIPAN', {
    summary: 'The nodes that this radio can reach',
    section: '9',
    read: true,
    set: [{ ...turn, reply: reachable }, query(2, 'List them', reachable)],
  }),
  urc('^DIPANI', 'The reachable nodes have changed', reachable),
  at('^DSONRIRPT', {
    summary: 'The routing table',
    keywords: ['hops', 'routes'],
    section: '11',
    set: [turn, query(2, 'List the routes', wholeRows('routes', 'Routes', route))],
  }),
  urc('^DSONRIRPTI', 'A route has changed', route),
  at('^DSONMIRPT', {
    summary: 'Which node controls the mesh',
    keywords: ['master'],
    section: '13',
    read: true,
    set: [turn, query(2, 'Name the control node', [control])],
  }),
  urc('^DSONMIRPTI', 'Another node has taken control', [control]),
  at('^DSONIPNN', {
    summary: 'Every node of the mesh, with its IP address',
    notes: `The switch for its reports is stored. ${AFTER_RESTART}`,
    section: '14',
    read: true,
    set: [
      turn,
      query(2, 'List the nodes', members),
      // The manual's example has no OK after the list.
      {
        ...query(3, 'List the nodes and their addresses', nodeList([count, complete], [node, nodeAddress])),
        resultWithinMs: 1000,
      },
    ],
  }),
  urc('^DSONIPNNI', 'A node has joined or left', members),
]);
