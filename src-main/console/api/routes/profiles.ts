import { join } from 'node:path';
import { z } from 'zod';
import { preferencesApi, profilesApi } from '#shared/api/console';
import { StoredFile } from '../../../records/stored-file';
import { handle, type Routes } from '../handler';

const schema = z.object({ preferences: z.record(z.string(), z.unknown()) });

const routes: Routes = ({ about, profiles }) => {
  const file = new StoredFile(join(about.home, 'preferences.json'), { version: 1, schema, empty: { preferences: {} } });
  return [
    handle(profilesApi.list, () => profiles.list()),
    handle(profilesApi.save, ({ profile }) => profiles.save(profile)),
    handle(profilesApi.remove, ({ id }) => profiles.remove(id)),
    handle(preferencesApi.read, async () => (await file.read()).preferences),
    handle(preferencesApi.write, ({ key, value }) =>
      file.change(({ preferences }) => ({ preferences: { ...preferences, [key]: value } })),
    ),
  ];
};

export default routes;
