import { visitsApi } from '#shared/api/visits';
import { walkthroughsApi as api, type Offer } from '#shared/api/walkthroughs';
import type { FileRef } from '#shared/model/job';
import { describeRun, describeStep, type Run } from '#shared/model/run';
import { appliesSheet, type Walkthrough } from '#shared/model/walkthrough';
import { badInput, describeProblem } from '#shared/problem';
import { findSite, notesFor, readSitePlan } from '../../../records/site-plan/read';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { print, say, table } from '../output';
import { attended } from '../prompts';
import { type TableOptions, tableChoicesOf, withTableOptions } from '../table-options';
import { readAnswers } from '../walkthrough/answers';
import { Guide } from '../walkthrough/guide';

const MOST_NOTES = 20;

interface Options extends TableOptions {
  plan?: string;
  site?: string;
  siteSheet?: string;
  answers?: string;
  phone?: string;
  report?: string;
  afresh?: boolean;
}

const sourceOf = (cli: Cli, name: string): FileRef | string => (/\.json$/i.test(name) ? cli.file(name) : name);

async function list(cli: Cli): Promise<void> {
  const { offers, problems } = await cli.api(api.list, {});
  const { device } = cli.flags;
  const fitting = offers.filter(({ devices }) => !device || devices.includes(device));
  for (const problem of problems) say(describeProblem(problem));
  const rowOf = ({ name, title, devices }: Offer): string[] => [name, title, devices.join(', ')];
  cli.show(fitting, () => table(['Name', 'Walkthrough', 'Devices'], fitting.map(rowOf)));
}

async function plannedSite({ plan, site, ...options }: Options): Promise<Record<string, string | number> | undefined> {
  if (plan === undefined && site === undefined) return undefined;
  if (plan === undefined || site === undefined) throw badInput('--plan and --site go together.', 'Give both.');
  const read = await readSitePlan(plan, plan, tableChoicesOf(options));
  const found = findSite(read, site);
  const notes = notesFor(read, found);
  for (const note of notes.slice(0, MOST_NOTES)) say(note);
  if (notes.length > MOST_NOTES) say('`craftport plan FILE` shows the rest of its notes.');
  return { ...found };
}

function summaryOf(run: Run): string {
  const steps = run.steps.filter(({ outcome }) => outcome !== 'not-needed');
  const rows = steps.map((step) => [step.title, describeStep(step), step.reason]);
  return `${table(['Step', 'Outcome', ''], rows)}\n\n${run.title}: ${describeRun(run)}.`;
}

/** After Ctrl+C too: it shows how far the run came. */
async function saveReport(cli: Cli, connection: string, path: string): Promise<void> {
  const { api: call } = cli.console();
  const { visit } = (await call(visitsApi.recorder, { connection, since: 0, wait: false })).changes;
  await cli.save(await call(visitsApi.report, { visit: visit ?? '' }), path);
  say(`The report is in ${path}.`);
}

async function run(cli: Cli, name: string, target: string, options: Options): Promise<void> {
  // Whatever is wrong with a file is found before the port is opened.
  const walkthrough = sourceOf(cli, name);
  const { steps }: Walkthrough = JSON.parse(await cli.api(api.text, { walkthrough }));
  const stepIds = steps.map(({ id }) => id);
  const { siteSheet } = options;
  if (siteSheet !== undefined) cli.file(siteSheet);
  if (siteSheet !== undefined && !steps.some(appliesSheet))
    throw badInput(`${name} has no step that applies the sheet.`, 'Leave out --site-sheet.');
  const plan = await plannedSite(options);
  const answers = options.answers === undefined ? undefined : await readAnswers(options.answers, stepIds);
  if (!answers && !attended()) {
    throw badInput('A walkthrough asks questions.', 'Run this in a terminal, or give --answers FILE.');
  }
  const connection = await cli.connect(target, { watch: true });
  if (options.phone) await cli.connect(options.phone, { watch: true, device: '3gpp', direct: true });
  const how = options.afresh ? 'afresh' : 'either';
  // Answers that know nothing of the sheet must not send what somebody has left on it.
  const withoutSheet = answers && !siteSheet && !steps.some((step) => appliesSheet(step) && answers.has(step.id));
  const begun = await cli.attend(cli.api(api.start, { connection, walkthrough, how, plan, withoutSheet }));
  const resumed = begun.steps.some(({ outcome }) => outcome !== 'waiting');
  say(resumed ? `${begun.title}, resumed: ${describeRun(begun)}. --afresh starts again.` : begun.title);
  const guide = new Guide(
    cli,
    connection,
    answers,
    siteSheet ? { path: siteSheet, choices: options.plan ? {} : tableChoicesOf(options) } : undefined,
  );
  try {
    await guide.walk();
  } finally {
    const ended = await guide.run();
    cli.show(ended, () => summaryOf(ended));
    if (options.report) await saveReport(cli, connection, options.report);
  }
}

const command: CliCommand = (program, cli) => {
  const walkthrough = program.command('walkthrough').description('guided installations that check their own steps');
  const named = ['<name>', 'a name from `walkthrough list`, or a .json file'] as const;
  walkthrough
    .command('list')
    .description('list the walkthroughs')
    .action(() => list(cli));
  withTableOptions(walkthrough.command('run'))
    .description('go through one, or resume it where it was left on this device')
    .argument(...named)
    .argument('<target>', TARGET_HELP)
    .option('--plan <file>', 'a site plan, whose row fills in the answers')
    .option('--site <name>', 'the row of the site plan')
    .option('--site-sheet <file>', 'a row for each node, which fills in the sheet')
    .option('--answers <file>', 'answers by step, in place of questions')
    .option('--phone <target>', 'a phone or modem on which to see a test SMS arrive')
    .option('--report <file>', 'save the visit’s report, as HTML')
    .option('--afresh', 'start again, though a run is unfinished')
    .action((name: string, target: string, options: Options) => run(cli, name, target, options));
  walkthrough
    .command('show')
    .description('check one and print its file, as a start for your own')
    .argument(...named)
    .action(async (name: string) => print((await cli.api(api.text, { walkthrough: sourceOf(cli, name) })).trimEnd()));
  walkthrough
    .command('add')
    .description('check a walkthrough of your own, and keep it in the data folder')
    .argument('<file>', 'the walkthrough')
    .action(async (path: string) => {
      const name = await cli.api(api.add, { file: cli.file(path) });
      cli.show({ name }, () => `Added ${name}.`);
    });
  walkthrough
    .command('remove')
    .description('remove one of your own')
    .argument('<name>', 'its name')
    .action(async (name: string) => {
      await cli.api(api.remove, { name });
      cli.show({ name }, () => `Removed ${name}.`);
    });
};

export default command;
