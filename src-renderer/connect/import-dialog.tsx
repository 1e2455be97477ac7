import { FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { asImported, MAX_SESSIONS_BYTES, type SessionFile, sessionsApi } from '#shared/api/sessions';
import { counted } from '#shared/format';
import { badInput } from '#shared/problem';
import { DEFAULT_LINE, describeLine, type Profile } from '#shared/profile';
import { api } from '../state/api';
import { chooseFile } from '../state/files';
import { useLoad, useTask } from '../state/load';
import { openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Checkbox, Field, Select, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { Await } from '../ui/states';
import { toast } from '../ui/toast';

type Session = SessionFile['sessions'][number];

const DEVICES = [
  { value: 'terminal', label: 'Plain terminals, as they were' },
  { value: '', label: 'Detect each device' },
];

/** True if anything was imported. */
export function openImport(): Promise<boolean> {
  return openDialog<boolean>((close) => <ImportDialog onClose={close} />);
}

async function readChosen(): Promise<SessionFile | undefined> {
  const file = await chooseFile();
  if (!file) return undefined;
  if (file.size > MAX_SESSIONS_BYTES) throw badInput(`${file.name} is larger than the limit of 16 MB.`, 'Split it.');
  return api(sessionsApi.read, { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}

function describe({ target, line, ssh }: Profile): string {
  return [target, line?.baud && describeLine({ ...DEFAULT_LINE, ...line }), ssh?.jump && `via ${ssh.jump}`]
    .filter(Boolean)
    .join(' · ');
}

interface PreviewProps {
  file: SessionFile;
  wanted(session: Session): boolean;
  onWant(sessions: Session[], wanted: boolean): void;
}

function Preview({ file: { name, program, sessions, notes }, wanted, onWant }: PreviewProps): ReactNode {
  return (
    <section className="import-file" aria-label={name}>
      <Checkbox
        label={
          <span className="clip">
            <strong>{program}</strong> <span className="muted">{name}</span>
          </span>
        }
        value={sessions.some(wanted)}
        onChange={(all) => onWant(sessions, all)}
      />
      {sessions.map((session, at) => (
        <div key={at} className="import-session">
          <Checkbox
            label={session.name}
            disabled={!session.profile || session.saved}
            value={wanted(session)}
            onChange={(one) => onWant([session], one)}
          />
          <div>
            {session.profile ? describe(session.profile) : <strong>Cannot be imported</strong>}
            <p className="muted">{session.saved ? 'Already saved.' : session.notes.join(' ')}</p>
          </div>
        </div>
      ))}
      <p className="muted">{[...(sessions.length > 0 ? [] : ['It holds no sessions.']), ...notes].join(' ')}</p>
    </section>
  );
}

function ImportDialog({ onClose }: { onClose(imported: boolean): void }): ReactNode {
  const found = useLoad((signal) => api(sessionsApi.find, {}, signal));
  const [chosen, setChosen] = useState<SessionFile[]>([]);
  const [unticked, setUnticked] = useState<Session[]>([]);
  const [group, setGroup] = useState('');
  const [device, setDevice] = useState('terminal');
  const files = chosen.length > 0 ? chosen : found.kind === 'ready' ? found.value : [];
  const wanted = (session: Session): boolean => !!session.profile && !session.saved && !unticked.includes(session);
  const want = (sessions: Session[], on: boolean): void =>
    setUnticked([...unticked.filter((session) => !sessions.includes(session)), ...(on ? [] : sessions)]);
  const profiles = files.flatMap((file) =>
    file.sessions
      .filter(wanted)
      .flatMap(({ profile }) => (profile ? asImported(profile, file, { group, device: device || undefined }) : [])),
  );

  const task = useTask((work: () => Promise<void>) => work());
  const choose = async (): Promise<void> => {
    const file = await readChosen();
    if (file) setChosen([file, ...chosen.filter(({ name }) => name !== file.name)]);
  };
  const save = async (): Promise<void> => {
    toast(`Imported ${counted((await api(sessionsApi.add, { profiles })).length, 'profile')}.`);
    onClose(true);
  };

  return (
    <Dialog wide title="Import sessions" onClose={() => onClose(false)}>
      <div className="row">
        <p className="muted grow">
          From PuTTY, Tera Term, OpenSSH or your team. For PuTTY on Windows, first run{' '}
          <code>reg export HKCU\Software\SimonTatham\PuTTY\Sessions putty.reg</code>
        </p>
        <Button icon={FolderOpen} onClick={() => task.run(choose)}>
          Choose a file…
        </Button>
      </div>
      <div className="import-files">
        {files.map((file) => (
          <Preview key={file.name} file={file} wanted={wanted} onWant={want} />
        ))}
        {files.length === 0 && (
          <Await loaded={found}>
            {() => <p className="muted">None were found in their usual places on this laptop.</p>}
          </Await>
        )}
      </div>
      <div className="fields">
        <Field label="Group" optional>
          {(field) => <TextInput {...field} maxLength={100} value={group} onChange={setGroup} />}
        </Field>
        <Field label="Open them as">
          {(field) => <Select {...field} choices={DEVICES} value={device} onChange={setDevice} />}
        </Field>
      </div>
      {task.problem && <ProblemNotice problem={task.problem} />}
      <div className="buttons">
        <Button onClick={() => onClose(false)}>Cancel</Button>
        <Button variant="primary" disabled={profiles.length === 0} busy={task.busy} onClick={() => task.run(save)}>
          Import {counted(profiles.length, 'session')}
        </Button>
      </div>
    </Dialog>
  );
}
