import './connect.css';
import { FlaskConical, Pencil, Play, Plug, Trash } from 'lucide-react';
import type { ReactNode } from 'react';
import { consoleApi, profilesApi } from '#shared/api/console';
import type { DeviceInfo } from '#shared/model/connection';
import type { Profile } from '#shared/profile';
import { saveDiagnostics } from '../desktop/diagnostics';
import { contributions } from '../feature';
import { api } from '../state/api';
import { type Loaded, useLoad } from '../state/load';
import { openConnection } from '../state/view';
import { confirm } from '../ui/ask';
import { Button, IconButton } from '../ui/button';
import { ProblemNotice } from '../ui/notice';
import { Await } from '../ui/states';
import { Tile } from '../ui/tile';
import { attempt } from '../ui/toast';
import { ConnectForm } from './connect-form';
import { setDraft } from './draft';

function SavedProfiles({ profiles, devices }: { profiles: Loaded<Profile[]>; devices: DeviceInfo[] }): ReactNode {
  const remove = async ({ id = '', name }: Profile): Promise<void> => {
    const consequence = 'Only the saved settings go. Visits and the device are left as they are.';
    if (!(await confirm({ title: `Delete "${name}"?`, consequence, proceed: 'Delete' }))) return;
    await api(profilesApi.remove, { id });
    profiles.reload();
  };
  const describe = ({ target, device, line }: Profile): string =>
    [target, devices.find(({ name }) => name === device)?.label, line?.baud && `${line.baud} baud`]
      .filter(Boolean)
      .join(' · ');

  if (profiles.kind === 'failed') return <ProblemNotice problem={profiles.problem} />;
  if (profiles.kind === 'loading' || profiles.value.length === 0) return null;
  return (
    <section className="start-group">
      <h2>Saved profiles</h2>
      {profiles.value.map((profile) => {
        const name = profile.name ?? profile.target;
        return (
          <div key={profile.id} className="row">
            <Tile icon={Plug} label={name} description={describe(profile)} run={() => openConnection(profile)} />
            <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => setDraft(profile)} />
            <IconButton icon={Trash} label={`Delete ${name}`} onClick={() => attempt(() => remove(profile))} />
          </div>
        );
      })}
    </section>
  );
}

function Demos({ devices }: { devices: DeviceInfo[] }): ReactNode {
  const [first, ...others] = devices.flatMap(({ simulators }) => simulators);
  const open = (name: string): Promise<string> => openConnection({ target: `sim:${name}` });
  return (
    first && (
      <>
        <Tile icon={Play} label="Open the demo site" description={first.description} run={() => open(first.name)} />
        <div className="start-demos">
          {others.map(({ name, label, description }) => (
            <Tile key={name} icon={FlaskConical} label={label} description={description} run={() => open(name)} />
          ))}
        </div>
      </>
    )
  );
}

export function StartScreen(): ReactNode {
  const devices = useLoad((signal) => api(consoleApi.devices, {}, signal));
  const profiles = useLoad((signal) => api(profilesApi.list, {}, signal));
  const about = useLoad((signal) => api(consoleApi.about, {}, signal));
  const families = devices.kind === 'ready' ? devices.value : [];
  const entries = contributions('startEntries');

  return (
    <div className="start">
      <div className="start-columns">
        <div className="start-column" data-region>
          <section className="start-group">
            <h1>Connect to a device</h1>
            <ConnectForm devices={families} onSaved={profiles.reload} />
          </section>
          <SavedProfiles profiles={profiles} devices={families} />
          {entries.length > 0 && (
            <section className="start-group">
              <h2>Without a device</h2>
              {entries.map((entry) => (
                <Tile key={entry.label} {...entry} />
              ))}
            </section>
          )}
        </div>
        <section className="start-group start-demo" data-region>
          <h2>No hardware at hand? Try a simulator</h2>
          <Await loaded={devices}>{(all) => <Demos devices={all} />}</Await>
        </section>
      </div>
      {about.kind === 'ready' && (
        <div className="row wrap">
          <small className="muted">
            Craftport {about.value.version} · Records are kept in {about.value.home}
          </small>
          <Button small variant="quiet" onClick={() => attempt(saveDiagnostics)}>
            Save diagnostics
          </Button>
        </div>
      )}
    </div>
  );
}
