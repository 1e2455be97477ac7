import type { Controller } from '../controller';
import { type Attribute, action, type Call, type Chapter, reading, stored } from '../grammar';
import { MODEM_TYPE } from '../modem';
import {
  atMost,
  between,
  bit,
  clearable,
  flag,
  matching,
  numbered,
  oneOf,
  type Rule,
  refuse,
  upTo,
  whole,
} from '../rules';
import type { Destination } from '../settings';

const UNUSED = '-:-';
const DEVICES: Record<string, string> = { [MODEM_TYPE]: 'Quad band GSM/GPRS module', ETH: 'Ethernet port' };
const METHODS: Record<string, string> = {
  DTC: 'A data call through the modem.',
  SMS: 'Text messages through the modem.',
  GPRS: 'TCP/IP to the element manager, over GPRS.',
  TCP: 'TCP/IP to the element manager.',
  SNMP: 'SNMP traps.',
};
const ROUTES = [...['DTC', 'SMS', 'GPRS', 'SNMP'].map((method) => `${MODEM_TYPE}:${method}`), 'ETH:TCP', 'ETH:SNMP'];

const address = clearable(upTo(30));
const port = between(1, 65_535);
const phoneNumber = clearable(matching(/^(?=.{1,20}$)\+?\d+$/, 'telephone number'));
const community = upTo(32);

/** The manual does not say how to empty a place in a list. Here it takes the dash that shows it empty. */
const orDash =
  (rule: Rule): Rule =>
  (word) =>
    word === '-' ? '' : rule(word);

function destinationAt({ settings }: Controller, word: string | undefined): Destination {
  return numbered(settings.destinations, word);
}

/** DEV and CDE mean the first destination when they are given none. */
function placeAndValue({ unit, args }: Call): [Destination, string | undefined] {
  return atMost(2, args).length < 2 ? [destinationAt(unit, '1'), args[0]] : [destinationAt(unit, args[0]), args[1]];
}

/** 7.1 */
function checkRoutes([first = UNUSED, ...others]: string[]): void {
  const attaches = (route: string): boolean => route === `${MODEM_TYPE}:GPRS` || route === `${MODEM_TYPE}:SNMP`;
  const byModem = others.filter((route) => route.startsWith(MODEM_TYPE));
  if (byModem.length > 0 && !first.startsWith(MODEM_TYPE)) refuse('The modem must be the first device.');
  if (byModem.some(attaches)) refuse('GPRS, and SNMP over the modem, must be the first device.');
  if (byModem.length > 0 && attaches(first)) refuse('GPRS cannot be combined with SMS or data calls.');
}

function reroute(unit: Controller, destination: Destination, changes: Partial<Destination>): void {
  const before = unit.modem.method;
  Object.assign(destination, changes);
  if (unit.modem.method !== before) unit.modem.restart('Communications method changed');
  unit.reporter.wake();
}

type Column = 'address' | 'port' | 'community';

function column(name: string, about: string, key: Column, rule: Rule): Attribute {
  return {
    name,
    about,
    get: ({ unit }) => unit.settings.destinations.map((destination) => destination[key] || '-').join(' '),
    set: ({ unit, args }) => reroute(unit, destinationAt(unit, args[0]), { [key]: orDash(rule)(atMost(2, args)[1]) }),
  };
}

function ofFirst(name: string, about: string, key: Column, rule: Rule, unset: string): Attribute {
  return {
    name,
    about,
    get: ({ unit }) => destinationAt(unit, '1')[key] || unset,
    set: ({ unit, args }) => reroute(unit, destinationAt(unit, '1'), { [key]: rule(atMost(1, args)[0]) }),
  };
}

const described = (name: string, about: string, texts: Record<string, string>): Attribute =>
  reading(name, about, (_, [key]) => texts[oneOf(...Object.keys(texts))(key)]);

/** Where messages go: chapter 7, and the attributes of chapters 14 and 15 */
export const reporting: Chapter = {
  attributes: [
    ofFirst('ASC', 'Address of the first destination.', 'address', address, ''),
    ofFirst('PPO', 'Port of the first destination.', 'port', port, '-'),
    {
      name: 'CDE',
      about: 'Which destinations are switched on.',
      get: ({ unit }) => unit.settings.destinations.map(({ enabled }) => bit(enabled)).join(' '),
      set: (call) => {
        const [destination, value] = placeAndValue(call);
        reroute(call.unit, destination, { enabled: flag(value) === '1' });
      },
    },
    {
      name: 'DEV',
      about: 'Device and method of each destination.',
      get: ({ unit }) => unit.settings.destinations.map(({ device }) => device).join(' '),
      set: (call) => {
        const [destination, value] = placeAndValue(call);
        const device = oneOf(...ROUTES, UNUSED)(value);
        checkRoutes(call.unit.settings.destinations.map((other) => (other === destination ? device : other.device)));
        reroute(call.unit, destination, { device });
      },
    },
    described('CMD', 'A reporting method, in words.', METHODS),
    described('DDS', 'A reporting device, in words.', DEVICES),
    reading('CSL', 'The devices and methods that there are.', () => ROUTES.join(' ')),
    column('RAD', 'Address of each destination.', 'address', upTo(30)),
    column('RPO', 'Port of each destination.', 'port', port),
    { ...stored('ROP', 'Password for the element manager.', upTo(8)), get: undefined },
    stored('SFT', 'Minutes until the primary address is tried again.', between(0, 1440)),
    stored('SPO', 'Port of the secondary address.', port),
    stored('SSC', 'Secondary address.', address),
    action('UPA', 'Goes back to the primary address.', ({ unit }) => {
      unit.reporter.secondarySince = undefined;
    }),
    stored('SNMP ROCOMMUNITY', 'Community that may read.', community),
    stored('SNMP RWCOMMUNITY', 'Community that may write.', community),
    column('SNMP TRAPCOMMUNITY', 'Community of each trap destination.', 'community', community),
    reading('SNMP MIB', 'The MIB in use.', ({ settings }) => settings.mib),
    action('SNMP RESTART', 'Restarts the SNMP agent.', ({ unit }) => unit.reporter.wake()),
    {
      name: 'ADD',
      about: 'The four numbers for SMS alarms.',
      get: ({ unit }) => unit.settings.smsAddresses.map((number, at) => `${at + 1} ${number || '-'}`).join(' '),
      set: ({ unit, args }) => {
        unit.settings.smsAddresses[whole(args[0], 1, 4) - 1] = orDash(phoneNumber)(atMost(2, args)[1]);
      },
    },
    stored('MAD', 'Which SMS number gets the alarms.', between(1, 4)),
    stored('SAC', 'Whether an SMS that has left counts as acknowledged.', flag),
    stored('SMC', 'Number of the SMS centre.', phoneNumber),
  ],
  commands: [
    {
      name: 'TRACE AEMCONNECT',
      about: 'Follows the calls to the element manager.',
      run: ({ unit, session }) => session.follow('AEM connection', unit.reporter.trace),
    },
  ],
};
