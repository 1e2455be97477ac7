import { sheetApi } from '#shared/api/sheet';
import type { SheetFill } from '#shared/model/sheet';
import type { TableChoices } from '#shared/model/table-file';
import { badInput, Fault } from '#shared/problem';
import type { Cli } from './cli';
import { say } from './output';

/** Says what it passes over. One wrong value refuses the whole file, since nobody may be there to see it. */
export async function readSheetFile(
  cli: Cli,
  connection: string,
  path: string,
  choices?: TableChoices,
): Promise<SheetFill> {
  const fill = await cli.api(sheetApi.match, { connection, file: cli.file(path), choices });
  const { problem, notes, unmatched, mistakes, edits } = fill;
  if (problem) throw new Fault(problem);
  for (const line of [...notes, ...unmatched, ...mistakes]) say(line);
  if (mistakes.length > 0) throw badInput(`${path} has mistakes, so nothing was written.`, 'Mend the rows above.');
  if (edits.length === 0)
    throw badInput(`No row of ${path} is for a node of this site.`, 'Check that it is this site’s.');
  return fill;
}
