import { create } from 'zustand';
import type { Profile } from '#shared/profile';
import { showStart } from '../state/view';

/** What the connection form holds. It stays while other tabs are in front. */
export const useDraft = create<Profile>(() => ({ target: '' }));

export function setDraft(profile: Profile): void {
  useDraft.setState(profile, true);
}

export function editProfile(profile: Profile): void {
  if (!profile.target.startsWith('sim:')) setDraft(profile);
  showStart();
}
