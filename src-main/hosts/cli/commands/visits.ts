import { MOST_STRUCK_LENGTH, visitsApi } from '#shared/api/visits';
import { counted, formatDate, formatDuration, formatTime } from '#shared/format';
import { siteOf, type Visit } from '#shared/model/visit';
import { badInput, describeProblem } from '#shared/problem';
import type { CliCommand } from '../command';
import { say, table } from '../output';
import { askQuestion, askText, attended } from '../prompts';

const VISIT_HELP = 'its name in the list, enough of that to tell it from the others, or "last"';

interface ReportOptions {
  site?: string;
  technician?: string;
  customer?: string;
  workOrder?: string;
  company?: string;
  logo?: string | false;
  certificate?: boolean;
}

const began = ({ startedAt }: Visit): string => `${formatDate(startedAt)} ${formatTime(startedAt)}`;

function rowOf(visit: Visit): (string | number | null)[] {
  const { id, state, simulated, startedAt, endedAt, openAlarms, changes } = visit;
  const remarks = [simulated && 'simulated', state !== 'ended' && state, visit.strikes && 'text struck']
    .filter(Boolean)
    .join(', ');
  return [id, siteOf(visit), formatDuration(endedAt - startedAt), openAlarms, changes, remarks];
}

/** Never from an argument, which the shell's history and the list of processes would keep. */
async function readPassages(): Promise<string> {
  if (attended()) return askText('Text to strike', (text) => (text.trim() ? undefined : 'Give the text.'));
  let text = '';
  for await (const block of process.stdin.setEncoding('utf8')) {
    text += block;
    if (text.length > MOST_STRUCK_LENGTH) {
      throw badInput(`The text is longer than ${MOST_STRUCK_LENGTH} characters.`, 'Strike it in parts.');
    }
  }
  return text;
}

