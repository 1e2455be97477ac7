import { Download, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  isXmodem,
  PROTOCOLS,
  type Protocol,
  protocolSchema,
  transferApi,
  type WaitingPeer,
} from '#shared/api/transfer';
import { choices } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import { api } from '../state/api';
import { chooseFile, uploadFile } from '../state/files';
import { useTask } from '../state/load';
import { openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field, Select, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';

const NO_LENGTH = 'It carries no length, so the copy may end in padding.';
const ABOUT: Record<Protocol, string> = {
  zmodem: 'The fastest, and it can resume. For rz and sz.',
  ymodem: 'Carries the name and the exact length. For U-Boot’s loady, rb and sb.',
  xmodem: `Blocks of 128 bytes, which every boot loader takes. ${NO_LENGTH}`,
  'xmodem-1k': `Blocks of 1024 bytes, which are faster. ${NO_LENGTH}`,
};

interface TransferProps {
  connection: string;
  /** What the device is. */
  role: WaitingPeer['role'];
  /** Of a device that is known to be waiting. */
  waitsFor: Protocol | undefined;
  onClose(): void;
}

function lengthIn(text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const size = Number(text);
  if (Number.isInteger(size) && size > 0) return size;
  throw badInput(`"${text}" is not a length.`, 'Give a number of bytes, or leave it empty.');
}

function TransferDialog({ connection, role, waitsFor, onClose }: TransferProps): ReactNode {
  const [protocol, setProtocol] = useState(waitsFor ?? 'zmodem');
  const [start, setStart] = useState('');
  const [name, setName] = useState('');
  const [size, setSize] = useState('');
  const sends = role === 'receiver';
  const unnamed = !sends && isXmodem(protocol);
  const task = useTask(async (file?: File) => {
    const how = { connection, protocol, start: start.trim() || undefined };
    if (file) await api(transferApi.send, { ...how, files: [await uploadFile(file)] });
    else
      await api(transferApi.receive, unnamed ? { ...how, name: name.trim() || undefined, size: lengthIn(size) } : how);
    onClose();
  });
  const go = (): unknown => (sends ? chooseFile().then((file) => file && task.run(file)) : task.run());

  return (
    <Dialog title={sends ? 'Send a file' : 'Receive files'} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          go();
        }}
      >
        <Field label="Protocol" help={ABOUT[protocol]}>
          {(control) => (
            <Select
              {...control}
              choices={choices(PROTOCOLS)}
              value={protocol}
              onChange={(value) => setProtocol(protocolSchema.parse(value))}
            />
          )}
        </Field>
        {!waitsFor && (
          <Field label="Type this first" optional help={`The command that starts the ${role}, unless it is waiting.`}>
            {(control) => <TextInput {...control} value={start} onChange={setStart} />}
          </Field>
        )}
        {unnamed && (
          <>
            <Field label="File name" optional>
              {(control) => <TextInput {...control} placeholder="xmodem.bin" value={name} onChange={setName} />}
            </Field>
            <Field label="Length" optional help="With it, the padding is cut off.">
              {(control) => <TextInput {...control} inputMode="numeric" unit="bytes" value={size} onChange={setSize} />}
            </Field>
          </>
        )}
        {task.problem && <ProblemNotice problem={task.problem} />}
        <div className="buttons">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" icon={sends ? Upload : Download} busy={task.busy}>
            {sends ? 'Choose a file…' : 'Receive'}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

export function askTransfer(connection: string, role: WaitingPeer['role'], waitsFor?: Protocol): Promise<void> {
  return openDialog((close) => <TransferDialog {...{ connection, role, waitsFor }} onClose={close} />);
}
