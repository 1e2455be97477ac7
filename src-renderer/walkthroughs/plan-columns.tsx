import { type ReactNode, useState } from 'react';
import { plansApi } from '#shared/api/plans';
import { counted } from '#shared/format';
import type { FileRef } from '#shared/model/job';
import type { PlanReading, SitePlan } from '#shared/model/site-plan';
import type { TableChoices } from '#shared/model/table-file';
import { api } from '../state/api';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Notice, ProblemNotice } from '../ui/notice';
import { TableMapping } from '../ui/table-mapping';

export interface PlanFile extends PlanReading {
  file: FileRef;
  choices: TableChoices;
}

export async function readPlan(file: FileRef, choices: TableChoices = {}): Promise<PlanFile> {
  return { file, choices, ...(await api(plansApi.examine, { file, choices })) };
}

function Tally({ sites, mistakes }: SitePlan): ReactNode {
  const wrong = new Set(mistakes.map(({ sheet, row }) => `${sheet}/${row}`)).size;
  return (
    <Notice tone={wrong > 0 ? 'warning' : 'good'}>
      <strong>
        {counted(sites.length, 'site is', 'sites are')} read
        {wrong > 0 && `, and ${counted(wrong, 'row has', 'rows have')} a mistake`}.
      </strong>
      {mistakes[0] && <p>{mistakes[0].message}</p>}
    </Notice>
  );
}

interface PlanColumnsProps {
  initial: PlanFile;
  onUse(read: PlanFile): void;
  onClose(): void;
}

/** The step in which a person maps the headings that are not understood, and sees at once what comes of it. */
export function PlanColumns({ initial, onUse, onClose }: PlanColumnsProps): ReactNode {
  const [read, setRead] = useState(initial);
  const change = useTask(async (choices: TableChoices) => setRead(await readPlan(read.file, choices)));
  const problem = change.problem ?? read.problem;
  return (
    <Dialog wide title={`Columns of ${read.file.name}`} onClose={onClose}>
      <TableMapping
        layout={read.layout}
        choices={read.choices}
        anySheet="Every sheet with sites"
        onChange={change.run}
      />
      {problem ? <ProblemNotice tone="warning" problem={problem} /> : read.plan && <Tally {...read.plan} />}
      <div className="buttons">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" busy={change.busy} disabled={!read.plan} onClick={() => onUse(read)}>
          Use the plan
        </Button>
      </div>
    </Dialog>
  );
}