const command: CliCommand = (program, cli) => {
  /** The id of the one visit that `name` stands for. */
  const find = async (name: string): Promise<string> => {
    const { visits, unreadable } = await cli.api(visitsApi.list, {});
    const ids = [...visits, ...unreadable].map(({ id }) => id);
    if (ids.includes(name)) return name;
    const [id, ...others] = name === 'last' ? ids.slice(0, 1) : ids.filter((each) => name && each.includes(name));
    const next = '`craftport visits` lists them.';
    if (!id) throw badInput(`There is no visit "${name}".`, next);
    if (others.length > 0) throw badInput(`"${name}" fits ${others.length + 1} visits.`, next);
    return id;
  };

  const visits = program.command('visits').description('list, search, report on, export and delete recorded visits');

  visits
    .command('list', { isDefault: true })
    .description('list the visits that hold all the words, newest first')
    .argument('[words...]', 'from a site, serial number, date, node, alarm, change or note')
    .option('--traffic', 'also searches every command and reply')
    .action(async (words: string[], { traffic }: { traffic?: boolean }) => {
      const list = await cli.api(visitsApi.list, { query: words.join(' '), traffic });
      for (const { problem } of list.unreadable) say(describeProblem(problem));
      const headings = ['Visit', 'Site', 'Length', 'Alarms left', 'Changes', ''];
      const none = words.length > 0 ? 'No visit holds those words.' : 'No visit has been recorded yet.';
      cli.show(list.visits, () => (list.visits.length > 0 ? table(headings, list.visits.map(rowOf)) : none));
    });

  visits
    .command('note')
    .description('add a note to a visit')
    .argument('<visit>', VISIT_HELP)
    .argument('<text...>')
    .action(async (name: string, words: string[]) => {
      const visit = await cli.api(visitsApi.addNote, { visit: await find(name), text: words.join(' ') });
      cli.show(visit, () => `${visit.id} has ${counted(visit.notes.length, 'note')}.`);
    });

  visits
    .command('report')
    .description("write a visit's report, one HTML file that prints to A4")
    .argument('<visit>', VISIT_HELP)
    .argument('<file>')
    .option('--site <name>', "names the site, in place of the device's own name")
    .option('--technician <name>')
    .option('--customer <name>')
    .option('--work-order <number>')
    .option('--company <name>', 'your company, which is kept for later certificates')
    .option('--logo <file>', 'its logo as PNG, JPEG or WebP, which is kept too')
    .option('--no-logo', 'removes the logo')
    .option('--certificate', 'writes the short certificate, to which the report is the appendix')
    .action(async (name: string, file: string, { certificate, company, logo, ...names }: ReportOptions) => {
      const visit = await find(name);
      if (company !== undefined || logo !== undefined)
        await cli.api(visitsApi.letterhead, {
          company,
          logo: typeof logo === 'string' ? cli.file(logo) : logo === false ? null : undefined,
        });
      if (Object.keys(names).length > 0) await cli.api(visitsApi.label, { visit, ...names });
      const made = certificate ? await cli.api(visitsApi.certificate, { visit }) : undefined;
      await cli.save(made?.file ?? (await cli.api(visitsApi.report, { visit })), file);
      cli.show(
        { visit, file, ...(made && { digest: made.digest }) },
        () => `The ${made ? 'certificate' : 'report'} is in ${file}.`,
      );
    });

  visits
    .command('digest')
    .description("print a visit's digest, to compare with the one on its certificate")
    .argument('<visit>', VISIT_HELP)
    .action(async (name: string) => {
      const visit = await find(name);
      const { digest } = await cli.api(visitsApi.certificate, { visit });
      cli.show({ visit, digest }, () => digest);
    });

  visits
    .command('compare')
    .description('show how two visits left the site')
    .argument('<visit>', VISIT_HELP)
    .argument('[other]', 'another visit', 'last')
    .action(async (name: string, other: string) => {
      const comparison = await cli.api(visitsApi.compare, { visit: await find(name), other: await find(other) });
      for (const warning of comparison.warnings) say(warning);
      const rows = comparison.differences.map(({ topic, label, before, after }) => [topic, label, before, after]);
      const headings = ['Topic', 'What', began(comparison.before), began(comparison.after)];
      cli.show(comparison, () => (rows.length > 0 ? table(headings, rows) : 'Nothing that was compared differs.'));
    });

  visits
    .command('strike')
    .description('take a passage out of a visit for good; it is asked for, or read from standard input, one a line')
    .argument('<visit>', VISIT_HELP)
    .action(async (name: string) => {
      const visit = await find(name);
      const { places } = await cli.api(visitsApi.strike, { visit, text: await readPassages() });
      const none = `${visit} does not hold that text, so nothing was struck.`;
      cli.show({ visit, places }, () => (places > 0 ? `Struck from ${counted(places, 'place')} in ${visit}.` : none));
      if (places === 0) process.exitCode = 1;
    });

  visits
    .command('export')
    .description('write a visit and its report as one zip')
    .argument('<visit>', VISIT_HELP)
    .argument('<file>')
    .action(async (name: string, file: string) => {
      const visit = await find(name);
      await cli.save(await cli.api(visitsApi.export, { visit }), file);
      cli.show({ visit, file }, () => `The visit is in ${file}.`);
    });

  visits
    .command('import')
    .description('add the visit in an exported zip')
    .argument('<file>')
    .action(async (file: string) => {
      const visit = await cli.api(visitsApi.import, { file: cli.file(file) });
      cli.show(visit, () => `Added ${visit.id}: ${siteOf(visit)}.`);
    });

  visits
    .command('delete')
    .description('delete a visit for good')
    .argument('<visit>', VISIT_HELP)
    .action(async (name: string) => {
      const visit = await find(name);
      const question = {
        title: `Delete visit ${visit}?`,
        consequence: 'It cannot be brought back.',
        proceed: 'Delete',
      };
      await askQuestion({ kind: 'confirm', ...question }, cli.flags.yes, (path) => cli.file(path));
      await cli.api(visitsApi.remove, { visit });
      cli.show({ visit }, () => `Deleted ${visit}.`);
    });
};

export default command;
