import { Archive } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type BackupSource, settingsApi } from '#shared/api/settings';
import { counted, formatDate, formatTime } from '#shared/format';
import type { StoredBackup } from '#shared/model/settings';
import { api } from '../state/api';
import { useConnectionId, useJobs, useSite } from '../state/connection';
import { chooseFile, saveFile, uploadFile } from '../state/files';
import { isRunning } from '../state/jobs';
import { useLoad } from '../state/load';
import { Button } from '../ui/button';
import { Card, Scroll } from '../ui/card';
import { type Column, DataTable } from '../ui/data-table';
import { Checkbox } from '../ui/fields';
import { Menu, type MenuItem } from '../ui/menu';
import { PanelJobs } from '../ui/panel';
import { Await } from '../ui/states';
import { attempt } from '../ui/toast';
import { CompareDialog, RestoreDialog } from './backup-dialogs';

const PANEL = 'settings/backup';

type Work = { kind: 'compare'; backup: BackupSource; other?: BackupSource } | { kind: 'restore'; backup: BackupSource };

function timeOf({ takenAt }: StoredBackup): string {
  const at = Date.parse(takenAt);
  return `${formatDate(at)} ${formatTime(at)}`;
}

export function Backups({ node, chooser }: { node: string | undefined; chooser: ReactNode }): ReactNode {
  const connection = useConnectionId();
  const hasNodes = useSite(({ nodes }) => nodes.some(({ address }) => address !== undefined));
  const [withNodes, setWithNodes] = useState(true);
  const [work, setWork] = useState<Work>();
  const running = useJobs((job) => job.panel === PANEL && isRunning(job)).length;
  const stored = useLoad((signal) => api(settingsApi.backups, { connection }, signal), String(running));
  const whole = hasNodes && node === undefined;

  const withFile = async (use: (file: BackupSource) => Work): Promise<void> => {
    const file = await chooseFile('.json,.txt');
    if (file) setWork(use(await uploadFile(file)));
  };

  const choicesFor = (backup: string, older: StoredBackup | undefined): MenuItem[] => [
    { label: 'Compare with a file…', run: () => withFile((other) => ({ kind: 'compare', backup, other })) },
    {
      label: 'Compare with the one before',
      disabled: !older,
      run: () => older && setWork({ kind: 'compare', backup: older.name, other: backup }),
    },
    { label: 'Save a copy', run: async () => saveFile(await api(settingsApi.exportBackup, { name: backup })) },
  ];

  const columnsFor = (all: StoredBackup[]): Column<StoredBackup>[] => [
    { id: 'time', label: 'Taken', cell: (row) => <span className="nowrap">{timeOf(row)}</span> },
    {
      id: 'unit',
      label: 'Of',
      cell: ({ unit, units }) => unit + (units > 1 ? ` and ${counted(units - 1, 'node')}` : ''),
    },
    { id: 'why', label: 'Why', cell: ({ before }) => (before ? `Before ${before}` : 'Asked for') },
    {
      id: 'actions',
      label: 'Actions',
      unlabelled: true,
      cell: (row) => (
        <div className="row end">
          <Button small onClick={() => setWork({ kind: 'compare', backup: row.name })}>
            Compare
          </Button>
          <Button small onClick={() => setWork({ kind: 'restore', backup: row.name })}>
            Restore…
          </Button>
          <Menu
            small
            iconOnly
            label="More actions"
            items={choicesFor(
              row.name,
              all.slice(all.indexOf(row) + 1).find(({ unit }) => unit === row.unit),
            )}
          />
        </div>
      ),
    },
  ];

  const backUp = (): unknown =>
    attempt(() => api(settingsApi.backUp, { connection, node, withNodes: whole && withNodes }));
  const fromFile = (kind: Work['kind']) => () => attempt(() => withFile((backup) => ({ kind, backup })));
  const onClose = (): void => setWork(undefined);

  return (
    <>
      <div className="toolbar">
        {chooser}
        <Button variant="primary" icon={Archive} busy={running > 0} onClick={backUp}>
          Back up
        </Button>
        {whole && <Checkbox label="With its nodes" value={withNodes} onChange={setWithNodes} />}
        <span className="grow" />
        <Button onClick={fromFile('compare')}>Compare a file…</Button>
        <Button onClick={fromFile('restore')}>Restore a file…</Button>
      </div>
      <Scroll label="Backups">
        <PanelJobs panel="settings" />
        {!work && <PanelJobs panel={PANEL} />}
        <Card title="On this laptop" flush>
          <Await loaded={stored}>
            {(rows) => (
              <DataTable
                label="Backups"
                columns={columnsFor(rows)}
                rows={rows}
                keyOf={({ name }) => name}
                empty="No backup yet."
              />
            )}
          </Await>
        </Card>
        <p className="muted">
          One is taken by itself before every restore and upgrade. None holds a password, PIN or key.
        </p>
      </Scroll>
      {work?.kind === 'compare' && <CompareDialog {...work} node={node} onClose={onClose} />}
      {work?.kind === 'restore' && <RestoreDialog backup={work.backup} node={node} onClose={onClose} />}
    </>
  );
}
