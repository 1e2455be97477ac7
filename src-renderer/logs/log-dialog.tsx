import { FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { consoleApi } from '#shared/api/console';
import { logsApi, MAX_LOG_BYTES } from '#shared/api/logs';
import type { Choice } from '#shared/catalog/types';
import { badInput } from '#shared/problem';
import { api } from '../state/api';
import { chooseFile, uploadFile } from '../state/files';
import { openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field, Select, TextArea } from '../ui/fields';
import { showRecording } from '../visits/showing';

/** A longer paste would make the field slow, and is opened at once. */
const MAX_EDITED_LENGTH = 200_000;

function showLog(file: File, device: string | undefined): void {
  showRecording(async (signal) => {
    if (file.size > MAX_LOG_BYTES)
      throw badInput(
        `${file.name} is larger than the limit of ${MAX_LOG_BYTES / 1024 / 1024} MB.`,
        'Split it, or read it with craftport decode.',
      );
    return api(logsApi.open, { file: await uploadFile(file), device }, signal);
  });
}

function LogDialog({ families, onClose }: { families: Choice[]; onClose(): void }): ReactNode {
  const [text, setText] = useState('');
  const [device, setDevice] = useState('');
  const show = (file: File | null): void => {
    if (!file) return;
    onClose();
    showLog(file, device || undefined);
  };
  // A selection seldom takes in its last line end, without which that line would count as cut short.
  const showText = (pasted: string): void => show(new File([pasted, '\n'], 'Pasted text'));

  return (
    <Dialog title="Open a terminal log" wide onClose={onClose}>
      <Field label="Paste it here, or choose a file" help="Stamps, arrows and a library’s own lines may stay in.">
        {(control) => (
          <TextArea
            {...control}
            className="mono"
            rows={12}
            wrap="off"
            spellCheck={false}
            value={text}
            onChange={setText}
            onPaste={(event) => {
              const pasted = event.clipboardData.getData('text');
              if (pasted.length <= MAX_EDITED_LENGTH) return;
              event.preventDefault();
              showText(text + pasted);
            }}
          />
        )}
      </Field>
      <Field label="Device">
        {(control) => (
          <Select
            {...control}
            choices={[{ value: '', label: 'Work it out from the log' }, ...families]}
            value={device}
            onChange={setDevice}
          />
        )}
      </Field>
      <div className="buttons">
        <Button icon={FolderOpen} onClick={() => chooseFile().then(show)}>
          Choose a file…
        </Button>
        <span className="grow" />
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" disabled={text.trim() === ''} onClick={() => showText(text)}>
          Open
        </Button>
      </div>
    </Dialog>
  );
}

export async function askForLog(): Promise<void> {
  const devices = await api(consoleApi.devices, {});
  const families = devices.flatMap(({ name, label, simulators, file }) =>
    simulators.length && !file ? { value: name, label } : [],
  );
  await openDialog((close) => <LogDialog families={families} onClose={close} />);
}
