// 27.007, 8.11 to 8.14.
import { at, caution, GIVEN, LEFT_OUT, num, optional, rows, str, topic, word } from '../../at';
import { USES_A_TRY } from './sim';
import { numberType, phoneNumber, SIM_MS, secretCode } from './values';

const place = num('index', 'Place', { min: 1, initial: '1', wider: true });
const contact = [phoneNumber('number', 'Number'), numberType, str('name', 'Name')];
const contacts = rows('entries', 'Entries', [place, ...contact]);
const phonebook = word('storage', 'Phonebook', {
  SM: 'SIM',
  ME: 'Device',
  FD: 'Fixed dialling',
  ON: 'Own numbers',
  EN: 'Emergency numbers',
  LD: 'Last dialled, on the SIM',
  DC: 'Dialled calls',
  MC: 'Missed calls',
  RC: 'Received calls',
});

export const phonebookEntries = topic('Phonebook', [
  at('+CPBS', {
    summary: 'Choose a phonebook',
    set: [phonebook, ...optional(secretCode('pin2', 'PIN2'))],
    read: [phonebook, num('used', 'Used'), num('total', 'Places')],
    cautions: [caution(USES_A_TRY, { pin2: GIVEN })],
  }),
  at('+CPBR', {
    summary: 'Read phonebook entries',
    keywords: ['contacts'],
    timeoutMs: SIM_MS,
    set: { params: [place, ...optional(num('last', 'Last place', { min: 1 }))], reply: contacts, risk: 'read' },
  }),
  at('+CPBF', {
    summary: 'Find phonebook entries by name',
    timeoutMs: SIM_MS,
    set: { params: [str('name', 'Name')], reply: contacts, risk: 'read' },
  }),
  at('+CPBW', {
    summary: 'Write or delete a phonebook entry',
    notes: 'A place alone deletes its entry. With no place, the first free one is used.',
    timeoutMs: SIM_MS,
    set: optional(place, ...contact),
    cautions: [
      caution('The entry in that place is deleted.', { index: GIVEN, number: LEFT_OUT }),
      caution('An entry in that place is overwritten.', { index: GIVEN, number: GIVEN }),
    ],
  }),
]);
