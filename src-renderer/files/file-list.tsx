import { Download, File, Folder, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDate, formatTime } from '#shared/format';
import type { FileEntry } from '#shared/model/files';
import { formatBytes } from '#shared/sizes';
import { IconButton } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';

type Use = (entry: FileEntry) => void;

interface FileListProps {
  entries: readonly FileEntry[];
  empty: string;
  onOpen: Use;
  onSave: Use;
  onReplace: Use;
}

function Name({ entry, onOpen }: { entry: FileEntry; onOpen: Use }): ReactNode {
  return (
    <span className="row">
      {entry.kind === 'folder' ? <Folder role="img" aria-label="Folder" /> : <File />}
      {entry.only === 'put' ? (
        entry.name
      ) : (
        <button type="button" className="link clip" onClick={() => onOpen(entry)}>
          {entry.name}
        </button>
      )}
    </span>
  );
}

/** Each is shown where the source fills it. */
const DETAILS: (Column<FileEntry> & { id: keyof FileEntry })[] = [
  { id: 'summary', label: 'Holds', cell: ({ summary }) => summary },
  {
    id: 'size',
    label: 'Size',
    width: 90,
    numeric: true,
    cell: ({ size }) => size !== undefined && formatBytes(size),
    sortBy: ({ size }) => size ?? null,
  },
  {
    id: 'modifiedAt',
    label: 'Changed',
    width: 160,
    cell: ({ modifiedAt: at }) => at !== undefined && `${formatDate(at)} ${formatTime(at)}`,
    sortBy: ({ modifiedAt }) => modifiedAt ?? null,
  },
];

export function FileList({ entries, empty, onOpen, onSave, onReplace }: FileListProps): ReactNode {
  const tools = (entry: FileEntry): ReactNode => (
    <div className="row end">
      {entry.only !== 'get' && (
        <IconButton small icon={Upload} label={`Send a file as ${entry.name}`} onClick={() => onReplace(entry)} />
      )}
      {entry.only !== 'put' && (
        <IconButton small icon={Download} label={`Save ${entry.name}`} onClick={() => onSave(entry)} />
      )}
    </div>
  );
  const columns: Column<FileEntry>[] = [
    { id: 'name', label: 'Name', cell: (entry) => <Name entry={entry} onOpen={onOpen} />, sortBy: ({ name }) => name },
    ...DETAILS.filter(({ id }) => entries.some((entry) => entry[id] !== undefined)),
    { id: 'tools', label: 'Actions', unlabelled: true, width: 84, cell: (row) => row.kind === 'file' && tools(row) },
  ];
  return <DataTable fill label="Files" columns={columns} rows={entries} keyOf={({ path }) => path} empty={empty} />;
}
