import { consoleApi } from '#shared/api/console';
import type { CliCommand } from '../command';
import { table } from '../output';

const command: CliCommand = (program, cli) => {
  program
    .command('ports')
    .description('list the serial ports')
    .action(async () => {
      const ports = await cli.api(consoleApi.ports, {});
      const rows = ports.map(({ path, description }) => [path, description]);
      cli.show(ports, () =>
        rows.length > 0 ? table(['Port', 'Adapter'], rows) : 'No serial ports. Plug the adapter in, or try sim:axell.',
      );
    });
};

export default command;
