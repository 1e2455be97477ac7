import { connectionApi } from '#shared/api/connection';
import { outcomeIn } from '#shared/model/outcome';
import { DEFAULT_REPLY_WAIT_S, MAX_REPLY_WAIT_S, SEND_COMMAND, type SmsReply } from '#shared/model/sms-control';
import { describeProblem, problemOf } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { exchangeJson, exitCodeOf, numberFrom, print, printJson, say } from '../output';

interface Options {
  id?: string;
  wait: number;
}

/** Unlike `send`, it stops at a failure: each further message would cost, and most likely fail too. */
async function sendAll(
  cli: Cli,
  target: string,
  to: string,
  lines: string[],
  { id = '', wait }: Options,
): Promise<void> {
  const connection = await cli.connect(target);
  await cli.api(connectionApi.survey, { connection, panels: id ? [] : ['messages'] });
  const asJson = cli.flags.json || !process.stdout.isTTY;
  for (const line of lines) {
    const values = { to: to.replace(/[ ()-]/g, ''), repeaterId: id, line, waitS: String(wait) };
    const nothing = { command: line, lines: [], data: null, unsolicited: [], error: null };
    try {
      const job = await cli.api(connectionApi.act, { connection, action: SEND_COMMAND, values });
      const { data, outcome, message = '' } = await cli.job(job);
      if (asJson) printJson(exchangeJson({ ...nothing, ...(data as SmsReply), ok: true, outcome }));
      else print(message);
    } catch (error) {
      const problem = problemOf(error);
      // What was refused before it was sent may hold a secret, and is not repeated.
      if (exitCodeOf(problem) === 2) throw error;
      if (asJson) printJson(exchangeJson({ ...nothing, ok: false, error: problem, outcome: outcomeIn(error) }));
      say(describeProblem(problem));
      process.exitCode = 1;
      return;
    }
  }
}

const command: CliCommand = (program, cli) => {
  program
    .command('sms')
    .description('send commands to an Axell repeater by SMS, one to a message, and print its decoded replies')
    .argument('<target>', `the modem or phone: ${TARGET_HELP}`)
    .argument('<number>', "the repeater's phone number")
    .argument('<command...>', 'each in quotes; "ACT ACK 17" acknowledges alarm 17')
    .option('--id <repeater>', 'its repeater ID, unless the modem holds a message from it that has been read')
    .option('--wait <seconds>', 'for each reply', numberFrom(1, MAX_REPLY_WAIT_S), DEFAULT_REPLY_WAIT_S)
    .action((target: string, to: string, lines: string[], options: Options) =>
      sendAll(cli, target, to, lines, options),
    );
};

export default command;
