import { connectionApi } from '#shared/api/connection';
import { consoleApi } from '#shared/api/console';
import type { ConnectionStatus } from '#shared/model/connection';
import { badInput, describeProblem, Fault } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { printJson, say } from '../output';

/** Follows the search to its end. A person at a terminal is told what is being tried. */
async function searched(cli: Cli, connection: string): Promise<ConnectionStatus> {
  for (let since = 0, said = ''; ; ) {
    const { changes, cursor } = await cli.api(consoleApi.watch, { since });
    const status = changes.connections?.find(({ id }) => id === connection);
    since = cursor;
    if (!status) continue;
    if (status.link.kind !== 'opening') return status;
    if (process.stderr.isTTY && status.link.step !== said) say(status.link.step);
    said = status.link.step;
  }
}

async function detect(cli: Cli, target: string): Promise<void> {
  const connection = await cli.api(connectionApi.open, { profile: cli.profile(target), watch: false, detect: true });
  const { link, detected, extension } = await cli.attend(searched(cli, connection));
  if ('problem' in link) throw new Fault(link.problem);
  if (!detected) throw badInput('There is nothing left to detect.', 'Leave out --device.');
  const { device, baud, model, problem } = detected;
  if (problem) {
    if (cli.flags.json) printJson({ device: null, baud: null, model: null, error: problem }, 2);
    say(describeProblem(problem));
    process.exitCode = 1;
    return;
  }
  const named = extension ? `${device} with ${extension}` : device;
  cli.show(
    { device, baud, model, ...(extension && { extension }) },
    () => `${named}${model ? ` (${model})` : ''}${baud ? ` at ${baud} baud` : ''}`,
  );
}

const command: CliCommand = (program, cli) => {
  program
    .command('detect')
    .description('find the baud rate and the device, and change nothing on it')
    .argument('<target>', TARGET_HELP)
    .action((target: string) => detect(cli, target));
};

export default command;
