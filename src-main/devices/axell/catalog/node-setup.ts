import { action, attribute, command } from './builders';
import { coded, flag, mapped, names, optional, text, whole, word } from './cells';
import { bus, enabled, nodeAddress, SLOW_MS, serial } from './common';
import { rackAndSlot } from './nodes';
import { oneLine, prose } from './replies';

const kind = coded('Kind', { 0: 'H30 or H12 controller', 1: 'H40 or H50 controller', 2: 'FiberDAS unit' });
const place = (label: string): ReturnType<typeof word> =>
  word(label, { pattern: '\\d+:\\d+|-:-', expects: 'two numbers such as 1:3, or -:-' });

const byHand = {
  serial,
  bus,
  port: place('Rack and slot'),
  kind,
  baud: { ...optional(whole('Baud rate', { min: 1 })), help: '57600 if left out.' },
};

const gained = mapped(text('Contact gained'), (reply) =>
  /^Success/i.test(reply) ? true : /^Fail/i.test(reply) ? false : undefined,
);

export const nodeSetup = [
  attribute('NAN', {
    section: '11.6.1',
    summary: 'Nodes that have been detected but not added',
    access: 'read',
    value: { serials: names('Serial numbers') },
  }),
  action('NODE ADD', {
    section: '11.6.4.1',
    summary: 'Adds a node to the system',
    label: 'A detected node',
    params: { serial },
    also: [
      { label: 'Every detected node', lead: 'ALL' },
      {
        label: 'By its position',
        params: { ...byHand, standby: optional(coded('Standby', { STANDBY: 'Another master watches it' })) },
        // With no baud rate, the word stands in that one's place.
        cautions: ['standby', 'baud'].map((place) => ({
          when: { [place]: 'STANDBY' },
          consequence: 'A standby node raises no alarm when it falls silent.',
        })),
      },
      {
        label: 'Fed by two fibres from one rack',
        params: { ...byHand, secondPort: { ...place('Second rack and slot'), prefix: 'DUALFED ' } },
      },
    ],
  }),
  attribute('NODE AUTOADD', {
    section: '11.6.4.2',
    summary: 'Whether detected nodes are added by themselves',
    access: 'read-write',
    value: { enabled },
  }),
  action('NODE DELETE', {
    section: '11.6.4.3',
    summary: 'Takes a node out of the system',
    params: { node: word('Node', { pattern: '\\d{1,2}|\\w{4}', expects: 'a node’s number or serial number' }) },
    consequence: 'The master stops watching the node and reporting its alarms.',
    also: [{ label: 'Every node', lead: 'ALL', consequence: 'The master stops watching all of its nodes.' }],
  }),
  attribute('NODE DETECT', {
    section: '11.6.4.4',
    summary: 'Whether the master looks for new nodes, and for how long',
    access: 'read-write',
    value: { enabled, durationMin: optional(whole('Duration', { min: 0, unit: 'min' })) },
  }),
  action('NODE DETECT START', {
    section: '11.6.4.5',
    summary: 'Starts looking for new nodes',
    notes: 'NODE DETECT must be on.',
  }),
  action('NODE DETECT STOP', { section: '11.6.4.6', summary: 'Stops looking for new nodes' }),
  attribute('NODE DETECT STATUS', {
    section: '11.6.4.7',
    summary: 'Whether the master is looking for nodes now',
    access: 'read',
    value: { running: flag('Looking') },
  }),
  action('NODE IDENTIFY', {
    section: '11.6.4.8',
    summary: 'Where a detected node is, and how to talk to it',
    harmless: true,
    params: { serial },
    reply: oneLine({ serial, bus, port: rackAndSlot, kind, baud: whole('Baud rate') }),
  }),
  action('NODE SORT', {
    section: '11.6.4.9',
    summary: 'Puts the nodes in order of rack and slot',
    lead: 'POSITION',
    consequence: 'The nodes get new numbers, here and in the element manager. The old order cannot be brought back.',
    spellings: ['ACT NODE SORT'],
  }),
  action('PATHFORCE', {
    section: '11.6.6',
    summary: 'Makes a node with two feeds talk through this one',
    params: {
      node: nodeAddress,
      path: { ...optional(whole('Path', { min: 0 })), help: 'Needed only by older multiplexers.' },
      holdS: { ...optional(whole('Hold for', { min: 0, unit: 's' })), prefix: '-d ' },
    },
    consequence: 'Leaving the primary path raises a communication alarm at the element manager.',
    timeoutMs: SLOW_MS,
    reply: oneLine({ gained }),
  }),
  command('ACCESS NODE', {
    section: '11.6.7',
    summary: 'Opens a node’s own login across the fibre',
    notes: 'Log out of the node to come back. Failing that: wait a second, type three dashes, wait a second.',
    params: { node: nodeAddress },
    consequence: 'Alarms of every node on that bus go unwatched until you come back.',
    endless: true,
  }),
  command('BUSPAUSE', {
    section: '11.6.8',
    summary: 'Silences a bus, so that a node stuck in direct access times out',
    notes: 'A stuck node needs 360 seconds.',
    params: { bus, pauseS: { ...whole('Pause', { min: 1, unit: 's' }), initial: '360' } },
    consequence: 'No module or node on that bus is watched during the pause.',
    reply: prose,
  }),
  command('TRACE NODEDETECT', {
    section: '11.6.9',
    summary: 'Follows the search for nodes',
    harmless: true,
    endless: true,
  }),
];
