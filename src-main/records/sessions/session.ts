// What the readers of every program's sessions share.
import type { ImportedSession } from '#shared/api/sessions';
import { badInput, describeProblem, Fault } from '#shared/problem';
import { type Profile, profileSchema } from '#shared/profile';
import { checkProfile } from '../profiles';

export interface Found {
  sessions: ImportedSession[];
  notes: string[];
}

/** `convert` adds to the notes what it leaves behind, and throws for a session that cannot come along at all. */
export function sessionNamed(fullName: string, convert: (notes: string[]) => unknown): ImportedSession {
  const name = fullName.replace(/\p{Cc}/gu, ' ').slice(0, 100);
  const notes: string[] = [];
  try {
    // By way of JSON, which drops the keys that are there but undefined.
    const { data, error } = profileSchema.safeParse(JSON.parse(JSON.stringify(convert(notes))));
    if (!data) throw badInput(`Its ${error.issues[0]?.path.at(-1)?.toString() ?? 'entry'} setting is not usable.`);
    checkProfile(data);
    return { name, profile: { ...data, name }, notes };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { name, profile: null, notes: [describeProblem(error.problem)] };
  }
}

const USUAL_PORTS: Record<string, string> = { ssh: '22', telnet: '23' };

export function addressOf(scheme: string, { user, host, port }: Place): string {
  const place = host.includes(':') ? `[${host}]` : host;
  const suffix = port && port !== USUAL_PORTS[scheme] ? `:${port}` : '';
  return `${scheme}://${user && scheme === 'ssh' ? `${user}@` : ''}${place}${suffix}`;
}

export interface Place {
  user?: string | undefined;
  host: string;
  port?: string | undefined;
}

/** `user@host:port` as people type it into a host field, with or without brackets around an IPv6 address. */
export function placeOf(written: string): Place & { hadPassword: boolean } {
  const at = written.lastIndexOf('@');
  const [user, password] = written.slice(0, Math.max(0, at)).trim().split(':');
  const rest = written.slice(at + 1).trim();
  const [, bracketed, plain, port] = /^(?:\[(.*)\]|([^:]*))(?::(\d+))?$/.exec(rest) ?? [];
  return { user: user || undefined, host: bracketed ?? plain ?? rest, port, hadPassword: password !== undefined };
}

export const PASSWORD_LEFT = 'Its password is left behind: you will be asked.';

/** PuTTY's own key format is for its agent to read. */
export function keyFileOf(path: string | undefined, notes: string[]): string | undefined {
  if (!path || !/\.ppk$/i.test(path)) return path || undefined;
  notes.push(`The key ${path} is in PuTTY's format: load it into Pageant, or export it for OpenSSH with PuTTYgen.`);
  return undefined;
}

export function encodingOf(name: string | undefined, notes: string[]): NonNullable<Profile['terminal']>['encoding'] {
  if (!name || /^UTF-?8/i.test(name)) return undefined;
  if (/8859-1(?!\d)/.test(name)) return 'latin1';
  if (/437/.test(name)) return 'cp437';
  notes.push(`The encoding ${name} becomes UTF-8.`);
  return undefined;
}

/** Going straight there instead could reach another unit with the same address. */
export const behindProxy = (what: string): Fault =>
  badInput(`It is reached through ${what}.`, 'Set it up by hand, with a jump host.');

export const NO_DSR_FLOW = 'DSR/DTR flow control becomes none.';
