import { Option } from 'commander';
import { terminalApi } from '#shared/api/terminal';
import { describeProblem } from '#shared/problem';
import { type TerminalSettings, terminalSettingsSchema } from '#shared/profile';
import { terminalSettingsOf } from '#shared/terminal';
import { startTextLog } from '../../../console/terminal/logging';
import { parseTarget } from '../../../links/target';
import { type CliCommand, TARGET_HELP } from '../command';
import { numberFrom, say } from '../output';
import { ShellTerminal } from '../shell-terminal';

const { enter, backspace, encoding, pacing } = terminalSettingsSchema.shape;

const command: CliCommand = (program, cli) => {
  program
    .command('terminal')
    .description('a plain terminal in this shell; Ctrl+] then q leaves it')
    .argument('<target>', TARGET_HELP)
    .addOption(new Option('--enter <code>', 'what Enter sends').choices(enter.options))
    .addOption(new Option('--backspace <code>', 'what Backspace sends').choices(backspace.options))
    .addOption(new Option('--encoding <name>', "the device's encoding").choices(encoding.options))
    .addOption(
      new Option('--pacing <kind>', 'what a paste waits for; given, it paces piped input too').choices(pacing.options),
    )
    .option('--pacing-ms <ms>', 'the pause after each line or character', numberFrom(0, 60_000))
    .option('--local-echo', 'shows what you type, for a device that does not')
    .option('--timestamps', 'puts the time before each line')
    .option('--log <file>', 'adds what is shown to a text file, with secrets masked')
    .action(async (target: string, { log: path, ...settings }: Partial<TerminalSettings> & { log?: string }) => {
      // Nothing is detected, so nothing is sent but what the person types.
      const device = cli.flags.device ?? (parseTarget(target).kind === 'sim' ? undefined : 'terminal');
      const id = await cli.connect(target, { device, logIn: false });
      const connection = cli.console().connections.get(id);
      await cli.api(terminalApi.configure, { connection: id, settings });
      const log = path === undefined ? undefined : await startTextLog(connection, path);
      void log?.ended.then((failure) => failure && say(`\n[${describeProblem(failure.problem)}]`));
      try {
        await new ShellTerminal(cli, connection, terminalSettingsOf(connection.profile), 'pacing' in settings).run();
      } finally {
        await log?.close();
      }
    });
};

export default command;
