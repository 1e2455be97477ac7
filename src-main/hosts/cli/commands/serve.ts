import { fileURLToPath } from 'node:url';
import { surviveBugs } from '../../survive';
import type { CliCommand } from '../command';
import { numberFrom, say } from '../output';

const command: CliCommand = (program, cli) => {
  program
    .command('serve')
    .description("open the window in this computer's browser")
    .option('--port <number>', 'the port to listen on; any free one if absent', numberFrom(0, 65535), 0)
    .option('--no-open', 'only prints the address')
    .action(async ({ port, open }: { port: number; open: boolean }) => {
      const { serveBrowser } = await import('../../browser/server');
      const folder = fileURLToPath(new URL(/* @vite-ignore */ '../renderer', import.meta.url));
      const { address, close } = await serveBrowser(cli.console('browser'), folder, port);
      surviveBugs(cli.console().log);
      cli.show({ address }, () => address);
      say('Craftport is running at the address above. Press Ctrl+C to stop it.');
      if (open)
        await import('open').then((module) => module.default(address)).catch(() => say('Open it in a browser.'));
      await cli.untilInterrupted();
      close();
    });
};

export default command;
