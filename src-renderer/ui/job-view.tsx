import { Check, CircleCheck, CircleX, Download, FolderOpen } from 'lucide-react';
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { jobsApi } from '#shared/api/console';
import { formatCount, formatDuration } from '#shared/format';
import type { FileRef, Job, JobStep } from '#shared/model/job';
import { formatBytes } from '#shared/sizes';
import { api, IN_ELECTRON } from '../state/api';
import { saveFile, showInFolder } from '../state/files';
import { isRunning, needsNoReading } from '../state/jobs';
import { Button } from './button';
import { Card } from './card';
import { OutcomeNotice } from './outcome';
import { ProgressBar } from './progress';
import { Spinner } from './states';
import { attempt } from './toast';

function describeProgress(progress: NonNullable<JobStep['progress']>, running: boolean): string {
  const { done, total, unit, detail, perSecond, leftMs } = progress;
  const format = unit === 'bytes' ? formatBytes : formatCount;
  return [
    unit === 'percent' ? `${Math.round(done)}%` : `${format(done)} of ${format(total)}`,
    unit === 'bytes' && perSecond !== null && `${formatBytes(perSecond)}/s`,
    running && leftMs !== null && done < total && `${formatDuration(leftMs)} left`,
    detail,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Keeps the running step of a long job in sight. */
const SHOWN_STEPS = 8;

const STEP_ICONS: Record<JobStep['state'], ReactNode> = {
  running: <Spinner />,
  done: <CircleCheck className="toned" data-tone="good" role="img" aria-label="Done" />,
  failed: <CircleX className="toned" data-tone="bad" role="img" aria-label="Failed" />,
};

/** A step that is over, in work that nothing has proved. */
const SENT = <Check className="toned" data-tone="neutral" role="img" aria-label="Done, not verified" />;

function Step({ label, state, progress, unverified }: JobStep & { unverified: boolean }): ReactNode {
  return (
    <li>
      {unverified && state === 'done' ? SENT : STEP_ICONS[state]}
      <div className="grow">
        <div className="row wrap">
          <span className="grow">{label}</span>
          {progress && <small className="muted">{describeProgress(progress, state === 'running')}</small>}
        </div>
        {progress && state === 'running' && (
          <ProgressBar label={label} fraction={progress.total > 0 ? progress.done / progress.total : null} />
        )}
      </div>
    </li>
  );
}

function Output({ lines }: { lines: readonly string[] }): ReactNode {
  const box = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => {
    if (lines.length > 0) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [lines]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <pre ref={box} className="raw job-output" role="log" aria-label="Output" tabIndex={0}>
      {lines.join('\n')}
    </pre>
  );
}

function ResultFile({ file }: { file: FileRef }): ReactNode {
  const save = (
    <Button icon={Download} onClick={() => saveFile(file)}>
      {file.path ? 'Save a copy' : `Save ${file.name} (${formatBytes(file.size)})`}
    </Button>
  );
  if (!file.path) return save;
  return (
    <>
      <small className="muted job-path">Kept as {file.path}</small>
      <div className="row wrap">
        <Button icon={FolderOpen} onClick={() => attempt(() => showInFolder(file))}>
          Show in folder
        </Button>
        {IN_ELECTRON && save}
      </div>
    </>
  );
}

function Outcome({ job: { state } }: { job: Job }): ReactNode {
  if (state.kind === 'failed') return <OutcomeNotice outcome={state.outcome} problem={state.problem} />;
  if (state.kind !== 'done') return null;
  const {
    outcome,
    message = outcome === 'unverified' ? 'The device accepted it.' : 'Done.',
    files = [],
  } = state.result;
  return (
    <>
      <OutcomeNotice outcome={outcome} text={message} />
      {files.map((file) => (
        <ResultFile key={file.id} file={file} />
      ))}
    </>
  );
}

/** A job that is over sooner than this never shows, so the screen does not jump for it. */
const BLINK_MS = 400;

function useOutlastedBlink(startedAt: number): boolean {
  const [outlasted, setOutlasted] = useState(Date.now() - startedAt > BLINK_MS);
  useEffect(() => {
    const timer = setTimeout(() => setOutlasted(true), BLINK_MS);
    return () => clearTimeout(timer);
  }, []);
  return outlasted;
}

/** A job's steps, progress, output and outcome. `brief` leaves out the steps that are over. The shell asks its questions. */
export function JobView({ job, brief }: { job: Job; brief?: boolean }): ReactNode {
  const running = isRunning(job);
  const [unfolded, setUnfolded] = useState(false);
  const outlasted = useOutlastedBlink(job.startedAt);
  const onlyAsking = job.state.kind === 'asking' && job.steps.length === 0;
  if (needsNoReading(job) || onlyAsking || (running && !outlasted)) return null;
  const steps = job.steps.map((step, place) => ({ step, place })).filter(({ step }) => !brief || step.state !== 'done');
  const folded = unfolded || steps.length <= SHOWN_STEPS + 1 ? 0 : steps.length - SHOWN_STEPS;
  const unverified =
    job.state.kind === 'done'
      ? job.state.result.outcome === 'unverified'
      : job.state.kind === 'failed' && Boolean(job.state.outcome);
  const end = (): unknown => attempt(() => api(running ? jobsApi.cancel : jobsApi.dismiss, { job: job.id }));
  const tools = (
    <Button small onClick={end}>
      {running ? (job.output.length > 0 ? 'Stop' : 'Cancel') : 'Dismiss'}
    </Button>
  );
  return (
    <Card title={job.title} tools={tools}>
      {steps.length > 0 && (
        <ol className="job-steps">
          {folded > 0 && (
            <li>
              <Button small onClick={() => setUnfolded(true)}>
                Show {folded} earlier steps
              </Button>
            </li>
          )}
          {steps.slice(folded).map(({ step, place }) => (
            <Step key={place} {...step} unverified={unverified} />
          ))}
        </ol>
      )}
      {running && steps.length === 0 && <ProgressBar label={job.title} fraction={null} />}
      {job.output.length > 0 && <Output lines={job.output} />}
      <Outcome job={job} />
    </Card>
  );
}
