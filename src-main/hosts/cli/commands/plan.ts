import { existsSync } from 'node:fs';
import { PLAN_COLUMNS, PLAN_HEADINGS, plannedText } from '#shared/model/site-plan';
import { badInput } from '#shared/problem';
import { writeSafely } from '../../../disk';
import { readSitePlan } from '../../../records/site-plan/read';
import { EXAMPLE_PLAN, PLAN_TEMPLATE } from '../../../records/site-plan/template';
import { writeTable } from '../../../records/tables/write';
import type { Cli } from '../cli';
import type { CliCommand } from '../command';
import { say, table } from '../output';
import { type TableOptions, tableChoicesOf, withTableOptions } from '../table-options';

async function saveTemplate(cli: Cli, path: string): Promise<void> {
  if (existsSync(path)) throw badInput(`${path} is there already.`, 'Give the template a new name.');
  await writeSafely(path, /\.xlsx$/i.test(path) ? await writeTable(EXAMPLE_PLAN, 'xlsx') : PLAN_TEMPLATE);
  cli.show({ file: path }, () => `Saved a template as ${path}.`);
}

async function showPlan(cli: Cli, path: string, options: TableOptions): Promise<void> {
  const { sites, mistakes, notes } = await readSitePlan(path, path, tableChoicesOf(options));
  const json = sites.map((site) => ({
    ...Object.fromEntries(PLAN_COLUMNS.map((column) => [column, site[column] ?? null])),
    ...(site.addressing && { dhcp: true }),
  }));
  const rows = sites.map((site) => PLAN_COLUMNS.map((column) => plannedText(site, column)));
  cli.show(json, () => table(Object.values(PLAN_HEADINGS), rows));
  for (const note of notes) say(note);
  for (const { message } of mistakes) say(message);
  if (mistakes.length > 0) throw badInput(`${path} has mistakes, and their rows are left out.`);
}

const command: CliCommand = (program, cli) => {
  withTableOptions(program.command('plan'))
    .description('read a site plan and print the sites as understood')
    .argument('<file>', 'an .xlsx workbook, or CSV')
    .option('--template', 'writes a new plan to fill in, in place of reading one')
    .action((path: string, options: TableOptions & { template?: boolean }) =>
      options.template ? saveTemplate(cli, path) : showPlan(cli, path, options),
    );
};

export default command;
