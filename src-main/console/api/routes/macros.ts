import { join } from 'node:path';
import { z } from 'zod';
import { macrosApi as api } from '#shared/api/terminal';
import { matchLine } from '#shared/catalog/lines';
import { SURE_KEYWORD } from '#shared/catalog/secret-words';
import { maskAfter, redactLine } from '#shared/catalog/secrets';
import { misspellsSecret } from '#shared/catalog/storable';
import { MAX_MACROS, type Macro, macroLines, macroSchema } from '#shared/macros';
import { badInput } from '#shared/problem';
import { devices } from '../../../devices/registry';
import { StoredFile } from '../../../records/stored-file';
import { handle, type Routes } from '../handler';

const schema = z.object({ macros: z.array(macroSchema) });

function holdsSecret(line: string): boolean {
  if (maskAfter(SURE_KEYWORD, line) !== line && !devices.some(({ catalog }) => matchLine(catalog, line))) return true;
  return devices.some(({ catalog }) => redactLine(catalog, line) !== line || misspellsSecret(catalog, line));
}

/** A macro is stored, so it may hold no secret. */
function refuseSecret(macro: Macro): void {
  if (macroLines(macro).some(holdsSecret)) {
    throw badInput(
      `"${macro.name}" holds a password, PIN or key, and Craftport stores none.`,
      'End the macro before the secret, with no Enter, and type the rest.',
    );
  }
}

function refuseClash(macro: Macro, earlier: readonly Macro[]): void {
  const beside = earlier.filter(({ device }) => !device || !macro.device || device === macro.device);
  if (beside.some(({ name }) => name === macro.name)) {
    throw badInput(`There is a macro called "${macro.name}" already.`, 'Give this one another name.');
  }
  const rival = macro.key && beside.find(({ key }) => key === macro.key);
  if (rival) throw badInput(`"${rival.name}" and "${macro.name}" are both on ${macro.key}.`, 'Choose another key.');
}

const isAmong = (macros: readonly Macro[], macro: Macro): boolean =>
  macros.some((other) => JSON.stringify(other) === JSON.stringify(macro));

/** The caller's list, without what another copy has removed since `was`, and with what that one has added. */
function merge(was: Macro[], mine: Macro[], stored: Macro[]): Macro[] {
  const kept = mine.filter((macro) => isAmong(stored, macro) || !isAmong(was, macro));
  return [...kept, ...stored.filter((macro) => !isAmong(was, macro) && !isAmong(mine, macro))];
}

const routes: Routes = ({ about }) => {
  const file = new StoredFile(join(about.home, 'macros.json'), { version: 1, schema, empty: { macros: [] } });
  return [
    handle(api.list, async () => (await file.read()).macros),
    handle(api.save, ({ macros: mine, was }) =>
      file.change((stored) => {
        const macros = merge(was ?? stored.macros, mine, stored.macros);
        if (macros.length > MAX_MACROS) throw badInput(`There is room for ${MAX_MACROS} macros.`, 'Delete one first.');
        for (const [at, macro] of macros.entries()) refuseClash(macro, macros.slice(0, at));
        // One that is there already must not keep the others from being saved.
        const kept = new Set(stored.macros.map(({ text }) => text));
        for (const macro of macros) if (!kept.has(macro.text)) refuseSecret(macro);
        return { macros };
      }),
    ),
  ];
};

export default routes;
