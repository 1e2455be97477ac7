import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { digitsToDial, type Profile, profileSchema } from '#shared/profile';
import { parseTarget } from '../links/target';
import { StoredFile } from './stored-file';

const schema = z.object({ profiles: z.array(profileSchema) });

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
    // An address with a password in it is refused here, before it can be stored.
    parseTarget(profile.target);
    if (profile.dial !== undefined) digitsToDial(profile.dial);
    const saved = { ...profile, id: profile.id ?? randomUUID() };
    await this.#file.change(({ profiles }) => {
      const at = profiles.findIndex(({ id }) => id === saved.id);
      return { profiles: at < 0 ? [...profiles, saved] : profiles.with(at, saved) };
    });
    return saved;
  }

  remove(id: string): Promise<void> {
    return this.#file.change(({ profiles }) => ({ profiles: profiles.filter((profile) => profile.id !== id) }));
  }
}
