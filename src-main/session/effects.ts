import { restartsAfter } from '#shared/catalog/cautions';
import { commandsIn, matchAll } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import type { Effect } from '../protocols/engine';

/** A line that the catalog does not wholly know is taken to write. */
export function effectOf(catalog: Catalog, line: string): Effect {
  const matches = matchAll(catalog, line);
  if (matches.some(restartsAfter)) return 'restarts';
  const forms = matches.map(({ form }) => form);
  const known = forms.length === commandsIn(line).length;
  return known && forms.every(({ risk, endless }) => risk === 'read' || endless) ? 'reads' : 'writes';
}
