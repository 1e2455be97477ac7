import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { remoteFilesApi } from '#shared/api/remote-files';
import { badInput } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';

const NAME_HELP = 'its whole path, such as telecom/pb.vcf, telecom/cal.vcs, telecom/devinfo.txt or telecom/rtc.txt';

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function checkName(name: string): void {
  if (name.trim() === '') throw badInput('The name of the object is empty.', 'Give one, such as telecom/pb.vcf.');
}

async function get(cli: Cli, target: string, name: string, path: string): Promise<void> {
  checkName(name);
  if (isFolder(path)) throw badInput(`${path} is a folder.`, 'Name a file in it.');
  if (!isFolder(dirname(path))) throw badInput(`There is no folder ${dirname(path)}.`, 'Create it, or name another.');
  const connection = await cli.connect(target);
  const {
    files = [],
    data,
    message = '',
  } = await cli.job(await cli.api(remoteFilesApi.get, { connection, path: name }));
  for (const file of files) await cli.save(file, path);
  cli.show(data, () => message);
}

async function put(cli: Cli, target: string, path: string, name: string | undefined): Promise<void> {
  const file = cli.file(path);
  checkName(name ?? file.name);
  if (file.size === 0) throw badInput(`${path} is empty.`, 'Copy or download it again.');
  const connection = await cli.connect(target);
  await cli.showOutcome(cli.job(await cli.api(remoteFilesApi.put, { connection, path: name ?? file.name, file })));
}

const command: CliCommand = (program, cli) => {
  const objects = program.command('objects').description("fetch or send a phone's OBEX objects");
  objects
    .command('get')
    .description('save an object as a file')
    .argument('<target>', TARGET_HELP)
    .argument('<name>', NAME_HELP)
    .argument('<file>')
    .action((target: string, name: string, path: string) => get(cli, target, name, path));
  objects
    .command('put')
    .description('send a file to the inbox, or as a named object')
    .argument('<target>', TARGET_HELP)
    .argument('<file>')
    .argument('[name]', `${NAME_HELP}; without one, the name of the file`)
    .action((target: string, path: string, name?: string) => put(cli, target, path, name));
};

export default command;
