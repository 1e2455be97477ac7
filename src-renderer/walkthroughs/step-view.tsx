import { type ReactNode, type SubmitEvent, useEffect, useRef, useState } from 'react';
import { jobsApi } from '#shared/api/console';
import { type OpenedStep, WALKTHROUGH_PANEL, walkthroughsApi } from '#shared/api/walkthroughs';
import { checkValues, initialValues, withDecimalPoints } from '#shared/catalog/lines';
import { capitalised } from '#shared/format';
import { isOpen, type StepRecord } from '#shared/model/run';
import { SHEET_PANEL } from '#shared/model/sheet';
import { api } from '../state/api';
import { useConnectionId, useJobs } from '../state/connection';
import { useJobPlace } from '../state/job-places';
import { isRunning, jobResult } from '../state/jobs';
import { useTask } from '../state/load';
import { showPanel } from '../state/view';
import { Button } from '../ui/button';
import { Scroll } from '../ui/card';
import { JobView } from '../ui/job-view';
import { Notice } from '../ui/notice';
import { ParamFields } from '../ui/param-form';
import { attempt } from '../ui/toast';
import { DiagramView } from './diagram';
import { Evidence } from './evidence';
import { Photos } from './photos';
import { SkipButton } from './skip-button';

/** The step's own record says how a job ended, so the job itself can go. */
function useStepJob(): ReturnType<typeof useJobs>[number] | undefined {
  useJobPlace(WALKTHROUGH_PANEL);
  const jobs = useJobs(({ panel }) => panel === WALKTHROUGH_PANEL);
  const ended = jobs.find((job) => !isRunning(job))?.id;
  useEffect(() => {
    if (ended) void attempt(() => api(jobsApi.dismiss, { job: ended }));
  }, [ended]);
  return jobs.find(isRunning);
}

function Instructions({ opened }: { opened: OpenedStep }): ReactNode {
  const connection = useConnectionId();
  const { section, title, text, caution, diagram, panel } = opened;
  return (
    <>
      <div>
        <div className="row">
          <small className="muted grow">{section}</small>
          {panel && (
            <Button small variant="quiet" onClick={() => showPanel(connection, panel)}>
              Show {panel.split('/').map(capitalised).join(', ')}
            </Button>
          )}
        </div>
        <h3 tabIndex={-1}>{title}</h3>
      </div>
      {caution && <Notice tone="warning">{caution}</Notice>}
      {text.map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      {diagram && <DiagramView diagram={diagram} />}
    </>
  );
}

interface StepViewProps {
  opened: OpenedStep;
  record: StepRecord;
  onGo(key?: string): void;
}

export function StepView({ opened, record, onGo }: StepViewProps): ReactNode {
  const connection = useConnectionId();
  const { key, params, intentions, hasChecks, photo } = opened;
  const form = useRef<HTMLFormElement>(null);
  const [values, setValues] = useState(() => initialValues(params));
  const [strict, setStrict] = useState(false);
  const job = useStepJob();
  const touchesDevice = intentions.length > 0;

  const task = useTask(async (checksOnly: boolean) => {
    await jobResult(await api(walkthroughsApi.perform, { connection, key, values, checksOnly }));
    // There is nothing to read of a step that rests on the person's word.
    if (!touchesDevice && !hasChecks) onGo();
  });
  const busy = task.busy || job !== undefined;
  const settled = !busy && !isOpen(record);

  useEffect(() => {
    // The keyboard follows the steps, but is never taken from the terminal.
    const { activeElement, body } = document;
    if (activeElement === body) form.current?.querySelector<HTMLElement>(settled ? '[data-next]' : 'h3')?.focus();
  }, [settled]);

  useEffect(() => {
    if (opened.appliesSheet) showPanel(connection, SHEET_PANEL);
  }, [connection, opened.appliesSheet]);

  const submitted = (event: SubmitEvent): void => {
    event.preventDefault();
    const refusals = checkValues(params, withDecimalPoints(params, values));
    const wrong = params.findIndex(({ name }) => name in refusals);
    setStrict(wrong >= 0);
    if (wrong >= 0) form.current?.querySelectorAll<HTMLElement>('.input')[wrong]?.focus();
    else if (!busy) void task.run(false);
  };

  const verb = touchesDevice ? 'Apply' : hasChecks ? 'Check' : 'Continue';
  const again = record.attempts > 0 && !busy && verb !== 'Continue';
  const problem = task.problem?.kind === 'check-failed' ? undefined : (task.problem ?? record.problem);
  return (
    <form ref={form} className="fill" noValidate onSubmit={submitted}>
      <Scroll label="Step">
        <Instructions opened={opened} />
        {params.length > 0 && <ParamFields {...{ params, values, strict }} onChange={setValues} disabled={busy} />}
        {touchesDevice && record.outcome === 'waiting' && !busy && (
          <div className="muted">
            Apply will:
            <ul className="walkthrough-points">
              {intentions.map((intention) => (
                <li key={intention}>{intention}</li>
              ))}
            </ul>
          </div>
        )}
        <Photos record={record} wanted={photo} />
        {job && <JobView job={job} brief />}
        <Evidence record={record} problem={busy ? undefined : problem} />
      </Scroll>
      <div className="walkthrough-foot buttons">
        {!busy && isOpen(record) && <SkipButton record={record} onSkipped={onGo} />}
        <span className="grow" />
        {!busy && touchesDevice && record.outcome === 'failed' && record.checks.length > 0 && (
          <Button onClick={() => task.run(true)}>Check again</Button>
        )}
        {settled ? (
          <>
            <Button type="submit">Repeat</Button>
            <Button variant="primary" data-next onClick={() => onGo()}>
              Next
            </Button>
          </>
        ) : (
          <Button type="submit" variant="primary" busy={busy}>
            {again ? `${verb} again` : verb}
          </Button>
        )}
      </div>
    </form>
  );
}
