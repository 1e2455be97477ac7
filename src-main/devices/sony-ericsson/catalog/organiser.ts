import { at, bare, caution, flag, GIVEN, num, optional, pick, rows, str, urc, word } from '../../at';
import { USES_A_TRY } from '../../cellular/catalog/sim';
import { ensemble, numberType, phoneNumber, stored, supports } from './common';

const index = num('index', 'Position', { min: 1 });
const name = str('name', 'Name', {
  help: 'End with /H, /W, /M, /F or /O for a home, work, mobile, fax or other number.',
});
const numberLength = num('numberLength', 'Longest number');
const nameLength = num('nameLength', 'Longest name');
const entries = rows('entries', 'Entries', [
  index,
  phoneNumber,
  numberType,
  name,
  str('date', 'Date'),
  str('time', 'Time'),
]);
const PHONEBOOK_MS = 30_000;

const storage = word('storage', 'Phonebook', {
  ME: 'Phone',
  SM: 'SIM',
  FD: 'SIM fixed dialling',
  LD: 'SIM last dialled',
  TA: 'Adapter',
  DC: 'Dialled calls',
  RC: 'Received calls',
  MC: 'Missed calls',
  MV: 'Voice dialling',
  HP: 'Contacts, by person',
  BC: 'Own business card',
});

const alarm = num('alarm', 'Alarm', { min: 1 });
const alarmTime = str('time', 'Time', { pattern: '(?:[01]\\d|2[0-3]):[0-5]\\d', expects: 'a time such as 06:10' });
const alarmType = pick('type', 'Type', { 0: 'Recurring', 1: 'Once' });
const alarmDetails = [
  alarm,
  alarmType,
  str('text', 'Text', { maxLength: 20 }),
  str('days', 'Days', {
    pattern: '0|[1-7](?:,[1-7]){0,6}',
    expects: '0 for every day, or days such as 1,2,3 (1 is Monday)',
  }),
];

const timeNow = [bare('time', 'Time'), pick('summerTime', 'Daylight saving', { 0: 'No', 1: 'Yes' })];

export const organiser = [
  ...ensemble('S16', 'Phonebook', [
    at('+CPBS', {
      summary: 'Choose the phonebook or call list that the other commands use',
      keywords: ['contacts', 'missed calls'],
      set: [storage, ...optional(str('password', 'PIN2 or phone lock code', { secret: true }))],
      read: [storage, num('used', 'Used'), num('total', 'Positions')],
      cautions: [caution(USES_A_TRY, { password: GIVEN })],
    }),
    at('+CPBR', {
      summary: 'Read phonebook entries by position',
      keywords: ['contacts'],
      set: {
        params: [{ ...index, initial: '1' }, ...optional(num('last', 'Up to position', { min: 1 }))],
        reply: entries,
        risk: 'read',
        timeoutMs: PHONEBOOK_MS,
      },
      test: supports(index, numberLength, nameLength),
    }),
    at('+CPBF', {
      summary: 'Find phonebook entries by the start of a name',
      keywords: ['contacts', 'search'],
      set: {
        params: [str('name', 'Name begins with', { help: 'A space first searches last names only.' })],
        reply: entries,
        risk: 'read',
        timeoutMs: PHONEBOOK_MS,
      },
      test: { reply: [numberLength, nameLength] },
    }),
    at('+CPBW', {
      summary: 'Add, change or delete a phonebook entry',
      keywords: ['contacts'],
      notes: 'A position alone deletes its entry. A new entry takes the first free position, whichever was asked for.',
      set: {
        params: optional(index, phoneNumber, numberType, name),
        consequence: 'An entry at that position is overwritten or deleted.',
        timeoutMs: PHONEBOOK_MS,
      },
      test: supports(index, numberLength, numberType, nameLength),
    }),
  ]),
  ...ensemble('S18', 'Clock and alarms', [
    at('+CALA', {
      summary: 'Set or list the alarm clocks',
      set: [alarmTime, ...optional(...alarmDetails)],
      read: rows('alarms', 'Alarms', [alarmTime, ...alarmDetails]),
      test: supports(alarm, alarmType, num('textLength', 'Longest text'), num('daysLength', 'Longest list of days')),
      cautions: [caution('An alarm clock of that number is overwritten.', { alarm: GIVEN })],
    }),
    at('+CALD', { summary: 'Delete an alarm clock', set: [alarm], cautions: [caution('The alarm clock is deleted.')] }),
    at('+CAPD', {
      summary: 'Snooze or dismiss the alarm that is ringing',
      set: optional(pick('snoozeS', 'Action', { 0: 'Dismiss', 540: 'Snooze for 9 minutes' })),
    }),
    urc('+CALV', 'An alarm clock is ringing', [alarm]),
    stored(
      '*EDST',
      'Daylight saving time',
      [pick('hours', 'Daylight saving', { 0: 'None', 1: '+1 hour', 2: '+2 hours' })],
      {
        notes: 'It moves the clock, so set it before +CCLK.',
        keywords: ['summer time', 'dst'],
      },
    ),
  ]),
  ...ensemble('S35', 'Clock and alarms', [
    at('*SETIR', {
      summary: 'Read the time, and report when it is changed',
      notes: 'Only on the models of appendices 3 and 4.',
      set: { params: [flag('reporting', 'Report')], reply: timeNow },
      read: timeNow,
    }),
    urc('*SETIRI', 'The clock has been changed', timeNow),
  ]),
];
