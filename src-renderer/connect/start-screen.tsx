import './connect.css';
import { FlaskConical, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { consoleApi } from '#shared/api/console';
import type { DeviceInfo } from '#shared/model/connection';
import { saveDiagnostics } from '../desktop/diagnostics';
import { useDeviceChanges } from '../devices/changes';
import { contributions } from '../feature';
import { api } from '../state/api';
import { useLoad } from '../state/load';
import { openConnection } from '../state/view';
import { Button } from '../ui/button';
import { Await } from '../ui/states';
import { Tile } from '../ui/tile';
import { attempt } from '../ui/toast';
import { ConnectForm } from './connect-form';
import { SavedProfiles } from './saved-profiles';

/** A team may have hundreds of device files. The others' simulators open by name, as `sim:NAME`. */
const MOST_FILE_DEMOS = 12;

function Demos({ devices }: { devices: DeviceInfo[] }): ReactNode {
  const [first, ...others] = devices.flatMap(({ simulators, file }) => (file ? [] : simulators));
  const ofFiles = devices.flatMap(({ simulators, file }) => (file ? simulators : [])).slice(0, MOST_FILE_DEMOS);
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
        <div className="row wrap">
          <span className="muted">From device files:</span>
          {ofFiles.map(({ name, label }) => (
            <Button key={name} small title={label} onClick={() => attempt(() => open(name))}>
              {name}
            </Button>
          ))}
        </div>
      </>
    )
  );
}

export function StartScreen(): ReactNode {
  const devices = useLoad((signal) => api(consoleApi.devices, {}, signal), String(useDeviceChanges()));
  const about = useLoad((signal) => api(consoleApi.about, {}, signal));
  const families = devices.kind === 'ready' ? devices.value : [];
  const entries = contributions('startEntries');

  return (
    <div className="start">
      <div className="start-columns">
        <div className="start-column" data-region>
          <section className="start-group">
            <h1>Connect to a device</h1>
            <ConnectForm devices={families} />
          </section>
          <SavedProfiles devices={families} />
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
