import { Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { plansApi } from '#shared/api/plans';
import { PLAN_COLUMNS, PLAN_HEADINGS, type PlannedSite, plannedText, type SitePlan } from '#shared/model/site-plan';
import { TABLE_FILE_TYPES } from '#shared/model/table-file';
import { api } from '../state/api';
import { useSite } from '../state/connection';
import { chooseFile, saveAs, uploadFile } from '../state/files';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Facts } from '../ui/facts';
import { Field, Select } from '../ui/fields';
import { Notice, ProblemNotice } from '../ui/notice';
import { attempt } from '../ui/toast';
import { PlanColumns, type PlanFile, readPlan } from './plan-columns';

const MOST_REMARKS = 20;

async function saveTemplate(): Promise<void> {
  const { name, text } = await api(plansApi.template, {});
  saveAs(name, text);
}

function Remarks({ mistakes, notes }: SitePlan): ReactNode {
  const remarks = [...new Set([...mistakes.map(({ message }) => message), ...notes])];
  if (remarks.length === 0) return null;
  return (
    <Notice tone={mistakes.length > 0 ? 'warning' : 'info'}>
      {mistakes.length > 0 && <strong>Rows with a mistake are left out.</strong>}
      {remarks.slice(0, MOST_REMARKS).map((remark) => (
        <p key={remark}>{remark}</p>
      ))}
      {remarks.length > MOST_REMARKS && <p>And {remarks.length - MOST_REMARKS} more.</p>}
    </Notice>
  );
}

/** A heading that is not understood may be a column that the plan seems to lack. */
function needsMapping({ plan, layout: { headings, columns } }: PlanFile): boolean {
  const mapped = new Set(headings.flatMap(({ column }) => column ?? []));
  return !plan || (mapped.size < columns.length && headings.some(({ column }) => column === null));
}

/** One row of a rollout's spreadsheet, to fill in a walkthrough's answers. */
export function PlanPicker({ onChange }: { onChange(site: PlannedSite | undefined): void }): ReactNode {
  const siteName = useSite(({ identity }) => identity.name);
  const [used, setUsed] = useState<PlanFile>();
  const [mapping, setMapping] = useState<PlanFile>();
  const plan = used?.plan;
  const [chosen, setChosen] = useState<PlannedSite>();
  const choose = (site: PlannedSite | undefined): void => {
    setChosen(site);
    onChange(site);
  };
  const take = (read: PlanFile): void => {
    setUsed(read);
    setMapping(undefined);
    const wanted = (chosen?.site ?? siteName)?.toLowerCase();
    choose(read.plan?.sites.find(({ site }) => site.toLowerCase() === wanted));
  };
  const load = useTask(async () => {
    const file = await chooseFile(TABLE_FILE_TYPES);
    if (!file) return;
    const read = await readPlan(await uploadFile(file));
    if (needsMapping(read)) setMapping(read);
    else take(read);
  });
  const columns = PLAN_COLUMNS.filter(
    (column) => column !== 'site' && chosen && plannedText(chosen, column) !== undefined,
  );
  return (
    <>
      <div className="row wrap">
        <Button icon={Table2} busy={load.busy} onClick={() => load.run()}>
          Fill in from a site plan
        </Button>
        <Button variant="quiet" onClick={() => attempt(saveTemplate)}>
          Save a template
        </Button>
        {used && (
          <Button variant="quiet" onClick={() => setMapping(used)}>
            Columns…
          </Button>
        )}
      </div>
      {mapping && <PlanColumns initial={mapping} onUse={take} onClose={() => setMapping(undefined)} />}
      {load.problem && <ProblemNotice problem={load.problem} />}
      {plan && (
        <>
          <Field label="Site">
            {(control) => (
              <Select
                {...control}
                choices={[
                  { value: '', label: 'None' },
                  ...plan.sites.map(({ site }) => ({ value: site, label: site })),
                ]}
                value={chosen?.site ?? ''}
                onChange={(value) => choose(plan.sites.find(({ site }) => site === value))}
              />
            )}
          </Field>
          {chosen && columns.length > 0 && (
            <Facts
              facts={columns.map((id) => ({ id, label: PLAN_HEADINGS[id], text: String(plannedText(chosen, id)) }))}
            />
          )}
          <Remarks {...plan} />
        </>
      )}
    </>
  );
}
