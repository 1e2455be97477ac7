import { type Match, matchAll } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import { checkValue, fromWire } from '#shared/catalog/values';

/** What makes a line look like a command to anyone: the `AT` of `AT+CSQ`, or the `{` of `{SG}`. */
const openingOf = (line: string): string | undefined =>
  /^[a-z]+(?=[+*^&%#$!@=\\])|^[^\p{L}\d\s"']/iu.exec(line)?.[0].toUpperCase();

const firstWordOf = (line: string): string | undefined => line.split(' ')[0];

/** "help backup" and "firmware versions" begin as commands do, and go on as none does. */
function fits({ form: { params }, args }: Match): boolean {
  return args.every((arg) => params.some((param) => !checkValue(param, fromWire(param, arg))));
}

/** Whether a line is something that the person wants to know, and no command of this device's. */
export function isPlainWords(catalog: Catalog, line: string): boolean {
  if (catalog.address && new RegExp(catalog.address).test(line)) return false;
  const heads = catalog.commands.flatMap(({ forms }) => forms.map(({ head }) => head));
  const opening = openingOf(line);
  if (opening && heads.some((head) => openingOf(head) === opening)) return false;
  const matches = matchAll(catalog, line);
  if (matches.length > 0 && matches.every(fits)) return false;
  // Capitals are how a command is written that the catalog lacks.
  const inCapitals = line === line.toUpperCase();
  return !(inCapitals && (matches.length > 0 || heads.some((head) => firstWordOf(head) === firstWordOf(line))));
}
