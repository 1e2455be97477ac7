import { basename } from 'node:path';
import { consoleApi } from '#shared/api/console';
import { MAX_TEXT_BYTES, type ScriptLine, scriptsApi } from '#shared/api/terminal';
import { describeOutcome } from '#shared/model/outcome';
import { readScript, refuseMistakes } from '../../../console/terminal/script';
import { startScript } from '../../../console/terminal/script-run';
import { readTextFile } from '../../../records/text-file';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { printExchange, printJson, say, table } from '../output';

interface Options {
  preview?: boolean;
  unchecked?: boolean;
}

/** With `--device`, a script can be checked at a desk, with nothing on the cable. */
async function preview(cli: Cli, target: string, text: string, checked: boolean): Promise<void> {
  const { device } = cli.flags;
  const lines = device
    ? readScript(await cli.api(consoleApi.catalog, { device }), text, checked).preview
    : await cli.api(scriptsApi.preview, { connection: await cli.connect(target, { logIn: false }), text, checked });
  const rowOf = ({ number, text, risk, mistake, consequence, caution, meaning }: ScriptLine) => [
    number,
    text,
    mistake ? 'mistake' : risk,
    mistake ?? consequence ?? (caution ? `Caution: ${caution}` : meaning),
  ];
  cli.show(lines, () => table(['Line', 'Command', 'Risk', 'Meaning'], lines.map(rowOf)));
  for (const { number, text, warning } of lines) if (warning) say(`Warning: Line ${number}, ${text}: ${warning}`);
  refuseMistakes(lines);
}

const command: CliCommand = (program, cli) => {
  program
    .command('run')
    .description('run a script of commands, stopping at the first error')
    .argument('<target>', TARGET_HELP)
    .argument('<file>', 'a text file with one command on each line')
    .option('--preview', 'shows what each line does, and sends none')
    .option('--unchecked', "sends a number that is outside the catalog's range")
    .action(async (target: string, path: string, options: Options) => {
      const text = await readTextFile(path, { maxBytes: MAX_TEXT_BYTES });
      const checked = !options.unchecked;
      if (options.preview) return preview(cli, target, text, checked);

      const connection = cli.console().connections.get(await cli.connect(target));
      const script = { name: basename(path), text, checked, confirmed: Boolean(cli.flags.yes) };
      const job = startScript(connection, {
        ...script,
        onExchange: (exchange) => printExchange(exchange, cli.flags.json),
        onKept: (kept) => (cli.flags.json || !process.stdout.isTTY) && printJson({ kept }),
      });
      const { outcome, message } = await cli.job(job);
      say(describeOutcome(outcome, message));
    });
};

export default command;
