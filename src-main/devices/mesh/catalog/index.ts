import type { Conduct } from '../../../protocols/at/dialect';
import { prefixOf } from '../../../protocols/at/syntax';
import { at, Book, prose } from '../../at';
import { formsOf, linesOf, queriesOf, reportsOf } from '../../at/queries';
import { network } from './network';
import { radio } from './radio';
import { system } from './system';
import { access, routing } from './traffic';

const QUERY = /^AT(\^(?:DACS|DRPR|DSONRIRPT|DSONMIRPT))\s*=\s*2$/i;

class MeshBook extends Book {
  /** A query may be answered under its report's prefix. Such lines are then its answer, and stay off the terminal. */
  override conduct(command: string): Conduct {
    const conduct = super.conduct(command);
    const name = QUERY.exec(command)?.[1]?.toUpperCase();
    if (!name) return conduct;
    // Its lines may as well follow its OK, so an OK with none before it is not doubted.
    return { ...conduct, informs: false, owns: (line) => prefixOf(line) === `${name}I` || conduct.owns(line) };
  }
}

/** The manual has no way to ask for a model or a version. Firmware that knows the standard's way is understood. */
const standard = [
  at('+CGMM', { summary: 'Model', run: prose('text', 'Model') }),
  at('+CGMR', { summary: 'Firmware version', run: prose('text', 'Version') }),
];

const listed = [...radio, ...network, ...access, ...routing, ...system];

export const book: Book = new MeshBook(listed, { unlisted: standard });
export const query = queriesOf([...listed, ...standard]);
export const lineOf = linesOf(listed);
export const formOf = formsOf(listed);
export const reportOf = reportsOf(listed);
