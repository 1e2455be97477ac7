import { CornerLeftUp, RefreshCw, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { create } from 'zustand';
import { remoteFilesApi } from '#shared/api/remote-files';
import { type FileEntry, type Folder, pathIn } from '#shared/model/files';
import { api } from '../state/api';
import { useConnectionId, useStatus } from '../state/connection';
import { useLoad } from '../state/load';
import { Button, IconButton } from '../ui/button';
import { TextInput } from '../ui/fields';
import { PanelJobs } from '../ui/panel';
import { Failed, Loading } from '../ui/states';
import { attempt } from '../ui/toast';
import { FileList } from './file-list';
import { FilePreview } from './file-preview';
import { saveRemote, sendRemote } from './operations';
import './files.css';

/** By connection, so that a look at another panel does not lose the place. */
const useFolders = create<Record<string, string | undefined>>(() => ({}));

function foldersFirst({ entries }: Folder): FileEntry[] {
  return entries.toSorted((one, other) => Number(other.kind === 'folder') - Number(one.kind === 'folder'));
}

function PathField({ path, onGo }: { path: string; onGo(path: string): void }): ReactNode {
  const [typed, setTyped] = useState(path);
  return (
    <TextInput
      aria-label="Folder"
      className="grow"
      placeholder="The top folder"
      value={typed}
      onChange={setTyped}
      onKeyDown={({ key }) => key === 'Enter' && onGo(typed.trim())}
    />
  );
}

export function Files(): ReactNode {
  const connection = useConnectionId();
  const link = useStatus((status) => status.link.kind);
  const path = useFolders((folders) => folders[connection]);
  const [opened, setOpened] = useState<FileEntry | null>(null);
  const listing = useLoad((signal) => api(remoteFilesApi.list, { connection, path }, signal), `${link} ${path}`);
  const folder = listing.kind === 'ready' ? listing.value : undefined;
  const here = folder?.path ?? path ?? '';
  const go = (to: string | undefined): void => {
    setOpened(null);
    useFolders.setState({ [connection]: to });
  };
  const send = async (pathOf: (name: string) => string): Promise<void> => {
    setOpened(null);
    await attempt(() => sendRemote(connection, pathOf));
    listing.reload();
  };
  const parent = folder?.parent ?? null;

  return (
    <>
      <div className="toolbar files-toolbar">
        <IconButton icon={CornerLeftUp} label="Up" disabled={parent === null} onClick={() => go(parent ?? undefined)} />
        <PathField key={here} path={here} onGo={go} />
        <IconButton icon={RefreshCw} label="List again" onClick={listing.reload} />
        <Button icon={Upload} disabled={!folder?.takesFiles} onClick={() => send((name) => pathIn(here, name))}>
          Send a file…
        </Button>
      </div>
      <div className="files-jobs stack">
        <PanelJobs panel="files" />
      </div>
      {listing.kind === 'loading' && <Loading label="Reading the folder…" />}
      {listing.kind === 'failed' && (
        <Failed problem={listing.problem} onRetry={listing.reload}>
          {path !== undefined && <Button onClick={() => go(undefined)}>Back to the start</Button>}
        </Failed>
      )}
      {folder?.note && <p className="files-note muted">{folder.note}</p>}
      {folder && (
        <FileList
          entries={foldersFirst(folder)}
          empty="Nothing is listed here."
          onOpen={(entry) => (entry.kind === 'folder' ? go(entry.path) : setOpened(entry))}
          onSave={(entry) => attempt(() => saveRemote(connection, entry.path))}
          onReplace={(entry) => send(() => entry.path)}
        />
      )}
      {opened && <FilePreview entry={opened} onClose={() => setOpened(null)} />}
    </>
  );
}
