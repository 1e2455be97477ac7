import { attribute, command } from './builders';
import { busStatistics } from './bus-statistics';
import { count, fieldsOf, group, moment, optional, quoted, text, word } from './cells';
import { bus, itemNumber, serial } from './common';
import { item, type Layout, prose } from './replies';

const CHANGE =
  /^(\S+) (\S+) Replaced (active|passive) device serial (\S+) with (\w+)(?: article number (\w+))?\. Device type: (.*?)\.?$/;

const changeCells = {
  time: text('Time'),
  kind: text('Kind'),
  oldSerial: text('Old serial number'),
  newSerial: text('New serial number'),
  article: text('Article number'),
  device: text('Device'),
};

type Change = Record<keyof typeof changeCells, string | null>;

/** The manual does not show an empty log, so what is not a change is kept as it came. */
const hardwareLog: Layout<{ changes: Change[]; remarks: string[] }> = {
  fields: fieldsOf({ changes: group('Changes', changeCells), remarks: text('Other lines') }),
  decode: (lines) => ({
    changes: lines.flatMap((line) => {
      const [, date, time, kind = null, oldSerial = null, newSerial = null, article = null, device = null] =
        CHANGE.exec(line.trim()) ?? [];
      return date ? { time: `${date}T${time}`, kind, oldSerial, newSerial, article, device } : [];
    }),
    remarks: lines.filter((line) => !CHANGE.test(line.trim())),
  }),
};

const onEachBus = (word: string): string[] => [`NODESTAT 0 ${word}`, `NODESTAT 1 ${word}`];

export const inventory = [
  attribute('ADC', {
    section: '9.1',
    summary: 'How many modules with a processor the controller watches',
    access: 'read',
    value: { count: count('Active modules') },
  }),
  attribute('DDI', {
    section: '9.3',
    summary: 'One active module: its software, uptime and resets',
    access: 'read',
    key: { number: itemNumber },
    reply: item(
      group('Module', {
        serial: word('Serial number'),
        article: word('Article number'),
        software: quoted('Software'),
        buildTime: quoted('Build time'),
        buildDate: quoted('Build date'),
        factory: word('Factory note'),
        initializedAt: moment('First started'),
        uptimeS: count('Uptime', 's'),
        starts: count('Starts'),
        watchdogResets: count('Watchdog resets'),
        description: quoted('Description'),
      }),
    ),
  }),
  attribute('HDC', {
    section: '9.4',
    summary: 'How many pieces of hardware are listed, the controller included',
    access: 'read',
    value: { count: count('Pieces') },
  }),
  attribute('HDI', {
    section: '9.5',
    summary: 'One piece of hardware: serial and article number',
    access: 'read',
    key: { number: itemNumber },
    reply: item(
      group('Hardware', {
        serial: word('Serial number'),
        article: word('Article number'),
        description: quoted('Description'),
      }),
    ),
  }),
  attribute('HWV', {
    section: '9.6',
    summary: 'Hardware version of the controller',
    access: 'read',
    value: { version: word('Version') },
  }),
  command('HARDWARE REPLACE', {
    section: '9.23',
    summary: 'Tells the controller that a module has been swapped',
    params: {
      oldSerial: { ...serial, label: 'Old serial number' },
      newSerial: { ...serial, label: 'New serial number' },
      article: {
        ...optional(
          word('Article number', {
            pattern: '[0-9A-NP-Za-np-z]{8,12}',
            expects: '8 to 12 letters or digits, with no letter O',
          }),
        ),
        help: 'Only for a passive part, which cannot report its own.',
      },
    },
    consequence:
      'The controller addresses modules by serial number: with a wrong one it loses contact with the module.',
    reply: prose,
  }),
  command('HARDWARE LOG', { section: '9.23', summary: 'Every module swap so far', harmless: true, reply: hardwareLog }),
  command('NODESTAT', {
    section: '9.26',
    summary: 'Packets and errors between the controller and each module and node',
    harmless: true,
    params: { bus: optional(bus) },
    reply: busStatistics,
    also: [
      { label: 'Follow, once a second', lead: '-c', endless: true, harmless: true, spellings: onEachBus('-c') },
      {
        label: 'Start counting again',
        lead: 'clear',
        consequence: 'The error counts gathered so far are lost.',
        spellings: onEachBus('clear'),
      },
    ],
  }),
];
