import { action, attribute, command } from './builders';
import { count, flag, optional, per, whole } from './cells';
import { itemNumber, logRange, nodeAddress, serial, ZERO } from './common';
import { alarmRecord, heartbeatRecord, numberedAlarmRecord } from './records';
import { item, listing } from './replies';

export const alarms = [
  action('AAS', {
    section: '6.2',
    summary: 'Brings the master’s list of a node’s open alarms up to date now',
    params: { serial },
  }),
  attribute('LIT', {
    section: '6.10',
    summary: 'One entry of the alarm log',
    access: 'read',
    key: { number: itemNumber },
    reply: item(alarmRecord),
  }),
  attribute('LLN', {
    section: '6.11',
    summary: 'How many entries the alarm log holds',
    access: 'read',
    value: { count: count('Entries') },
  }),
  attribute('OAI', {
    section: '6.12',
    summary: 'One open alarm, of this unit or of one of its nodes; the oldest is number 1',
    access: 'read',
    key: { number: itemNumber, node: optional(nodeAddress) },
    reply: item(alarmRecord),
  }),
  attribute('OAC', {
    section: '6.13',
    summary: 'How many alarms are open on this unit, then on each node',
    access: 'read',
    value: { counts: per('node', 0, 'Open alarms', count('Open alarms')) },
  }),
  attribute('MAR', {
    section: '6.14',
    summary: 'Least time between two alarms from one source',
    notes: 'It holds back only repeats: the first alarm is never delayed.',
    access: 'read-write',
    value: {
      intervalMin: whole('Interval', { min: 1, max: 99, unit: 'min', special: [{ value: '0', label: 'None' }] }),
    },
  }),
  attribute('MNR', {
    section: '6.15',
    summary: 'How often an unacknowledged alarm is sent again',
    access: 'read-write',
    value: { retransmissions: whole('Retransmissions', { min: 0 }) },
    consequence: 'Alarms still waiting to be delivered are given up, and the element manager never gets them.',
  }),
  attribute('NUA', {
    section: '6.16',
    summary: 'The oldest alarm that is still waiting to be acknowledged',
    access: 'read',
    reply: item(numberedAlarmRecord),
  }),
  attribute('RCA', {
    section: '6.17',
    summary: 'Time between attempts to deliver an alarm',
    access: 'read-write',
    value: { intervalMin: whole('Interval', { min: 0, unit: 'min' }) },
  }),
  action('ACK', {
    section: '6.23',
    summary: 'Acknowledges an alarm by its event number',
    notes: 'The controller accepts any number without complaint, even one that is not in its log.',
    params: { event: whole('Event number', { min: 0, max: 2 ** 31 }) },
    consequence: 'If the alarm has not been delivered yet, the element manager never gets it.',
  }),
  action('CLO', {
    section: '6.24',
    summary: 'Empties the alarm log',
    consequence: 'The whole alarm history is erased, undelivered alarms included. It cannot be brought back.',
  }),
  command('LOGDUMP ALARM', {
    section: '6.26',
    summary: 'A stretch of the alarm log, up to 100 entries',
    harmless: true,
    params: logRange,
    reply: listing(alarmRecord),
  }),
];

export const relay = [
  attribute('RLY', {
    section: '6.18',
    summary: 'Whether the summary relay is signalling an alarm',
    access: 'read',
    value: { tripped: flag('Signalling an alarm') },
  }),
  attribute('RNS', {
    section: '6.19',
    summary: 'Whether alarms on the nodes trip the master’s relay too',
    access: 'read-write',
    value: { followsNodes: flag('Follows the nodes') },
    cautions: [{ when: { followsNodes: ZERO }, consequence: 'Alarms on the nodes no longer trip the relay.' }],
  }),
  attribute('RPL', {
    section: '6.20',
    summary: 'Whether an alarm opens or closes the relay',
    access: 'read-write',
    value: { opensOnAlarm: flag('Polarity', 'Closes on alarm', 'Opens on alarm') },
    cautions: [
      { consequence: 'If this reverses the relay, what is wired to it sees an alarm at rest, and misses a real one.' },
    ],
  }),
  attribute('RTN', {
    section: '6.21',
    summary: 'How long the relay is on during its test',
    access: 'read-write',
    value: { onS: whole('On time', { min: 0, unit: 's' }) },
  }),
  attribute('RTF', {
    section: '6.22',
    summary: 'How long the relay is off at each end of its test',
    access: 'read-write',
    value: { offS: whole('Off time', { min: 0, unit: 's' }) },
  }),
  action('TRE', {
    section: '6.25',
    summary: 'Tests the relay: off, on, and off again',
    consequence: 'Whatever is wired to the relay sees an alarm, and real alarms do not move it until the test ends.',
  }),
];

export const heartbeats = [
  attribute('HIT', {
    section: '8.1',
    summary: 'One entry of the heartbeat log',
    access: 'read',
    key: { number: itemNumber },
    reply: item(heartbeatRecord),
  }),
  attribute('HLN', {
    section: '8.2',
    summary: 'How many entries the heartbeat log holds',
    access: 'read',
    value: { count: count('Entries') },
  }),
  attribute('HOS', {
    section: '8.3',
    summary: 'Whether a heartbeat is sent at start-up',
    access: 'read-write',
    value: { enabled: flag('Heartbeat at start-up', 'Off', 'On') },
  }),
  attribute('MRR', {
    section: '8.4',
    summary: 'How often an undelivered heartbeat is sent again',
    access: 'read-write',
    value: { retransmissions: whole('Retransmissions', { min: 0, max: 9 }) },
  }),
  attribute('RCH', {
    section: '8.5',
    summary: 'Time between heartbeats',
    notes: 'A change makes the controller send one after you log out.',
    access: 'read-write',
    value: {
      intervalMin: whole('Interval', { min: 1, max: 100_000, unit: 'min', special: [{ value: '0', label: 'Never' }] }),
    },
    cautions: [
      {
        when: { intervalMin: ZERO },
        consequence: 'No heartbeat is ever sent, so nobody notices if the site falls silent.',
      },
    ],
  }),
  attribute('RCR', {
    section: '8.6',
    summary: 'Time between attempts to deliver a heartbeat',
    access: 'read-write',
    value: { intervalMin: whole('Interval', { min: 1, max: 20, unit: 'min' }) },
  }),
  action('HBT', {
    section: '8.7',
    summary: 'Sends a heartbeat now',
    keywords: ['test message'],
    consequence: 'A heartbeat goes to every destination, which may place a call or send an SMS.',
  }),
  action('CHB', {
    section: '8.8',
    summary: 'Empties the heartbeat log',
    consequence: 'The heartbeat history is erased. It cannot be brought back.',
  }),
  command('LOGDUMP HEARTBEAT', {
    section: '8.9',
    summary: 'A stretch of the heartbeat log, up to 100 entries',
    harmless: true,
    params: logRange,
    reply: listing(heartbeatRecord),
  }),
];
