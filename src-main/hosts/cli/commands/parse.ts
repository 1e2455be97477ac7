import { stat } from 'node:fs/promises';
import { csvOf } from '#shared/csv';
import { badInput } from '#shared/problem';
import { inWords, type ParsedRecord, parseOutput } from '../../../protocols/textfsm/parse';
import { readTemplateFile, TemplateFolder } from '../../../records/template-folder';
import { readTextFile } from '../../../records/text-file';
import type { CliCommand } from '../command';
import { table } from '../output';

interface Options {
  platform?: string;
  command?: string;
  csv?: boolean;
}

async function recordsOf(source: string, output: string, { platform, command }: Options): Promise<ParsedRecord[]> {
  if (!(await stat(source).catch(() => undefined))?.isDirectory())
    return parseOutput(await readTemplateFile(source), output);
  if (!platform || !command)
    throw badInput(`${source} is a folder.`, 'Name a template in it, or give --platform and --command.');
  const records = await (await TemplateFolder.open(source)).parse(platform, command, output);
  if (records) return records;
  throw badInput(
    `The index in ${source} has no template for "${command}" on ${platform}.`,
    'Check both against its rows.',
  );
}

const command: CliCommand = (program, cli) => {
  program
    .command('parse')
    .description("read a command's saved output with a TextFSM template")
    .argument('<template>', 'a template, or a folder of them with its index')
    .argument('<file>', 'the output')
    .option('--platform <name>', "for a folder: the index's name for the equipment, such as cisco_ios")
    .option('--command <line>', 'for a folder: the command that gave the output')
    .option('--csv', 'prints a spreadsheet')
    .action(async (source: string, path: string, options: Options) => {
      const records = await recordsOf(source, await readTextFile(path), options);
      const headings = Object.keys(records[0] ?? {});
      const rows = records.map((record) => Object.values(record).map(inWords));
      if (options.csv) process.stdout.write(csvOf(headings, rows));
      else cli.show(records, () => (records.length > 0 ? table(headings, rows) : 'The template found no records.'));
    });
};

export default command;
