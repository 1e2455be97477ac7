import { existsSync } from 'node:fs';
import { PLAN_COLUMNS, PLAN_HEADINGS } from '#shared/model/site-plan';
import { badInput } from '#shared/problem';
import { writeSafely } from '../../../disk';
import { readSitePlan } from '../../../records/site-plan/read';
import { PLAN_TEMPLATE } from '../../../records/site-plan/template';
import type { Cli } from '../cli';
import type { CliCommand } from '../command';
import { say, table } from '../output';

async function saveTemplate(cli: Cli, path: string): Promise<void> {
  if (existsSync(path)) throw badInput(`${path} is there already.`, 'Give the template a new name.');
  await writeSafely(path, PLAN_TEMPLATE);
  cli.show({ file: path }, () => `Saved a template as ${path}.`);
}

async function showPlan(cli: Cli, path: string): Promise<void> {
  const { sites, mistakes, notes } = await readSitePlan(path);
  const json = sites.map((site) => Object.fromEntries(PLAN_COLUMNS.map((column) => [column, site[column] ?? null])));
  const rows = sites.map((site) => PLAN_COLUMNS.map((column) => site[column]));
  cli.show(json, () => table(Object.values(PLAN_HEADINGS), rows));
  for (const note of notes) say(note);
  for (const { message } of mistakes) say(message);
  if (mistakes.length > 0) throw badInput(`${path} has mistakes, and their rows are left out.`);
}

const command: CliCommand = (program, cli) => {
  program
    .command('plan')
    .description('read a site plan and print the sites as understood')
    .argument('<file>', 'a spreadsheet saved as CSV')
    .option('--template', 'writes a new plan to fill in, in place of reading one')
    .action((path: string, { template }: { template?: boolean }) => (template ? saveTemplate : showPlan)(cli, path));
};

export default command;
