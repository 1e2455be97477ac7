import './devices.css';
import { Download, FolderOpen, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { deviceFilesApi } from '#shared/api/device-files';
import { counted } from '#shared/format';
import { type CheckedFile, type ListedDevice, MAX_DEVICE_FILE_BYTES } from '#shared/model/device-file';
import { badInput } from '#shared/problem';
import { api } from '../state/api';
import { chooseFile, saveAs } from '../state/files';
import { useLoad, useTask } from '../state/load';
import { readText } from '../terminal/sending';
import { confirm, openDialog } from '../ui/ask';
import { Badge, Toned } from '../ui/badge';
import { Button, IconButton } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';
import { Dialog } from '../ui/dialog';
import { Notice, ProblemNotice } from '../ui/notice';
import { Await } from '../ui/states';
import { addDeviceFile, removeDeviceFile, useDeviceChanges } from './changes';

const MOST_MISTAKES = 50;

interface Checked extends CheckedFile {
  file: string;
  text: string;
  state: 'chosen' | 'added' | 'listed';
}

const fileNameOf = ({ name, path }: ListedDevice): string => path?.split(/[\\/]/).at(-1) ?? `${name}.yaml`;

function Verdict({ checked, action }: { checked: Checked; action: ReactNode }): ReactNode {
  const { file, text, mistakes, transcripts, untested, state } = checked;
  if (mistakes.length === 0) {
    return (
      <Notice tone={untested.length > 0 || transcripts === 0 ? 'warning' : 'good'} actions={action}>
        <strong>
          {state === 'added' ? `${file} is added, for the next connection on.` : `${file} has no mistakes.`}
        </strong>
        <p>
          {counted(transcripts, 'transcript')} replayed.
          {untested.length > 0 && ` None tests the values of ${untested.join(', ')}.`}
        </p>
      </Notice>
    );
  }
  const lines = text.split(/\r\n?|\n/);
  return (
    <Notice tone="bad">
      <strong>
        {file} has {counted(mistakes.length, 'mistake')}.
      </strong>
      <ul className="file-mistakes">
        {mistakes.slice(0, MOST_MISTAKES).map(({ line, message }) => (
          <li key={`${line} ${message}`}>
            Line {line}: {message}
            <code className="clip">{lines[line - 1]?.trim()}</code>
          </li>
        ))}
      </ul>
    </Notice>
  );
}

function State({ device: { mistakes, origin, unconfirmed } }: { device: ListedDevice }): ReactNode {
  if (mistakes.length > 0) return <Toned tone="bad">{counted(mistakes.length, 'mistake')}, not used</Toned>;
  return (
    <span className="row">
      {origin === 'own' ? 'Yours' : 'Built in'}
      {unconfirmed && <Badge>Unconfirmed</Badge>}
    </span>
  );
}

function FilesDialog({ onClose }: { onClose(): void }): ReactNode {
  const listed = useLoad((signal) => api(deviceFilesApi.list, {}, signal), String(useDeviceChanges()));
  const [checked, setChecked] = useState<Checked>();
  const task = useTask((work: () => Promise<void>) => work());

  const check = async (file: string, read: () => Promise<string>, state: Checked['state']): Promise<void> => {
    setChecked(undefined);
    const text = await read();
    setChecked({ ...(await api(deviceFilesApi.check, { file: { name: file, text } })), file, text, state });
  };
  const choose = async (): Promise<void> => {
    const file = await chooseFile('.yaml,.yml');
    if (file && file.size > MAX_DEVICE_FILE_BYTES)
      throw badInput(`${file.name} is larger than the limit of ${MAX_DEVICE_FILE_BYTES / 1024} kB.`, 'Split it.');
    if (file) await check(file.name, () => readText(file), 'chosen');
  };
  const add = async (file: Checked): Promise<void> => {
    await addDeviceFile(file.file, file.text);
    setChecked({ ...file, state: 'added' });
  };
  const textOf = ({ name }: ListedDevice): Promise<string> => api(deviceFilesApi.read, { name });
  const checkListed = async (device: ListedDevice): Promise<void> => {
    const { name, mistakes } = device;
    if (mistakes.length === 0) return check(fileNameOf(device), () => textOf(device), 'listed');
    // The folder knows of mistakes that the text alone does not show, such as a name that two files have.
    const text = await textOf(device).catch(() => '');
    setChecked({ name, mistakes, text, file: fileNameOf(device), transcripts: 0, untested: [], state: 'listed' });
  };
  const remove = async ({ name, path }: ListedDevice): Promise<void> => {
    const consequence = `This deletes ${path}. Open connections keep their panels.`;
    if (!(await confirm({ title: `Remove ${name}?`, consequence, proceed: 'Remove' }))) return;
    await removeDeviceFile(name);
    setChecked(undefined);
  };

  const files = listed.kind === 'ready' ? listed.value : [];
  const own = files.filter(({ origin }) => origin === 'own');
  const buttons = (device: ListedDevice): ReactNode => {
    // Of two files with one name, the name leads to the one that is used.
    const reached = device.mistakes.length === 0 || own.filter(({ name }) => name === device.name).length === 1;
    const save = async (): Promise<void> => saveAs(fileNameOf(device), await textOf(device));
    return (
      <div className="row end">
        <Button small aria-label={`Check ${device.name}`} onClick={() => task.run(() => checkListed(device))}>
          Check
        </Button>
        <IconButton
          small
          icon={Download}
          label={`Save a copy of ${device.name}`}
          disabled={!reached}
          onClick={() => task.run(save)}
        />
        <IconButton
          small
          icon={Trash2}
          label={`Remove ${device.name}`}
          disabled={device.origin !== 'own' || !reached}
          onClick={() => task.run(() => remove(device))}
        />
      </div>
    );
  };
  const columns: Column<ListedDevice>[] = [
    { id: 'name', label: 'Name', width: 130, cell: ({ name }) => <code title={name}>{name}</code> },
    { id: 'label', label: 'Device', cell: ({ label }) => <span title={label}>{label}</span> },
    { id: 'state', label: 'State', width: 180, cell: (device) => <State device={device} /> },
    { id: 'actions', label: 'Actions', unlabelled: true, width: 150, cell: buttons },
  ];
  const action = checked?.state === 'chosen' && (
    <Button variant="primary" busy={task.busy} onClick={() => task.run(() => add(checked))}>
      {own.some(({ name }) => name === checked.name) ? `Replace ${checked.name}` : 'Add it'}
    </Button>
  );

  return (
    <Dialog title="Device files" wide onClose={onClose}>
      <p className="muted">One file gives a device its panels. To make one, connect to the device and teach it.</p>
      <div className="device-files">
        <Await loaded={listed}>
          {() => (
            <DataTable
              fill
              label="Device files"
              columns={columns}
              rows={[...own, ...files.filter(({ origin }) => origin === 'built-in')]}
              keyOf={({ name, path }) => path ?? name}
              empty="There are none."
            />
          )}
        </Await>
      </div>
      {task.problem && <ProblemNotice problem={task.problem} />}
      {checked && <Verdict checked={checked} action={action} />}
      <div className="buttons">
        <Button icon={FolderOpen} onClick={() => task.run(choose)}>
          Check or add a file…
        </Button>
        <span className="grow" />
        <Button onClick={onClose}>Done</Button>
      </div>
    </Dialog>
  );
}

export function openDeviceFiles(): Promise<void> {
  return openDialog((close) => <FilesDialog onClose={close} />);
}
