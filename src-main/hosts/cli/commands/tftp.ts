import { TFTP, type TftpEvent } from '#shared/api/tftp';
import { badInput } from '#shared/problem';
import { describeEvent, serveFolder } from '../../../procedures/tftp/job';
import { ServedFolder } from '../../../procedures/tftp/served-folder';
import type { Cli } from '../cli';
import type { CliCommand } from '../command';
import { numberFrom, print, printJson, say } from '../output';

interface TftpFlags {
  host: string;
  port: number;
  blockSize: number;
  windowSize: number;
  writable?: boolean;
  replace?: boolean;
}

async function serve(cli: Cli, path: string, flags: TftpFlags): Promise<void> {
  const { host, port, blockSize: blockBytes, windowSize: windowBlocks, writable = false, replace = false } = flags;
  if (replace && !writable) throw badInput('--replace needs --writable.');
  const folder = new ServedFolder(path, { writable, replace });
  const what = `${path} (${writable ? 'writable' : 'read-only'})`;
  const onEvent = (event: TftpEvent): void => (cli.flags.json ? printJson(event) : print(describeEvent(event)));
  const id = cli
    .console()
    .jobs.start({ title: 'TFTP server', critical: true }, (job) =>
      serveFolder(job, what, { folder, host, port, blockBytes, windowBlocks, onEvent }),
    );
  say((await cli.job(id)).message ?? '');
}

const command: CliCommand = (program, cli) => {
  const { port, minBlockBytes, maxBlockBytes, maxWindowBlocks } = TFTP;
  program
    .command('tftp')
    .description('serve files to a device by TFTP')
    .command('serve')
    .description('serve one folder until Ctrl+C, and print who took what')
    .argument('<folder>')
    .requiredOption('--host <address>', 'the address of this computer to serve on')
    .option('--port <number>', 'the port; 0 for any free one', numberFrom(0, 65_535), port)
    .option(
      '--block-size <bytes>',
      'the largest block to grant',
      numberFrom(minBlockBytes, maxBlockBytes),
      maxBlockBytes,
    )
    .option('--window-size <blocks>', 'the largest window to grant', numberFrom(1, maxWindowBlocks), maxWindowBlocks)
    .option('--writable', 'accept new files')
    .option('--replace', 'with --writable: let them replace files of the same name')
    .action((folder: string, flags: TftpFlags) => serve(cli, folder, flags));
};

export default command;
