import { Book, type Entry, type ErrorTables } from '../../at';
import { callEntries } from './calls';
import { equipmentEntries } from './equipment';
import { standardErrors } from './errors';
import { lineEntries } from './line';
import { messageEntries } from './messages';
import { networkEntries } from './network';
import { packetEntries } from './packet';
import { phonebookEntries } from './phonebook';
import { simEntries } from './sim';
import { toolkitEntries } from './toolkit';

/** The commands and reports of V.250, 27.007 and 27.005, for a vendor to `adopt`. */
export const standard = [
  ...equipmentEntries,
  ...simEntries,
  ...toolkitEntries,
  ...phonebookEntries,
  ...networkEntries,
  ...packetEntries,
  ...messageEntries,
  ...callEntries,
  ...lineEntries,
];

/** Lists `entries` and the standard's reports. The rest of the standard is still understood when it is typed. */
export function modemBook(entries: readonly Entry[], errors: ErrorTables = {}): Book {
  return new Book([...standard.filter(({ kind }) => kind === 'report'), ...entries], {
    unlisted: standard,
    errors: { CME: { ...standardErrors.CME, ...errors.CME }, CMS: { ...standardErrors.CMS, ...errors.CMS } },
  });
}
