import { attribute, type Entry } from './builders';
import { type Cell, each, example, flag, measure, per, phrase, quoted, shaped, split, whole } from './cells';
import { inError } from './common';
import { type Layout, oneLine } from './replies';

const input = whole('Input', { min: 1, max: 4 });

function externalAlarm<N extends 1 | 2 | 3 | 4>(number: N): Entry<`EX${N}`, { inError: boolean | null }, never> {
  return attribute(`EX${number}`, {
    section: `5.${6 + number}`,
    summary: `Whether external input ${number} is in alarm`,
    access: 'read',
    value: { inError },
  });
}

const polarity = (number: number): Cell<boolean | null> =>
  flag(`Input ${number} normally has voltage`, 'Alarm on voltage', 'Alarm on no voltage');

const allNames = oneLine({ names: each('Names', quoted('Name')) });

/** Four quoted names, or with a number one bare name. */
const inputNames: Layout<{ names: (string | null)[] }> = {
  fields: allNames.fields,
  decode: (lines, args) =>
    args.length > 0 ? { names: [lines.join(' ').replace(/^"(.*)"$/, '$1')] } : allNames.decode(lines, args),
};

export const inputs = [
  attribute('CTM', {
    section: '5.1',
    summary: 'Temperature of the controller',
    access: 'read',
    value: { temperatureC: measure('Temperature', { unit: '°C' }) },
  }),
  attribute('DOO', { section: '5.2', summary: 'Whether the door alarm is raised', access: 'read', value: { inError } }),
  attribute('DST', {
    section: '5.3',
    summary: 'Whether the door is open right now, before any alarm delay',
    access: 'read',
    value: { open: flag('Open', 'Closed', 'Open') },
  }),
  attribute('EAC', {
    section: '5.4',
    summary: 'Which external alarms are sent with the input’s name instead of a stock text',
    access: 'read-write',
    value: { named: split('', per('input', 1, 'Sent with', flag('Named', 'Stock text', 'Its name'))) },
    set: [
      {
        params: {
          named: shaped('Name in alarm', { pattern: '[01]{4}', expects: 'a 0 or 1 for each input, such as 1100' }),
        },
      },
    ],
  }),
  attribute('EAD', {
    section: '5.5',
    summary: 'Names of the external inputs',
    access: 'read-write',
    key: { input: { ...input, optional: true } },
    reply: inputNames,
    set: [{ params: { input: example('1', input), name: phrase('Name', 35) } }],
  }),
  attribute('EST', {
    section: '5.6',
    summary: 'Voltage on each external input right now, whatever its polarity',
    access: 'read',
    value: { high: split('', per('input', 1, 'Level', flag('High', 'No voltage', 'Voltage'))) },
  }),
  externalAlarm(1),
  externalAlarm(2),
  externalAlarm(3),
  externalAlarm(4),
  attribute('EXT', {
    section: '5.11',
    summary: 'Polarity of the external inputs',
    notes: 'An input with nothing wired to it should alarm on voltage.',
    access: 'read-write',
    value: { input1: polarity(1), input2: polarity(2), input3: polarity(3), input4: polarity(4) },
    cautions: [{ consequence: 'An input whose polarity is reversed alarms at rest, and is silent in a real fault.' }],
  }),
];
