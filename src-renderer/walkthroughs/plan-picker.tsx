import { Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { plansApi } from '#shared/api/plans';
import { PLAN_COLUMNS, PLAN_HEADINGS, type PlannedSite, type SitePlan } from '#shared/model/site-plan';
import { api } from '../state/api';
import { useSite } from '../state/connection';
import { chooseFile, saveAs, uploadFile } from '../state/files';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Facts } from '../ui/facts';
import { Field, Select } from '../ui/fields';
import { Notice, ProblemNotice } from '../ui/notice';
import { attempt } from '../ui/toast';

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

/** One row of a rollout's spreadsheet, to fill in a walkthrough's answers. */
export function PlanPicker({ onChange }: { onChange(site: PlannedSite | undefined): void }): ReactNode {
  const siteName = useSite(({ identity }) => identity.name);
  const [plan, setPlan] = useState<SitePlan>();
  const [chosen, setChosen] = useState<PlannedSite>();
  const choose = (site: PlannedSite | undefined): void => {
    setChosen(site);
    onChange(site);
  };
  const load = useTask(async () => {
    const file = await chooseFile('.csv,.tsv,.txt');
    if (!file) return;
    const read = await api(plansApi.read, { file: await uploadFile(file) });
    setPlan(read);
    choose(read.sites.find(({ site }) => site.toLowerCase() === siteName?.toLowerCase()));
  });
  const columns = PLAN_COLUMNS.filter((column) => column !== 'site' && chosen?.[column] !== undefined);
  return (
    <>
      <div className="row wrap">
        <Button icon={Table2} busy={load.busy} onClick={() => load.run()}>
          Fill in from a site plan
        </Button>
        <Button variant="quiet" onClick={() => attempt(saveTemplate)}>
          Save a template
        </Button>
      </div>
      {load.problem && <ProblemNotice problem={load.problem} />}
      {plan && (
        <>
          <Field label="Site">
            {(control) => (
              <Select
                {...control}
                choices={[
                  { value: '', label: 'None' },
                  ...plan.sites.map(({ row, site }) => ({ value: String(row), label: site })),
                ]}
                value={String(chosen?.row ?? '')}
                onChange={(value) => choose(plan.sites.find(({ row }) => String(row) === value))}
              />
            )}
          </Field>
          {columns.length > 0 && (
            <Facts facts={columns.map((id) => ({ id, label: PLAN_HEADINGS[id], text: String(chosen?.[id]) }))} />
          )}
          <Remarks {...plan} />
        </>
      )}
    </>
  );
}
