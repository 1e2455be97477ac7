import { Pencil, Plug, Trash } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { profilesApi } from '#shared/api/console';
import { counted } from '#shared/format';
import type { DeviceInfo } from '#shared/model/connection';
import { findProfiles, type Profile } from '#shared/profile';
import { api } from '../state/api';
import { confirm } from '../ui/ask';
import { IconButton } from '../ui/button';
import { SearchInput } from '../ui/fields';
import { Menu } from '../ui/menu';
import { ProblemNotice } from '../ui/notice';
import { Tile } from '../ui/tile';
import { attempt } from '../ui/toast';
import { setDraft } from './draft';
import { exportProfiles, importSessions, openProfile, profilesChanged, useProfiles } from './profiles';

/** More than this are searched for, and their groups start closed. */
const AT_A_GLANCE = 5;

async function remove({ id = '', name }: Profile): Promise<void> {
  const consequence = 'Only the saved settings go. Visits and the device are left as they are.';
  if (!(await confirm({ title: `Delete "${name}"?`, consequence, proceed: 'Delete' }))) return;
  await api(profilesApi.remove, { id });
  profilesChanged();
}

function Rows({ profiles, devices }: { profiles: Profile[]; devices: DeviceInfo[] }): ReactNode {
  return profiles.map((profile) => {
    const { id, target, device, line, ssh, name = target } = profile;
    const family = devices.find((one) => one.name === device)?.label;
    const via = ssh?.jump && ssh.jump !== 'none' && `via ${ssh.jump}`;
    const description = [target, via, family, line?.baud && `${line.baud} baud`].filter(Boolean).join(' · ');
    return (
      <div key={id} className="row">
        <Tile icon={Plug} label={name} description={description} run={() => openProfile(profile)} />
        <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => setDraft(profile)} />
        <IconButton icon={Trash} label={`Delete ${name}`} onClick={() => attempt(() => remove(profile))} />
      </div>
    );
  });
}

export function SavedProfiles({ devices }: { devices: DeviceInfo[] }): ReactNode {
  const profiles = useProfiles();
  const [query, setQuery] = useState('');
  if (profiles.kind === 'failed') return <ProblemNotice problem={profiles.problem} />;
  if (profiles.kind === 'loading' || profiles.value.length === 0) return null;
  const many = profiles.value.length > AT_A_GLANCE;
  const found = findProfiles(profiles.value, query);
  const groups = [...new Set(found.map(({ group = '' }) => group))].map((group) => ({
    group,
    members: found.filter((profile) => (profile.group ?? '') === group),
  }));
  const items = [
    { label: 'Import sessions…', run: importSessions },
    {
      label: `Export ${counted(found.length, 'profile')} for the team…`,
      hint: 'With no passwords or key files',
      disabled: found.length === 0,
      run: () => exportProfiles(found),
    },
  ];

  return (
    <section className="start-group" aria-label="Saved profiles">
      <div className="row">
        <h2 className="muted grow">Saved profiles</h2>
        {(many || query) && <SearchInput label="Find a profile" value={query} onChange={setQuery} />}
        <Menu small iconOnly label="Profiles menu" items={items} />
      </div>
      {found.length === 0 && <p className="muted">No profile holds "{query}".</p>}
      {groups.map(({ group, members }) =>
        group ? (
          <details key={group} className="profile-group" open={!many || query !== ''}>
            <summary>
              {group} <span className="muted">({members.length})</span>
            </summary>
            <div className="start-group">
              <Rows profiles={members} devices={devices} />
            </div>
          </details>
        ) : (
          <Rows key="" profiles={members} devices={devices} />
        ),
      )}
    </section>
  );
}
