import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type BackupSummary, type Restored, settingsApi } from '#shared/api/settings';
import type { FileRef } from '#shared/model/job';
import { type Comparison, describePlan, type Plan } from '#shared/model/settings';
import { badInput } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { say, table } from '../output';
import { attended } from '../prompts';

interface Options {
  node?: string;
  nodes?: boolean;
  identity?: boolean;
  otherModel?: boolean;
  dryRun?: boolean;
}

/** Found out before the device is read, which may take minutes. */
function requireWritable(path: string): void {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    accessSync(stats ? path : dirname(path), constants.W_OK);
    if (!stats?.isDirectory()) return;
  } catch {
    throw badInput(`${path} cannot be written.`, 'Check that its folder exists, and its permissions.');
  }
  throw badInput(`${path} is a folder.`, 'Name a file in it.');
}

async function backUp(cli: Cli, target: string, path: string, { node, nodes }: Options): Promise<void> {
  if (node && nodes) throw badInput('--node and --nodes cannot be used together.');
  requireWritable(path);
  const connection = await cli.connect(target);
  const id = await cli.api(settingsApi.backUp, { connection, node, withNodes: nodes });
  const { message, files = [], data } = await cli.job(id);
  for (const file of files) await cli.save(file, path);
  cli.show({ file: path, ...(data as BackupSummary) }, () => `${message} Saved as ${path}.`);
}

/** A file that will not do is refused before the port is opened. */
async function connectFor(cli: Cli, target: string, path: string): Promise<{ connection: string; backup: FileRef }> {
  const backup = cli.file(path);
  await cli.api(settingsApi.inspect, { backup });
  return { connection: await cli.connect(target), backup };
}

function isBackupFile(target: string): boolean {
  try {
    return !/^(\\\\\.\\)?COM\d+$/i.test(target) && statSync(target).isFile();
  } catch {
    return false;
  }
}

async function compare(cli: Cli, target: string, path: string, node: string | undefined): Promise<Comparison> {
  if (isBackupFile(target))
    return cli.api(settingsApi.compareBackups, { before: cli.file(path), after: cli.file(target) });
  const id = await cli.api(settingsApi.compare, { ...(await connectFor(cli, target, path)), node });
  return (await cli.job(id)).data as Comparison;
}

async function diff(cli: Cli, target: string, path: string, { node }: Options): Promise<void> {
  const { before, after, differences, warnings } = await compare(cli, target, path, node);
  for (const warning of warnings) say(warning);
  const rows = differences.flatMap(({ unit, label, fields }) =>
    fields.map((field) => [unit, label, field.label, field.before, field.after]),
  );
  cli.show(differences, () =>
    rows.length > 0 ? table(['Unit', 'Setting', 'Value', `In ${before}`, `In ${after}`], rows) : 'No differences.',
  );
}

async function restore(cli: Cli, target: string, path: string, options: Options): Promise<void> {
  const { node, identity, otherModel, dryRun } = options;
  const input = { ...(await connectFor(cli, target, path)), node, identity, otherModel };
  if (dryRun) {
    const { message = '', data } = await cli.job(await cli.api(settingsApi.planRestore, input));
    const { changes, omitted, warnings } = data as Plan;
    return cli.show({ changes, omitted, warnings }, () => [...describePlan(data as Plan), message].join('\n'));
  }
  const id = await cli.api(settingsApi.restore, { ...input, alwaysAsk: attended() });
  const restoring = cli.job(id).then(({ outcome, message, data }) => {
    const { changes, omitted, warnings, backup } = data as Restored;
    const before = backup ? ` The settings from before are in ${backup}.` : '';
    return { outcome, message: `${message}${before}`, data: { changes, omitted, warnings, backup } };
  });
  await cli.showOutcome(restoring);
}

const command: CliCommand = (program, cli) => {
  const config = program.command('config').description('back up, compare and restore settings');
  const add = (name: string, summary: string, run: typeof backUp, targetHelp = TARGET_HELP): typeof config =>
    config
      .command(name)
      .description(summary)
      .argument('<target>', targetHelp)
      .argument('<file>', 'the backup')
      .option('--node <serial>', 'this node, in place of the device on the cable')
      .action((target: string, path: string, options: Options) => run(cli, target, path, options));

  add('backup', 'save every setting to a file', backUp).option('--nodes', 'the master and all of its nodes');
  add('diff', 'compare a backup with the device, or with another backup', diff, `${TARGET_HELP}; or another backup`);
  add('restore', 'write what differs from a backup, and read it back', restore)
    .option('--identity', 'also restore the tag, the network addresses and calibration')
    .option('--other-model', 'take a backup of another model, as far as it fits')
    .option('--dry-run', 'show the plan, and write nothing');
};

export default command;
