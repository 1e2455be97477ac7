import type { Caution } from '#shared/catalog/types';
import { action, attribute, command } from './builders';
import {
  type Cell,
  coded,
  each,
  every,
  example,
  group,
  mapped,
  names,
  optional,
  per,
  secret,
  shaped,
  split,
  text,
  whole,
  word,
} from './cells';
import { destination, enabled, NOTHING, port, ZERO } from './common';
import { prose } from './replies';

const oneWord = (label: string, maxLength: number): Cell<string | null> =>
  word(label, { maxLength, pattern: '(?!-$)[!#-~]+', expects: `one word of up to ${maxLength} characters` });

/** The manual shows an empty place of a list as a dash, and gives no other way to empty one. */
function orDash<T>(inner: Cell<T>): Cell<T> {
  const { type } = inner;
  return type.kind === 'text' ? { ...inner, type: { ...type, pattern: `${type.pattern}|-` } } : inner;
}

const address = oneWord('Address', 30);
const phoneNumber = word('Number', {
  pattern: '\\+?\\d+',
  maxLength: 20,
  expects: 'a phone number of up to 20 characters',
});
const community = secret(oneWord('Community', 64));
const ONE_DESTINATION = 'Ignored when more than one destination is set up.';
const SILENCED = 'No alarm or heartbeat reaches that destination any more.';
const NO_PORT = 'With no port, no alarm or heartbeat reaches a destination on an IP network.';
const LOCKS_OUT = 'A manager that still uses the old community is locked out.';
const RESTARTS_AGENT = 'A change restarts the SNMP agent.';

/** CDE and DEV mean the first destination when they are given none, so their value may stand in either place. */
function ofDestination(name: string, value: string): Caution[] {
  const consequence = `${SILENCED} A login through its device, ours included, may be cut.`;
  return [{ [name]: value }, { destination: value, [name]: '' }].map((when) => ({ when, consequence }));
}

export const reporting = [
  attribute('ASC', {
    section: '7.2',
    summary: 'Where alarms and heartbeats go: the first destination’s number, address or host name',
    notes: 'With no address, nothing is sent.',
    access: 'read-write',
    value: { address: optional(address) },
    cautions: [{ when: { address: NOTHING }, consequence: 'With no address, no alarm or heartbeat is sent.' }],
  }),
  attribute('CDE', {
    section: '7.3',
    summary: 'Which of the eight destinations are switched on',
    access: 'read-write',
    value: { enabled: per('destination', 1, 'Enabled', enabled) },
    set: [{ params: { destination: optional(destination), enabled } }],
    cautions: ofDestination('enabled', ZERO),
  }),
  attribute('CMD', {
    section: '7.4',
    summary: 'What a reporting method is',
    access: 'read',
    key: { method: example('TCP', word('Method')) },
    value: { description: text('Description') },
  }),
  attribute('CSL', {
    section: '7.5',
    summary: 'The pairs of device and method that this controller can report through',
    access: 'read',
    value: { routes: names('Device and method', shaped('Route', { pattern: '[^:]+:[^:]+' })) },
  }),
  attribute('DEV', {
    section: '7.6',
    summary: 'The device and method of each destination',
    notes:
      'A modem must be destination 1. With GPRS, or SNMP over the modem, no destination can use SMS or a data call.',
    access: 'read-write',
    value: {
      routes: each('Destinations', split(':', group('Route', { device: word('Device'), method: word('Method') }))),
    },
    set: [
      {
        params: {
          destination: optional(destination),
          route: word('Device and method', {
            pattern: '[\\w-]+:[\\w-]+',
            expects: 'a pair that CSL lists, such as ETH:TCP',
          }),
        },
      },
    ],
    cautions: ofDestination('route', '-:.*|.*:-|-'),
  }),
  attribute('DDS', {
    section: '7.7',
    summary: 'What a reporting device is',
    access: 'read',
    key: { device: example('ETH', word('Device')) },
    value: { description: text('Description') },
  }),
  attribute('PPO', {
    section: '7.16',
    summary: 'Port of the first destination',
    access: 'read-write',
    value: { port },
    cautions: [{ when: { port: `${NOTHING}|${ZERO}` }, consequence: NO_PORT }],
  }),
  attribute('RAD', {
    section: '7.17',
    summary: 'The number, address or host name of each destination',
    access: 'read-write',
    value: { addresses: each('Addresses', address) },
    set: [{ params: { destination, address: orDash(address) } }],
    cautions: [{ when: { address: NOTHING }, consequence: SILENCED }],
  }),
  attribute('ROP', {
    section: '7.18',
    summary: 'The password with which the controller logs in to the element manager',
    access: 'write',
    value: { password: secret(word('Password', { maxLength: 8 })) },
    consequence: 'The old password cannot be read back, and with a wrong one no alarm is delivered.',
  }),
  attribute('RPO', {
    section: '7.19',
    summary: 'The port of each destination',
    access: 'read-write',
    value: { ports: every('Ports', port) },
    set: [
      {
        params: { destination, port: whole('Port', { min: 1, max: 65535, special: [{ value: '-', label: 'None' }] }) },
      },
    ],
    cautions: [{ when: { port: `${NOTHING}|${ZERO}` }, consequence: NO_PORT }],
  }),
  attribute('SFT', {
    section: '7.20',
    summary: 'How long the backup address is used before the primary is tried again',
    access: 'read-write',
    value: {
      fallbackMin: whole('Time', {
        min: 1,
        max: 1440,
        unit: 'min',
        special: [{ value: '0', label: 'Until it fails' }],
      }),
    },
  }),
  attribute('SPO', {
    section: '7.21',
    summary: 'Port of the backup address',
    notes: ONE_DESTINATION,
    access: 'read-write',
    value: { port },
  }),
  attribute('SSC', {
    section: '7.22',
    summary: 'Backup address, for when the primary cannot be reached',
    notes: ONE_DESTINATION,
    access: 'read-write',
    value: { address: optional(address) },
  }),
  action('UPA', { section: '7.24', summary: 'Goes back to the primary address now', notes: ONE_DESTINATION }),
  command('TRACE AEMCONNECT', {
    section: '7.28',
    summary: 'Follows the controller’s attempts to reach the element manager',
    harmless: true,
    endless: true,
  }),
];

