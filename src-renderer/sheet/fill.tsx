import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { sheetApi } from '#shared/api/sheet';
import { counted } from '#shared/format';
import type { FileRef } from '#shared/model/job';
import type { SheetFill } from '#shared/model/sheet';
import type { TableChoices } from '#shared/model/table-file';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { useTask } from '../state/load';
import { Button, IconButton } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Notice, ProblemNotice } from '../ui/notice';
import { TableMapping } from '../ui/table-mapping';

export interface Matched extends SheetFill {
  file: FileRef;
  choices: TableChoices;
}

export async function matchFile(connection: string, file: FileRef, choices: TableChoices = {}): Promise<Matched> {
  return { file, choices, ...(await api(sheetApi.match, { connection, file, choices })) };
}

function Tally({ fill, actions }: { fill: Matched; actions?: ReactNode }): ReactNode {
  const { file, edits, unmatched, mistakes, notes } = fill;
  const wrong = [...mistakes, ...unmatched];
  const rows = new Set(edits.map(({ row }) => row)).size;
  return (
    <Notice tone={wrong.length > 0 ? 'warning' : 'info'} actions={actions}>
      <strong>
        {file.name} gives {counted(edits.length, 'value')} for {counted(rows, 'row')}.
        {wrong.length > 0 && ' Some of it is left out.'}
      </strong>
      {[...wrong, ...notes].map((line) => (
        <p key={line}>{line}</p>
      ))}
    </Notice>
  );
}

export function FillNotice({ fill, onMap, onDismiss }: { fill: Matched; onMap(): void; onDismiss(): void }): ReactNode {
  const actions = (
    <>
      <Button small onClick={onMap}>
        Columns…
      </Button>
      <IconButton small icon={X} label="Dismiss" onClick={onDismiss} />
    </>
  );
  return <Tally fill={fill} actions={actions} />;
}

interface FillDialogProps {
  initial: Matched;
  onUse(fill: Matched): void;
  onClose(): void;
}

/** Where a person says what a file's headings mean, and sees at once what comes of it. */
export function FillDialog({ initial, onUse, onClose }: FillDialogProps): ReactNode {
  const connection = useConnectionId();
  const [fill, setFill] = useState(initial);
  const change = useTask(async (choices: TableChoices) => setFill(await matchFile(connection, fill.file, choices)));
  const problem = change.problem ?? fill.problem;
  return (
    <Dialog wide title={`Columns of ${fill.file.name}`} onClose={onClose}>
      <TableMapping layout={fill.layout} choices={fill.choices} anySheet="The one that fits" onChange={change.run} />
      {problem ? <ProblemNotice tone="warning" problem={problem} /> : <Tally fill={fill} />}
      <div className="buttons">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" busy={change.busy} disabled={fill.edits.length === 0} onClick={() => onUse(fill)}>
          Fill in the sheet
        </Button>
      </div>
    </Dialog>
  );
}
