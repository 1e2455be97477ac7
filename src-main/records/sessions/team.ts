// The file in which a team shares its profiles.
import { z } from 'zod';
import { badInput } from '#shared/problem';
import type { Profile } from '#shared/profile';
import type { SshConfig } from '../../links/ssh-config';
import { hopsTo, routeTo } from '../../links/ssh-route';
import { parseTarget } from '../../links/target';
import { spelledOut } from './openssh';
import { behindProxy, type Found, sessionNamed } from './session';

const VERSION = 1;
const fileSchema = z.object({
  version: z.int(),
  profiles: z.array(z.looseObject({ name: z.string().catch(''), target: z.string().catch('') })),
});

/** With nothing that belongs to one laptop: no id, key file or keychain, and no alias that only its owner has. */
export function writeTeamFile(profiles: readonly Profile[], config: SshConfig): string {
  const shared = profiles.map(({ id: _id, ssh, ...profile }) => {
    if (parseTarget(profile.target).kind !== 'ssh') return profile;
    const route = routeTo({ ...profile, ssh }, config);
    const unfollowed = hopsTo(route).find((hop) => hop.unfollowed)?.unfollowed;
    if (unfollowed)
      throw badInput(
        `"${profile.name}" cannot be shared. ${behindProxy(unfollowed).message}`,
        'Give it a jump host, or "none".',
      );
    const way = spelledOut(route);
    return { ...profile, ...way, ssh: { ...way.ssh, ...(ssh?.legacyAlgorithms && { legacyAlgorithms: true }) } };
  });
  return `${JSON.stringify({ version: VERSION, profiles: shared }, null, 2)}\n`;
}

export function readTeamFile(text: string, name: string): Found {
  let file: z.infer<typeof fileSchema>;
  try {
    file = fileSchema.parse(JSON.parse(text));
  } catch {
    throw badInput(`${name} is not a whole file of Craftport's profiles.`, 'Export it again.');
  }
  if (file.version > VERSION) throw badInput(`${name} was written by a newer Craftport.`, 'Update Craftport.');
  const sessions = file.profiles.map((profile, at) =>
    sessionNamed(profile.name || `Profile ${at + 1}`, () => ({ ...profile, id: undefined })),
  );
  return { sessions, notes: [] };
}