export const snmp = [
  attribute('SNMP ROCOMMUNITY', {
    section: '14.2.1',
    summary: 'The community that may read through SNMP',
    notes: RESTARTS_AGENT,
    access: 'read-write',
    value: { community },
    cautions: [{ consequence: LOCKS_OUT }],
  }),
  attribute('SNMP RWCOMMUNITY', {
    section: '14.2.2',
    summary: 'The community that may write through SNMP',
    notes: RESTARTS_AGENT,
    access: 'read-write',
    value: { community },
    cautions: [{ consequence: LOCKS_OUT }],
  }),
  attribute('SNMP TRAPCOMMUNITY', {
    section: '14.2.3',
    summary: 'The community sent with each destination’s traps',
    access: 'read-write',
    value: { communities: each('Communities', community) },
    set: [{ params: { destination, community: orDash(community) } }],
    cautions: [
      { when: { community: NOTHING }, consequence: 'That destination may discard traps that have no community.' },
    ],
  }),
  attribute('SNMP MIB', {
    section: '14.2.4',
    summary: 'The MIB that the agent serves',
    access: 'read',
    value: { mib: word('MIB') },
  }),
  action('SNMP RESTART', { section: '14.2.5', summary: 'Restarts the SNMP agent' }),
  command('SNMP', {
    section: '14.3',
    summary: 'Menu for choosing or switching off the SNMP agent',
    reply: prose,
    cautions: [{ consequence: 'Its menu can switch the agent off, and then no trap is sent.' }],
  }),
];

export const sms = [
  attribute('ADD', {
    section: '15.3',
    summary: 'The four numbers that SMS alarms can go to; MAD picks one',
    notes: ONE_DESTINATION,
    access: 'read-write',
    value: {
      numbers: mapped(each('Numbers', word('Number')), (words) =>
        words.length % 2 === 0 && words.every((value, at) => at % 2 === 1 || value === String(at / 2 + 1))
          ? words.filter((_, at) => at % 2 === 1)
          : undefined,
      ),
    },
    set: [
      {
        params: {
          slot: whole('Slot', { min: 1, max: 4 }),
          number: orDash(phoneNumber),
        },
      },
    ],
    cautions: [{ when: { number: NOTHING }, consequence: 'If MAD picks that slot, no SMS alarm reaches anyone.' }],
  }),
  attribute('MAD', {
    section: '15.4',
    summary: 'Which of the four SMS numbers gets the alarms now',
    notes: ONE_DESTINATION,
    access: 'read-write',
    value: { slot: whole('Slot', { min: 1, max: 4 }) },
  }),
  attribute('SAC', {
    section: '15.5',
    summary: 'When an alarm sent by SMS counts as acknowledged',
    access: 'read-write',
    value: { acknowledged: coded('Acknowledged', { 0: 'When the recipient answers', 1: 'When the network takes it' }) },
  }),
  attribute('SMC', {
    section: '15.6',
    summary: 'Number of the operator’s SMS centre',
    access: 'read-write',
    value: { number: optional(phoneNumber) },
    cautions: [{ when: { number: NOTHING }, consequence: 'With no SMS centre, SMS alarms may not leave.' }],
  }),
];
