import { join } from 'node:path';
import { z } from 'zod';
import { macrosApi as api } from '#shared/api/terminal';
import { redactLine } from '#shared/catalog/secrets';
import { type Macro, macroLines, macroSchema } from '#shared/macros';
import { badInput } from '#shared/problem';
import { devices } from '../../../devices/registry';
import { StoredFile } from '../../../records/stored-file';
import { handle, type Routes } from '../handler';

const schema = z.object({ macros: z.array(macroSchema) });

/** A macro is stored, so it may hold no secret. */
function refuseSecret(macro: Macro): void {
  if (macroLines(macro).some((line) => devices.some(({ catalog }) => redactLine(catalog, line) !== line))) {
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

const routes: Routes = ({ about }) => {
  const file = new StoredFile(join(about.home, 'macros.json'), { version: 1, schema, empty: { macros: [] } });
  return [
    handle(api.list, async () => (await file.read()).macros),
    handle(api.save, ({ macros }) => {
      for (const [at, macro] of macros.entries()) {
        refuseSecret(macro);
        refuseClash(macro, macros.slice(0, at));
      }
      return file.change(() => ({ macros }));
    }),
  ];
};

export default routes;
