// The saved profiles, and what can be done with them from any part of the window.
import { useEffect, useEffectEvent } from 'react';
import { profilesApi } from '#shared/api/console';
import { sessionsApi } from '#shared/api/sessions';
import { NEEDS_USER } from '#shared/api/ssh';
import { param, text } from '#shared/catalog/values';
import { Emitter } from '#shared/emitter';
import { problemOf } from '#shared/problem';
import type { Profile } from '#shared/profile';
import { api } from '../state/api';
import { saveAs } from '../state/files';
import { type Loaded, useLoad } from '../state/load';
import { openConnection } from '../state/view';
import { askValues } from '../ui/ask';
import { toast } from '../ui/toast';

const changed = new Emitter();

export const profilesChanged = (): void => changed.emit();

export function useProfiles(): Loaded<Profile[]> {
  const profiles = useLoad((signal) => api(profilesApi.list, {}, signal));
  const reload = useEffectEvent(() => profiles.reload());
  useEffect(() => changed.on(reload), []);
  return profiles;
}

export async function saveProfile(profile: Profile): Promise<void> {
  const saved = await askValues({
    title: 'Save as a profile',
    text: 'A profile keeps the port or address and its settings, and never a password.',
    params: [
      param('name', 'Name', text({ maxLength: 100 }), { initial: profile.name }),
      param('group', 'Group', text({ maxLength: 100 }), { initial: profile.group, optional: true }),
    ],
    submit: 'Save',
    onSubmit: ({ name, group }) => api(profilesApi.save, { profile: { ...profile, name, group: group || undefined } }),
  });
  if (!saved) return;
  toast(`Saved "${saved.name}".`);
  profilesChanged();
}

/** A session that came from PuTTY often leaves the user's name to be asked for each time. */
export async function openProfile(profile: Profile): Promise<void> {
  try {
    await openConnection(profile);
  } catch (error) {
    if (problemOf(error).message !== NEEDS_USER) throw error;
    await askValues({
      title: `Log in to ${profile.name ?? profile.target}`,
      params: [param('user', 'User name', text({ maxLength: 100 }))],
      submit: 'Connect',
      onSubmit: ({ user }) => openConnection({ ...profile, user }),
    });
  }
}

export async function importSessions(): Promise<void> {
  if (await (await import('./import-dialog')).openImport()) profilesChanged();
}

export async function exportProfiles(profiles: readonly Profile[]): Promise<void> {
  saveAs('craftport-profiles.json', await api(sessionsApi.export, { ids: profiles.flatMap(({ id }) => id ?? []) }));
}
