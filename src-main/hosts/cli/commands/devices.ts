import { deviceFilesApi as api } from '#shared/api/device-files';
import { counted } from '#shared/format';
import { type CheckedFile, describeMistakes, type ListedDevice } from '#shared/model/device-file';
import type { CliCommand } from '../command';
import { say, table } from '../output';

function noteOn({ extends: family, unconfirmed, mistakes }: ListedDevice): string {
  if (mistakes.length > 0) return `not used: ${counted(mistakes.length, 'mistake')}`;
  return [family && `extends ${family}`, unconfirmed && 'unconfirmed'].filter(Boolean).join(', ');
}

function replayed({ transcripts, untested }: CheckedFile): string {
  const gaps = untested.length > 0 ? ` No transcript gives the values of: ${untested.join('; ')}.` : '';
  return `${counted(transcripts, 'transcript')} replayed.${gaps}`;
}

const command: CliCommand = (program, cli) => {
  const devices = program.command('devices').description('list, check, add and remove device files');
  devices
    .command('list')
    .description('list every device, built in or your own')
    .action(async () => {
      const all = await cli.api(api.list, {});
      const rows = all.map((each) => [
        each.name,
        each.label,
        each.origin === 'own' ? each.path : 'built in',
        noteOn(each),
      ]);
      cli.show(all, () => table(['Name', 'Device', 'File', 'Note'], rows));
      for (const { path, mistakes } of all) if (path && mistakes.length > 0) say(describeMistakes(path, mistakes));
    });
  devices
    .command('check')
    .description("replay a file's transcripts, and name each mistake's line")
    .argument('<file>')
    .action(async (path: string) => {
      const checked = await cli.api(api.check, { file: cli.file(path) });
      const ok = checked.mistakes.length === 0;
      if (ok || cli.flags.json) cli.show({ ok, ...checked }, () => `${path} has no mistake. ${replayed(checked)}`);
      if (ok) return;
      say(describeMistakes(path, checked.mistakes));
      process.exitCode = 2;
    });
  devices
    .command('add')
    .description('check a file, and copy it into the data folder')
    .argument('<file>')
    .action(async (path: string) => {
      const added = await cli.api(api.add, { file: cli.file(path) });
      cli.show(added, () => `${added.replaced ? 'Replaced' : 'Added'} ${added.name}. ${replayed(added)}`);
    });
  devices
    .command('remove')
    .description('delete one of your own files from the data folder')
    .argument('<name>')
    .action(async (name: string) => {
      await cli.api(api.remove, { name });
      cli.show({ name }, () => `Removed ${name}.`);
    });
  devices
    .command('show')
    .description("print a device's file, to learn from or to start a copy")
    .argument('<name>')
    .action(async (name: string) => {
      const text = await cli.api(api.read, { name });
      cli.show({ name, text }, () => text.trimEnd());
    });
};

export default command;
