import { connectionApi } from '#shared/api/connection';
import type { Exchange } from '#shared/exchange';
import { describeProblem, Fault, problemOf } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { exitCodeOf, printExchange, say } from '../output';
import { askToConfirm } from '../prompts';

interface Options {
  unchecked?: boolean;
  payload?: string;
}

async function sendOne(cli: Cli, connection: string, line: string, { unchecked, payload }: Options): Promise<Exchange> {
  const adminPassword = process.env.CRAFTPORT_ADMIN_PASSWORD;
  const request = { connection, line, payload, adminPassword, asTyped: true, checked: !unchecked };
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
    .action(async (target: string, lines: string[], options: Options) => {
      const connection = await cli.connect(target);
      for (const line of lines) {
        const exchange = await sendOne(cli, connection, line, options);
        printExchange({ ...exchange, command: line }, cli.flags.json);
        if (!exchange.error) continue;
        say(describeProblem(exchange.error));
        process.exitCode = Math.max(Number(process.exitCode ?? 0), exitCodeOf(exchange.error));
      }
    });
};

export default command;
