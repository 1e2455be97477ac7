import { statSync } from 'node:fs';
import { profilesApi } from '#shared/api/console';
import { asImported, MAX_SESSIONS_BYTES, type SessionFile, sessionsApi } from '#shared/api/sessions';
import { counted } from '#shared/format';
import { badInput } from '#shared/problem';
import { findProfiles } from '#shared/profile';
import { writeSafely } from '../../../disk';
import { localAccount } from '../../../links/ssh-config';
import { markSaved, readPuttyFolder, readSessions } from '../../../records/sessions/read';
import { readTextFile } from '../../../records/text-file';
import type { Cli } from '../cli';
import type { CliCommand } from '../command';
import { table } from '../output';

async function readPath(cli: Cli, path: string): Promise<SessionFile> {
  const found = statSync(path, { throwIfNoEntry: false })?.isDirectory()
    ? await readPuttyFolder(path)
    : readSessions(await readTextFile(path, { maxBytes: MAX_SESSIONS_BYTES }), path, localAccount());
  return markSaved(found, await cli.api(profilesApi.list, {}));
}

function describe({ name, program, sessions, notes }: SessionFile): string {
  const rows = sessions.map(({ name, profile, notes, saved }) => [
    name,
    profile?.target ?? 'not imported',
    saved ? 'Already saved.' : notes.join(' '),
  ]);
  return [`${program}: ${name}`, table(['Name', 'Target', 'Notes'], rows), ...notes, ''].join('\n');
}

const command: CliCommand = (program, cli) => {
  const profiles = program.command('profiles').description("the window's saved connections");
  profiles
    .command('list')
    .argument('[words...]', 'lists only those that hold them all')
    .action(async (words: string[]) => {
      const found = findProfiles(await cli.api(profilesApi.list, {}), words.join(' '));
      cli.show(found, () =>
        table(
          ['Group', 'Name', 'Target'],
          found.map(({ group, name, target }) => [group, name, target]),
        ),
      );
    });
  profiles
    .command('import')
    .description("brings in the sessions of PuTTY, Tera Term or OpenSSH, or a team's export")
    .argument('[paths...]', "files, or PuTTY's folder; with none, their usual places on this laptop")
    .option('--preview', 'shows what would be imported, and saves nothing')
    .option('--group <name>', 'for those that have none')
    .action(async (paths: string[], { preview, group }: { preview?: boolean; group?: string }) => {
      const files = await (paths.length > 0
        ? Promise.all(paths.map((path) => readPath(cli, path)))
        : cli.api(sessionsApi.find, {}));
      const sessions = files.flatMap((file) => file.sessions);
      if (sessions.length === 0) {
        throw badInput(
          ['No session was found.', ...files.flatMap(({ notes }) => notes)].join(' '),
          'Name a file that holds some.',
        );
      }
      const device = cli.flags.device ?? 'terminal';
      const wanted = files.flatMap((file) =>
        file.sessions.flatMap(({ profile }) => (profile ? asImported(profile, file, { group, device }) : [])),
      );
      const imported = preview ? 0 : (await cli.api(sessionsApi.add, { profiles: wanted })).length;
      const ending = preview ? 'Nothing was saved.' : `Imported ${imported} of ${counted(sessions.length, 'session')}.`;
      cli.show({ imported, files }, () => [...files.map(describe), ending].join('\n'));
    });
  profiles
    .command('export')
    .description('writes profiles for a team, with no passwords or key files')
    .argument('<file>')
    .argument('[words...]', 'exports only those that hold them all')
    .action(async (path: string, words: string[]) => {
      const ids = findProfiles(await cli.api(profilesApi.list, {}), words.join(' ')).flatMap(({ id }) => id ?? []);
      if (ids.length === 0) throw badInput('There is no such profile.', 'See "craftport profiles list".');
      await writeSafely(path, await cli.api(sessionsApi.export, { ids }));
      cli.show({ exported: ids.length }, () => `Wrote ${counted(ids.length, 'profile')} to ${path}.`);
    });
};

export default command;
