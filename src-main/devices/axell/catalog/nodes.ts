import { action, attribute, command } from './builders';
import {
  type Cell,
  coded,
  count,
  example,
  flag,
  group,
  mapped,
  measure,
  moment,
  optional,
  per,
  percent,
  quoted,
  shaped,
  split,
  whole,
  word,
} from './cells';
import { ADDRESS, inError, nodeAddress, repeaterId, versions } from './common';
import { needed } from './records';
import { item, prose } from './replies';

export const rackAndSlot = split(':', group('Rack and slot', { rack: whole('Rack'), slot: whole('Slot') }));

const keyword = (label: string, spelled: string): Cell<boolean> =>
  mapped(optional(shaped(label, { pattern: spelled })), (found) => found !== null);

/** A node that has never answered has dashes, quoted or not, for what it would have told. */
const told = (inner: Cell<unknown>): Cell<string | null> => mapped(word(inner.label), (value) => value || null);

/** A tag may hold quotes of its own, so it runs up to the three versions. */
const tag: Cell<string | null> = {
  ...quoted('Name'),
  read(words) {
    const [all, name] = /^"(.*)"(?=(?:\s+"[^"]*"){3})/.exec(words.ahead) ?? [];
    if (all === undefined) return told(this).read(words);
    words.skip(all);
    return name === '-' ? null : name || null;
  },
};

export const nodes = [
  attribute('DNA', {
    section: '11.4.1',
    summary: 'Sends what you type to another node; with no node, comes back',
    keywords: ['direct node access'],
    access: 'write',
    value: {
      node: {
        ...optional(word('Node', { pattern: ADDRESS, expects: 'a node’s number, serial number or ID' })),
        prefix: '@',
      },
    },
  }),
  attribute('MID', {
    section: '11.4.2',
    summary: 'Repeater ID of the system’s master',
    access: 'read',
    value: { id: repeaterId('Master ID') },
  }),
  attribute('NIN', {
    section: '11.4.3',
    summary: 'One node: state, serial number, model, name, versions and where it is fed from',
    access: 'read',
    key: { node: example('1', nodeAddress) },
    reply: item(
      group('Node', {
        inError,
        serial: needed(shaped('Serial number', { pattern: '\\w{4}' })),
        model: word('Model'),
        tag,
        system: told(versions.system),
        common: told(versions.common),
        target: told(versions.target),
        port: optional(rackAndSlot),
        standby: keyword('Standby', 'STANDBY'),
        dualFed: keyword('Dual-fed', 'DUALFED'),
        secondPort: optional({ ...rackAndSlot, label: 'Second rack and slot' }),
      }),
    ),
  }),
  attribute('NNO', {
    section: '11.4.4',
    summary: 'This unit’s number in its system; the master is 0',
    access: 'read',
    value: { number: count('Node number') },
  }),
  attribute('NON', {
    section: '11.4.5',
    summary: 'How many nodes the system has, the master included',
    access: 'read',
    value: { count: count('Nodes') },
  }),
  attribute('NST', {
    section: '11.4.6',
    summary: 'Which nodes have an alarm, starting with the master',
    access: 'read',
    value: { inError: split('', per('node', 0, 'State', inError)) },
  }),
  attribute('SNI', {
    section: '11.4.7',
    summary: 'Whether this unit is a master, a slave or on its own',
    access: 'read',
    value: {
      role: mapped(word('Role'), (code) =>
        code === null
          ? ('stand-alone' as const)
          : code === 'M'
            ? ('master' as const)
            : code === 'S'
              ? ('slave' as const)
              : undefined,
      ),
    },
  }),
  command('NODES', { section: '11.4.8', summary: 'All nodes of the system at a glance', harmless: true, reply: prose }),
  action('DSA', {
    section: '11.5.1',
    summary: 'Makes a slave offer a login on its fibre instead of answering the master',
    consequence: 'Alarms of every node on this bus go unwatched until the login ends or times out.',
    reply: prose,
  }),
  attribute('NLS', {
    section: '11.5.2',
    summary: 'Whether the master lets this slave reach the other nodes',
    access: 'read',
    value: { granted: flag('Access granted') },
  }),
  attribute('NMC', {
    section: '11.5.3',
    summary: 'Which generation of master this slave has',
    access: 'read',
    value: { master: coded('Master', { 0: 'First-generation hub', 1: 'Current' }) },
  }),
  attribute('RXQ', {
    section: '11.5.4',
    summary: 'Whether too many packets from the master arrive damaged',
    access: 'read',
    value: { inError },
  }),
  attribute('RQL', {
    section: '11.5.5',
    summary: 'Share of the last 1000 packets from the master that arrived whole',
    keywords: ['link quality'],
    access: 'read',
    value: { qualityPercent: percent('Link quality', 10) },
  }),
  action('SSP', {
    section: '11.5.6',
    summary: 'Makes a slave ignore the master for a while, 5 seconds unless told',
    params: { pauseS: optional(whole('Pause', { min: 1, max: 120, unit: 's' })) },
    consequence: 'The node is out of contact meanwhile, and the master may raise an alarm for it.',
  }),
  attribute('SST', {
    section: '11.5.7',
    summary: 'Packet and error counts of a slave’s link to its master',
    access: 'read',
    value: {
      receivedBytes: count('Bytes received'),
      sentBytes: count('Bytes sent'),
      broadcasts: count('Broadcasts received'),
      packets: count('Packets received'),
      ownPackets: count('Packets for this node'),
      checksumErrors: count('Checksum errors'),
      lengthErrors: count('Length errors'),
      otherErrors: count('Other errors'),
      unknownBroadcasts: count('Unknown broadcasts'),
      unknownPackets: count('Unknown packets'),
      sentPackets: count('Packets sent'),
      sendFailures: count('Failures to send'),
      packetsPerS: measure('Throughput', { unit: 'packets/s' }),
      lastReceivedAt: moment('Last packet received'),
      lastSentAt: moment('Last packet sent'),
    },
  }),
  attribute('NCO', {
    section: '11.6.2',
    summary: 'Which nodes the master is in contact with, starting with node 1',
    access: 'read',
    value: {
      contact: split('', per('node', 1, 'Contact', coded('Contact', { 0: 'In contact', 1: 'Lost', 2: 'Standby' }))),
    },
  }),
  attribute('NLU', {
    section: '11.6.3',
    summary: 'Which nodes have someone logged in, starting with node 1',
    access: 'read',
    value: { loggedIn: split('', per('node', 1, 'Logged in', flag('Logged in', 'Nobody', 'Somebody'))) },
  }),
];
