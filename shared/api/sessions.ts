import { z } from 'zod';
import { type Profile, profileSchema } from '../profile';
import { bytesSchema, method } from './contract';

export const MAX_SESSIONS = 2000;
export const MAX_SESSIONS_BYTES = 16 * 1024 * 1024;

/** One saved session of another program, as it would be here. */
export interface ImportedSession {
  name: string;
  /** Null where it cannot be carried over at all. */
  profile: Profile | null;
  /** What is left behind, or was assumed. Never a password's value. */
  notes: string[];
}

export interface SessionFile {
  name: string;
  program: 'PuTTY' | 'Tera Term' | 'OpenSSH' | 'Craftport';
  sessions: (ImportedSession & { saved: boolean })[];
  /** About the file as a whole. */
  notes: string[];
}

/** Bringing other programs' sessions in, and handing profiles to a team. Only `add` changes anything. */
export const sessionsApi = {
  read: method('sessions.read', { name: z.string().max(1000), bytes: bytesSchema }).returns<SessionFile>(),
  /** What the other programs keep in their usual places on this laptop. */
  find: method('sessions.find', {}).returns<SessionFile[]>(),
  /** Saves those that are not saved yet, and answers with them. */
  add: method('sessions.add', { profiles: z.array(profileSchema).max(MAX_SESSIONS) }).returns<Profile[]>(),
  /** The text of a file for the team. */
  export: method('sessions.export', { ids: z.array(z.string()) }).returns<string>(),
};

/** Another program knows no family, so the person's choice stands in. A team's file says it for itself. */
export function asImported(
  profile: Profile,
  { program }: SessionFile,
  { group, device }: Pick<Profile, 'group' | 'device'>,
): Profile {
  return { ...profile, group: profile.group || group || undefined, ...(program !== 'Craftport' && { device }) };
}
