import { Plug, Save, X } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useEffect, useId, useLayoutEffect, useRef, useState } from 'react';
import { consoleApi } from '#shared/api/console';
import type { DeviceInfo } from '#shared/model/connection';
import { badInput } from '#shared/problem';
import type { PortInfo, Profile } from '#shared/profile';
import { contributions } from '../feature';
import { api } from '../state/api';
import { useConsole } from '../state/console';
import { type Loaded, useLoad, useTask } from '../state/load';
import { openConnection } from '../state/view';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { Field, Select, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { Boundary } from '../ui/states';
import { Segmented } from '../ui/tabs';
import { setDraft, useDraft } from './draft';
import { BaudField, MoreSettings } from './line-fields';
import { LINK_KINDS, linkKindOf, withLinkKind } from './link-kinds';
import { saveProfile } from './profiles';
import { SshAliases } from './ssh-fields';

const RESCAN_MS = 2500;

/** The list follows adapters as they are plugged in. */
function usePorts(): Loaded<PortInfo[]> {
  const ports = useLoad((signal) => api(consoleApi.ports, {}, signal));
  useEffect(() => {
    if (ports.kind !== 'ready') return;
    const timer = setTimeout(ports.reload, RESCAN_MS);
    return () => clearTimeout(timer);
  }, [ports]);
  return ports;
}

function Ports({
  ports,
  chosen,
  onChoose,
}: {
  ports: Loaded<PortInfo[]>;
  chosen: string;
  onChoose(path: string): void;
}): ReactNode {
  const connections = useConsole((mirror) => mirror.connections);
  if (ports.kind === 'failed') {
    const again = (
      <Button small onClick={ports.reload}>
        Look again
      </Button>
    );
    return <ProblemNotice tone="warning" problem={ports.problem} actions={again} />;
  }
  if (ports.kind === 'loading') return <p className="ports ports-none">Looking for serial ports…</p>;
  if (ports.value.length === 0) {
    return <p className="ports ports-none">No serial port found. Plug in the adapter and it will appear here.</p>;
  }
  return (
    <fieldset className="ports">
      <legend className="unseen">Serial ports</legend>
      {ports.value.map(({ path, description }) => (
        <label key={path} className="row">
          <input type="radio" name="port" checked={path === chosen} onChange={() => onChoose(path)} />
          <strong className="nowrap">{path}</strong>
          <span className="muted clip grow">{description}</span>
          {connections.some(({ profile }) => profile.target === path) && <Badge>Open in a tab</Badge>}
        </label>
      ))}
    </fieldset>
  );
}

export function ConnectForm({ devices }: { devices: DeviceInfo[] }): ReactNode {
  const ports = usePorts();
  const draft = useDraft();
  const [typed, setTyped] = useState(false);
  // With one adapter plugged in, Connect is the only click.
  const likeliest = ports.kind === 'ready' ? (ports.value.find(({ adapter }) => adapter) ?? ports.value[0]) : undefined;
  const profile = { ...draft, target: draft.target || (typed ? '' : (likeliest?.path ?? '')) };
  const change = (changes: Partial<Profile>): void => setDraft({ ...profile, ...changes });
  const family = devices.find(({ name }) => name === profile.device);
  const kind = linkKindOf(profile.target);
  const address = useRef<HTMLInputElement>(null);
  const aliasesId = useId();
  const suggestion = draft.target ? '' : profile.target;
  // Selected, so that an address being typed as the ports arrive replaces the suggestion and is not added to it.
  useLayoutEffect(() => {
    if (suggestion && document.activeElement === address.current) address.current?.select();
  }, [suggestion]);
  const chooseKind = (value: string): void => {
    setTyped(false);
    change({ target: withLinkKind(profile.target, value) });
    address.current?.focus();
  };

  const task = useTask(async (use: (profile: Profile) => Promise<unknown>) => {
    if (profile.target.trim() === '')
      throw badInput('There is nothing to connect to yet.', 'Choose a port or type an address.');
    await use(profile);
  });
  const submitted = (event: SubmitEvent): void => {
    event.preventDefault();
    void task.run(openConnection);
  };
  const families = [
    { value: '', label: 'Detect it' },
    ...devices.filter(({ name }) => name !== 'terminal').map(({ name, label }) => ({ value: name, label })),
    { value: 'terminal', label: 'Plain terminal, no panels' },
  ];

  return (
    <form className="card connect-form stack" aria-label="Connection" onSubmit={submitted}>
      <Segmented label="Link" tabs={LINK_KINDS} value={kind.value} onChange={chooseKind} />
      {kind.value === '' && <Ports ports={ports} chosen={profile.target} onChoose={(target) => change({ target })} />}
      <Field label="Port or network address" help={kind.help}>
        {(field) => (
          <TextInput
            {...field}
            ref={address}
            autoFocus
            list={kind.value === 'ssh' ? aliasesId : undefined}
            maxLength={500}
            value={profile.target}
            onChange={(target) => {
              setTyped(true);
              change({ target });
            }}
          />
        )}
      </Field>
      {kind.value === 'ssh' && <SshAliases id={aliasesId} />}
      <div className="fields">
        <Field label="Device">
          {(field) => (
            <Select
              {...field}
              choices={families}
              value={profile.device ?? ''}
              onChange={(name) => change({ device: name || undefined })}
            />
          )}
        </Field>
        <BaudField profile={profile} family={family} onChange={change} />
      </div>
      {contributions('profileFields').map(({ name, view: View }) => (
        <Boundary key={name} quiet>
          <View profile={profile} onChange={setDraft} />
        </Boundary>
      ))}
      <MoreSettings profile={profile} family={family} onChange={change} />
      {task.problem && <ProblemNotice problem={task.problem} />}
      <div className="buttons">
        {profile.id && (
          <Button variant="quiet" icon={X} onClick={() => setDraft({ target: '' })}>
            Stop editing {profile.name}
          </Button>
        )}
        <Button icon={Save} onClick={() => task.run(saveProfile)}>
          {profile.id ? 'Save changes…' : 'Save as a profile…'}
        </Button>
        <Button type="submit" variant="primary" icon={Plug} busy={task.busy}>
          Connect
        </Button>
      </div>
    </form>
  );
}
