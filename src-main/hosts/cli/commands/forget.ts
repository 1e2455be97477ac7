import { sshApi } from '#shared/api/ssh';
import type { CliCommand } from '../command';

const command: CliCommand = (program, cli) => {
  program
    .command('forget')
    .description("forget an SSH host's key, and the passwords remembered for it")
    .argument('<target>', 'ssh://host or ssh://host:port')
    .action(async (target: string) => {
      const forgotten = await cli.api(sshApi.forget, { target, jump: cli.flags.jump });
      cli.show({ forgotten }, () => (forgotten ? `Forgot ${target}.` : `Nothing was remembered of ${target}.`));
    });
};

export default command;
