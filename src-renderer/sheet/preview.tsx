import type { ReactNode } from 'react';
import { sheetApi } from '#shared/api/sheet';
import { type SheetChange, type SheetPreview, summarise } from '#shared/model/sheet';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { useLoad } from '../state/load';
import { Code } from '../ui/badge';
import { Button } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/notice';
import { Await } from '../ui/states';

const COLUMNS: Column<SheetChange>[] = [
  { id: 'unit', label: 'Unit', cell: ({ unit }) => unit },
  { id: 'label', label: 'What', cell: ({ label }) => label },
  {
    id: 'change',
    label: 'Change',
    cell: ({ values }) =>
      values && (
        <>
          {values.before || 'empty'} → <strong>{values.after}</strong>
        </>
      ),
  },
  { id: 'lines', label: 'Command', cell: ({ lines }) => <Code>{lines.join('; ')}</Code> },
];

function Differences({ changes, blocked, consequences }: SheetPreview): ReactNode {
  return (
    <>
      <p>
        {changes.length > 0
          ? `${summarise(changes)}, in this order. Each is read back, and a node that fails holds up no other.`
          : 'There is nothing that can be written.'}
      </p>
      {changes.length > 0 && (
        <div className="sheet-preview">
          <DataTable label="Changes" columns={COLUMNS} rows={changes} keyOf={({ key }) => key} empty="" />
        </div>
      )}
      {blocked.length > 0 && (
        <Notice tone="bad">
          <strong>These cannot be done now, and stay on the sheet.</strong>
          {blocked.map(({ unit, why }) => (
            <p key={unit}>
              {unit}: {why}
            </p>
          ))}
        </Notice>
      )}
      {consequences.length > 0 && <Notice tone="warning">{consequences.join(' ')}</Notice>}
    </>
  );
}

/** `onApply` is given the keys of what the person has seen. */
export function Preview({ onApply, onClose }: { onApply(reviewed: string[]): void; onClose(): void }): ReactNode {
  const connection = useConnectionId();
  const loaded = useLoad((signal) => api(sheetApi.preview, { connection }, signal));
  const keys = loaded.kind === 'ready' ? loaded.value.changes.map(({ key }) => key) : [];
  return (
    <Dialog wide title="Apply the sheet" onClose={onClose}>
      <Await loaded={loaded} label="Reading the present values…">
        {(preview) => <Differences {...preview} />}
      </Await>
      <div className="buttons">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="danger" disabled={keys.length === 0} onClick={() => onApply(keys)}>
          Apply
        </Button>
      </div>
    </Dialog>
  );
}
