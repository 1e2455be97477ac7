import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { digitsToDial, type Profile, profileSchema } from '#shared/profile';
import { jumpAddresses } from '../links/ssh-route';
import { parseTarget } from '../links/target';
import { StoredFile } from './stored-file';

const schema = z.object({ profiles: z.array(profileSchema) });

/** An address with a password in it is refused here, before it can be stored. */
export function checkProfile({ target, ssh, dial }: Profile): void {
  parseTarget(target);
  if (dial !== undefined) digitsToDial(dial);
  if (ssh?.jump) jumpAddresses(ssh.jump);
}

/** Equal for two profiles that an import takes for the same. */
export const identityOf = ({ name, target, line, ssh, dial }: Profile): string =>
  JSON.stringify([name, target, line, ssh?.jump, dial]);

/** The saved connections. */
export class Profiles {
  readonly #file: StoredFile<z.infer<typeof schema>>;

  constructor(home: string) {
    this.#file = new StoredFile(join(home, 'profiles.json'), { version: 1, schema, empty: { profiles: [] } });
  }

  async list(): Promise<Profile[]> {
    return (await this.#file.read()).profiles;
  }

  /** Replaces the profile with the same id, or adds it. */
  async save(profile: Profile): Promise<Profile> {
    checkProfile(profile);
    const saved = { ...profile, id: profile.id ?? randomUUID() };
    await this.#file.change(({ profiles }) => {
      const at = profiles.findIndex(({ id }) => id === saved.id);
      return { profiles: at < 0 ? [...profiles, saved] : profiles.with(at, saved) };
    });
    return saved;
  }

  /** Adds those that are new, in one step, and changes none that is there. */
  async add(wanted: readonly Profile[]): Promise<Profile[]> {
    for (const profile of wanted) checkProfile(profile);
    let added: Profile[] = [];
    await this.#file.change(({ profiles }) => {
      const fresh = new Map(wanted.map((profile) => [identityOf(profile), { ...profile, id: randomUUID() }]));
      for (const profile of profiles) fresh.delete(identityOf(profile));
      added = [...fresh.values()];
      return { profiles: [...profiles, ...added] };
    });
    return added;
  }

  remove(id: string): Promise<void> {
    return this.#file.change(({ profiles }) => ({ profiles: profiles.filter((profile) => profile.id !== id) }));
  }
}
