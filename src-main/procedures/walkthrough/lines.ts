import { commandsIn, matchAll, rangeRefusal } from '#shared/catalog/lines';
import { touchesSecret } from '#shared/catalog/secrets';
import type { Catalog, Form } from '#shared/catalog/types';
import { badInput, fault } from '#shared/problem';

/** The form of a line that a walkthrough may send: one command of the catalog, which ends by itself and holds no secret. */
export function formOfLine(catalog: Catalog, line: string, only?: 'read'): Form {
  const [match] = matchAll(catalog, line);
  if (!match || commandsIn(line).length > 1 || line.includes(';')) {
    throw badInput(`"${line}" is not one command that Craftport knows for this device.`);
  }
  const { form } = match;
  if (only && form.risk !== only) throw badInput(`"${line}" does more than read.`);
  if (touchesSecret(catalog, line)) throw badInput(`${match.command.name} holds a secret, which a run may not store.`);
  if (form.endless || form.elevates || form.payload) throw badInput(`"${line}" needs the terminal.`);
  const refusal = rangeRefusal(match);
  if (refusal) throw fault('out-of-range', refusal, 'It was not sent.');
  return form;
}
