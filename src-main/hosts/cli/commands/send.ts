import { connectionApi } from '#shared/api/connection';
import { terminalApi } from '#shared/api/terminal';
import { cautionOf } from '#shared/catalog/cautions';
import { matchAll, repeatsLastLine } from '#shared/catalog/lines';
import { redactForOutput, redactLine } from '#shared/catalog/secrets';
import type { Catalog } from '#shared/catalog/types';
import type { SentLine } from '#shared/model/outcome';
import { describeProblem, Fault, problemOf } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { exitCodeOf, printExchange, say } from '../output';
import { askToConfirm, heedCaution } from '../prompts';

interface Options {
  unchecked?: boolean;
  payload?: string;
  readBack: boolean;
}

async function sendOne(
  cli: Cli,
  connection: string,
  catalog: Catalog,
  line: string,
  { unchecked, payload, readBack, adminPassword }: Options & { adminPassword: string | undefined },
): Promise<SentLine> {
  const request = { connection, line, payload, adminPassword, readBack, asTyped: true, checked: !unchecked };
  const caution = cautionOf(catalog, line);
  // A disruptive line has a question of its own to come.
  const askedLater = matchAll(catalog, line).some(({ form }) => form.risk === 'disruptive');
  if (caution) await heedCaution(`${redactLine(catalog, line)}: ${caution}`, cli.flags.yes || askedLater);
  try {
    return await cli.api(connectionApi.send, { ...request, confirmed: cli.flags.yes }).catch(async (error: unknown) => {
      if (problemOf(error).kind !== 'unconfirmed') throw error;
      return cli.api(connectionApi.send, {
        ...request,
        confirmed: await askToConfirm(problemOf(error).message, false),
      });
    });
  } catch (error) {
    if (!(error instanceof Fault) || error.problem.kind === 'cancelled') throw error;
    const { problem } = error;
    const nothing = { lines: [], data: null, unsolicited: [], origin: 'job' as const, at: Date.now(), durationMs: 0 };
    const next =
      problem.kind === 'out-of-range'
        ? 'It was not sent. Add --unchecked if this device takes more than its manual says.'
        : problem.next;
    return { command: line, ok: false, error: { ...problem, next }, ...nothing };
  }
}

const command: CliCommand = (program, cli) => {
  program
    .command('send')
    .description('send commands in order, going on after a failure')
    .argument('<target>', TARGET_HELP)
    .argument('<command...>', 'each in quotes')
    .option('--payload <text>', 'what to send when a command prompts for a body')
    .option('--unchecked', "sends a number that is outside the catalog's range")
    .option('--no-read-back', 'sends these commands alone, so that a write stays unverified')
    .action(async (target: string, lines: string[], options: Options) => {
      const connection = await cli.connect(target);
      const catalog = await cli.api(terminalApi.catalog, { connection });
      let adminPassword = process.env.CRAFTPORT_ADMIN_PASSWORD;
      for (const [at, line] of lines.entries()) {
        const readBack = options.readBack && !repeatsLastLine(lines[at + 1]);
        const exchange = await sendOne(cli, connection, catalog, line, { ...options, readBack, adminPassword });
        const shown = { ...exchange, ...redactForOutput(catalog, { ...exchange, command: line }) };
        printExchange(shown, cli.flags.json);
        if (!shown.error) continue;
        // A second try could lock the account. A line that is itself the way in is asked again, and broken off.
        const askedAgain =
          shown.error.kind === 'needs-answer' && matchAll(catalog, line).some(({ form }) => form.elevates);
        if (askedAgain || shown.error.kind === 'password-refused') adminPassword = undefined;
        say(describeProblem(shown.error));
        process.exitCode = Math.max(Number(process.exitCode ?? 0), exitCodeOf(shown.error));
      }
    });
};

export default command;
