// Tells whose sessions a file holds by its content, and knows where each program keeps them.
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { MAX_SESSIONS, type SessionFile } from '#shared/api/sessions';
import { badInput, describeProblem, problemOf } from '#shared/problem';
import type { Profile } from '#shared/profile';
import { type LocalAccount, readSshFile, SshConfig } from '../../links/ssh-config';
import { identityOf } from '../profiles';
import { readTextFile } from '../text-file';
import { readOpenSsh } from './openssh';
import { readPuttyFiles, readPuttyRegistry } from './putty';
import type { Found } from './session';
import { readTeamFile } from './team';
import { readTeraTermMacro, readTeraTermSetup } from './tera-term';

const MAX_NOTES = 10;

type FoundIn = Found & Pick<SessionFile, 'name' | 'program'>;

export function readSessions(text: string, name: string, account: LocalAccount): FoundIn {
  const from = (program: FoundIn['program'], found: Found): FoundIn => withinLimit({ name, program, ...found });
  if (/^\s*\{/.test(text)) return from('Craftport', readTeamFile(text, name));
  if (/^[ \t]*\[HK(?:EY|CU)/m.test(text)) return from('PuTTY', readPuttyRegistry(text));
  if (/^[ \t]*\[(?:Tera Term|Hosts)\]/im.test(text)) return from('Tera Term', readTeraTermSetup(text));
  if (/^[ \t]*connect[ \t]/im.test(text))
    return from('Tera Term', readTeraTermMacro(text, basename(name).replace(/\.ttl$/i, '')));
  if (/^[ \t]*(?:Host|Include)[ \t=]/im.test(text)) {
    // A file that was chosen comes without its folder, so this laptop's own is known by its text.
    const own = text === readSshFile(join(account.home, '.ssh', 'config'));
    return from('OpenSSH', openSsh(new SshConfig(text, account, own), own));
  }
  if (/^[ \t]*(?:HostName|SerialLine)=/m.test(text)) return from('PuTTY', readPuttyFiles([[basename(name), text]]));
  throw badInput(
    `${name} holds no sessions that Craftport can read.`,
    "Choose PuTTY's registry export or session file, TERATERM.INI, a Tera Term macro, an SSH config, or a team's export.",
  );
}

export function markSaved(found: FoundIn, profiles: readonly Profile[]): SessionFile {
  const saved = new Set(profiles.map(identityOf));
  const listed = new Set<string>();
  const sessions = found.sessions.map((session) => {
    const identity = session.profile && identityOf(session.profile);
    if (!identity) return { ...session, saved: false };
    if (listed.has(identity)) return { ...session, profile: null, notes: ['It is listed twice.'], saved: false };
    listed.add(identity);
    return { ...session, saved: saved.has(identity) };
  });
  return { ...found, sessions };
}

/** A folder with a file for each session, as ~/.putty/sessions is. */
export async function readPuttyFolder(folder: string): Promise<FoundIn> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter((entry) => !entry.isDirectory());
  if (entries.length > MAX_SESSIONS) throw tooMany(folder);
  const files: [string, string][] = [];
  // One that cannot be read is listed, as a session that names no host.
  for (const { name } of entries) files.push([name, await readTextFile(join(folder, name)).catch(() => '')]);
  return { name: folder, program: 'PuTTY', ...readPuttyFiles(files) };
}

/** A place that cannot be read is listed with the reason, and does not hide the others. */
export async function findSessions(account: LocalAccount): Promise<FoundIn[]> {
  const { home, env } = account;
  const found: FoundIn[] = [];
  const look = async (program: FoundIn['program'], name: string, read: (path: string) => Found | Promise<Found>) => {
    if (!existsSync(name)) return;
    try {
      found.push(withinLimit({ ...(await read(name)), name, program }));
    } catch (error) {
      found.push({ name, program, sessions: [], notes: [describeProblem(problemOf(error))] });
    }
  };
  await look('OpenSSH', join(home, '.ssh', 'config'), () => openSsh(SshConfig.of(account), true));
  for (const folder of [join(home, '.putty'), join(env.XDG_CONFIG_HOME ?? join(home, '.config'), 'putty')]) {
    await look('PuTTY', join(folder, 'sessions'), readPuttyFolder);
  }
  const teraTerm = [
    env.APPDATA && join(env.APPDATA, 'teraterm5'),
    env['ProgramFiles(x86)'] && join(env['ProgramFiles(x86)'], 'teraterm'),
  ];
  for (const folder of teraTerm) {
    if (folder)
      await look('Tera Term', join(folder, 'TERATERM.INI'), async (path) =>
        readTeraTermSetup(await readTextFile(path)),
      );
  }
  return found;
}

/** Each host is looked up in the whole file, so too many are refused first. */
function openSsh(config: SshConfig, own: boolean): Found {
  if (config.aliases.length > MAX_SESSIONS) throw tooMany('The SSH configuration');
  return readOpenSsh(config, own);
}

function withinLimit(found: FoundIn): FoundIn {
  if (found.sessions.length > MAX_SESSIONS) throw tooMany(found.name);
  const { notes } = found;
  return {
    ...found,
    notes: notes.length > MAX_NOTES ? [...notes.slice(0, MAX_NOTES), `And ${notes.length - MAX_NOTES} more.`] : notes,
  };
}

const tooMany = (name: string): Error => badInput(`${name} holds more than ${MAX_SESSIONS} sessions.`, 'Split it.');
