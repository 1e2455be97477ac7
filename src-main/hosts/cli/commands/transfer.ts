import { Option } from 'commander';
import { connectionApi } from '#shared/api/connection';
import { type Protocol, protocolSchema, transferApi } from '#shared/api/transfer';
import type { Values } from '#shared/catalog/types';
import type { FileRef, JobResult } from '#shared/model/job';
import { badInput, fault } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { numberFrom, say, table } from '../output';

const ESCAPE_HELP = 'escape every control character, for a path that swallows some';
const START_HELP = 'type this line first, to start the other side';

const protocolOption = (): Option => new Option('--protocol <name>').choices(protocolSchema.options).default('zmodem');

interface TransferFlags {
  protocol: Protocol;
  start?: string;
  name?: string;
  size?: number;
  escape?: boolean;
  replace?: boolean;
  resume?: boolean;
}

/** Looked at before the port is opened. */
function fileAt(cli: Cli, path: string): FileRef {
  const file = cli.file(path);
  if (file.size === 0) throw badInput(`${path} is empty.`, 'Copy or download it again.');
  return file;
}

const report = (cli: Cli, { data, message = '' }: JobResult): void => cli.show(data, () => message);

/** Nothing is probed or logged in to: the other end is waiting for the transfer. */
const connectBare = (cli: Cli, target: string): Promise<string> => cli.connect(target, { device: 'terminal' });

async function send(cli: Cli, target: string, paths: string[], flags: TransferFlags): Promise<void> {
  const files = paths.map((path) => fileAt(cli, path));
  const existing = flags.resume ? 'resume' : flags.replace ? 'replace' : undefined;
  const connection = await connectBare(cli, target);
  const { protocol, start, escape: escapeControls } = flags;
  const job = await cli.api(transferApi.send, { connection, files, existing, protocol, start, escapeControls });
  report(cli, await cli.job(job));
}

async function receive(
  cli: Cli,
  target: string,
  folder: string,
  { escape: escapeControls, ...flags }: TransferFlags,
): Promise<void> {
  const connection = await connectBare(cli, target);
  report(cli, await cli.job(await cli.api(transferApi.receive, { connection, folder, escapeControls, ...flags })));
}

/** Runs one of the Firmware panel's actions, with the file as the answer to its question. */
async function firmware(cli: Cli, target: string, path: string, action: string, values: Values = {}): Promise<void> {
  const file = fileAt(cli, path);
  const connection = await cli.connect(target);
  // Whether there is a site to upgrade is known only from the device.
  if (values.nodes) await cli.api(connectionApi.survey, { connection, panels: ['firmware'] });
  const { changes } = await cli.api(connectionApi.site, { connection, since: 0, wait: false });
  if (!changes.actions?.some(({ id }) => id === action)) {
    throw values.nodes
      ? fault('unsupported', 'This device is not the master of a site.', 'Connect to the master, or leave out --nodes.')
      : fault('unsupported', 'Craftport cannot upgrade this kind of device.', 'Try "transfer send" for plain ZMODEM.');
  }
  const job = await cli.api(connectionApi.act, { connection, action, values });
  const ended = cli.job(job, ({ kind }) => (kind === 'file' ? file : undefined));
  await cli.showOutcome(ended.finally(() => saySiteUpgrade(cli, connection)));
}

/** Each unit's stage and outcome, however the job ended: after Ctrl+C too. */
async function saySiteUpgrade(cli: Cli, connection: string): Promise<void> {
  const { changes } = await cli.console().api(connectionApi.site, { connection, since: 0, wait: false });
  const { columns = [], rows = [] } = changes.tables?.find(({ panel }) => panel === 'firmware/site') ?? {};
  const cells = rows.map((row) => columns.map(({ id }) => row.cells[id]));
  if (rows.length > 0)
    say(
      table(
        columns.map(({ label }) => label),
        cells,
      ),
    );
}

async function validateAll(cli: Cli, target: string): Promise<void> {
  const connection = await cli.connect(target);
  await cli.api(connectionApi.survey, { connection, panels: ['firmware'] });
  const { changes } = await cli.api(connectionApi.site, { connection, since: 0, wait: false });
  const action = ['firmware.validateAll', 'firmware.validate'].find((one) =>
    changes.actions?.some(({ id }) => id === one),
  );
  if (!action) throw fault('unsupported', 'This kind of device has no firmware to validate.');
  const ended = cli.job(await cli.api(connectionApi.act, { connection, action }));
  await cli.showOutcome(ended.finally(() => saySiteUpgrade(cli, connection)));
}

const command: CliCommand = (program, cli) => {
  const transfers = program.command('transfer').description('send or receive files by ZMODEM, YMODEM or XMODEM');
  transfers
    .command('send')
    .description('send to a receiver that is already waiting')
    .argument('<target>', TARGET_HELP)
    .argument('<files...>')
    .addOption(protocolOption())
    .option('--start <line>', START_HELP)
    .option('--replace', 'ask the receiver to replace a file of the same name')
    .addOption(new Option('--resume', 'go on from what the receiver has').conflicts('replace'))
    .option('--escape', ESCAPE_HELP)
    .action((target: string, paths: string[], flags: TransferFlags) => send(cli, target, paths, flags));
  transfers
    .command('receive')
    .description('receive from a sender that is already waiting')
    .argument('<target>', TARGET_HELP)
    .argument('[folder]', 'where the files go', '.')
    .addOption(protocolOption())
    .option('--start <line>', START_HELP)
    .option('--name <name>', 'what to call a file that comes by XMODEM')
    .option('--size <bytes>', 'its length, to cut off XMODEM’s padding', numberFrom(1, 2 ** 31 - 1))
    .option('--replace', 'replace a file of the same name, in place of numbering the new one')
    .option('--escape', ESCAPE_HELP)
    .action((target: string, folder: string, flags: TransferFlags) => receive(cli, target, folder, flags));

  const upgrades = program.command('firmware').description('upload or install firmware and packages');
  upgrades
    .command('upload')
    .description('upload a file, and install nothing')
    .argument('<target>', TARGET_HELP)
    .argument('<file>')
    .action((target: string, path: string) => firmware(cli, target, path, 'firmware.upload'));
  upgrades
    .command('validate')
    .description('keep the new firmware for good, on a master also on all its nodes')
    .argument('<target>', TARGET_HELP)
    .action((target: string) => validateAll(cli, target));
  upgrades
    .command('install')
    .description('the whole upgrade: check, back up, upload, install and read back')
    .argument('<target>', TARGET_HELP)
    .argument('<file>')
    .option('--nodes <list>', 'upgrade these units of a site: 1-4,56FR,master, or nodes, or all')
    .option('--direct', 'with --nodes: upload to each node, in place of deploying from the master')
    .action((target: string, path: string, { nodes, direct }: { nodes?: string; direct?: boolean }) => {
      if (direct && !nodes) throw badInput('--direct needs --nodes.');
      if (nodes === undefined) return firmware(cli, target, path, 'firmware.upgrade');
      return firmware(cli, target, path, 'firmware.site', { nodes, route: direct ? 'direct' : 'deploy' });
    });
};

export default command;
