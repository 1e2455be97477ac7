import { profilesApi } from '#shared/api/console';
import { param, text } from '#shared/catalog/values';
import type { Profile } from '#shared/profile';
import { api } from '../state/api';
import { askValues } from '../ui/ask';
import { toast } from '../ui/toast';

export async function saveProfile(profile: Profile): Promise<void> {
  const saved = await askValues({
    title: 'Save as a profile',
    text: 'A profile keeps the port or address and its settings, and never a password.',
    params: [param('name', 'Name', text({ maxLength: 100 }), { initial: profile.name })],
    submit: 'Save',
    onSubmit: ({ name }) => api(profilesApi.save, { profile: { ...profile, name } }),
  });
  if (saved) toast(`Saved "${saved.name}".`);
}
