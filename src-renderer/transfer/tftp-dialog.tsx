import { Files, FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { MAX_SERVED_FILES, TFTP, tftpApi } from '#shared/api/tftp';
import type { Choice, Param, Values } from '#shared/catalog/types';
import { choice, integer, param } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { api } from '../state/api';
import { uploadFile } from '../state/files';
import { openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { ParamForm } from '../ui/param-form';

const MAX_SERVED_BYTES = 2_000_000_000;

function choose(what: 'folder' | 'files'): Promise<File[]> {
  return new Promise((resolve) => {
    const settings = { type: 'file', multiple: true, webkitdirectory: what === 'folder' };
    const input = Object.assign(document.createElement('input'), settings);
    for (const event of ['change', 'cancel']) input.addEventListener(event, () => resolve([...(input.files ?? [])]));
    input.click();
  });
}

/** As a device asks for it: from the chosen folder, without that folder's own name. */
const pathOf = (file: File): string => file.webkitRelativePath.replace(/^[^/]*\//, '') || file.name;

function paramsFor(addresses: Choice[]): Param[] {
  const { port, minBlockBytes, maxBlockBytes, maxWindowBlocks } = TFTP;
  const block = integer({ min: minBlockBytes, max: maxBlockBytes, unit: 'bytes' });
  const window = integer({ min: 1, max: maxWindowBlocks, unit: 'blocks' });
  return [
    param('host', 'This laptop’s address', { kind: 'choice', choices: addresses }),
    param('port', 'Port', integer({ min: 0, max: 65_535 }), { initial: `${port}` }),
    param('access', 'Devices may', choice({ read: 'Only read', write: 'Read, and add files' }), { initial: 'read' }),
    param('block', 'Largest block', block, { optional: true }),
    param('window', 'Largest window', window, { optional: true }),
  ];
}

function TftpDialog({ addresses, onClose }: { addresses: Choice[]; onClose(): void }): ReactNode {
  const [chosen, setChosen] = useState<File[]>([]);
  const bytes = chosen.reduce((sum, { size }) => sum + size, 0);
  const tooMuch = chosen.length > MAX_SERVED_FILES || bytes > MAX_SERVED_BYTES;
  const pick = (what: 'folder' | 'files'): unknown => choose(what).then((files) => files.length && setChosen(files));
  const serve = async ({ host = '', port, access, block, window }: Values): Promise<void> => {
    const writable = access === 'write';
    if (chosen.length === 0 && !writable) throw badInput('There is nothing to serve.', 'Choose a folder or files.');
    const files = [];
    for (const file of chosen) files.push({ file: await uploadFile(file), path: pathOf(file) });
    const limits = { blockBytes: Number(block) || undefined, windowBlocks: Number(window) || undefined };
    await api(tftpApi.serve, { files, host, port: Number(port), writable, ...limits });
    onClose();
  };
  const [first] = chosen;
  const what = first && (chosen.length === 1 ? pathOf(first) : `${chosen.length} files`);
  const limit = `The limit is ${MAX_SERVED_FILES} files and ${formatBytes(MAX_SERVED_BYTES)}.`;

  return (
    <Dialog title="Serve files by TFTP" onClose={onClose}>
      <p className="muted">Anyone who can reach this address can take them, as they are now, until you stop it.</p>
      <div className="row">
        <Button icon={FolderOpen} onClick={() => pick('folder')}>
          Choose a folder…
        </Button>
        <Button icon={Files} onClick={() => pick('files')}>
          Choose files…
        </Button>
        <span className="grow clip" role="status">
          {what && `${what} (${formatBytes(bytes)})`}
        </span>
      </div>
      <ParamForm
        params={paramsFor(addresses)}
        submit="Serve"
        unavailable={tooMuch ? limit : undefined}
        onSubmit={serve}
        onCancel={onClose}
      />
    </Dialog>
  );
}

export async function askTftp(): Promise<void> {
  const addresses = await api(tftpApi.addresses, {});
  await openDialog((close) => <TftpDialog addresses={addresses} onClose={close} />);
}
