import { FileText, List } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { WALKTHROUGH_PANEL, walkthroughsApi } from '#shared/api/walkthroughs';
import { describeRun, isOpen, isUnverified, type Run } from '#shared/model/run';
import { api } from '../state/api';
import { useConnectionId, useJobs } from '../state/connection';
import { isRunning } from '../state/jobs';
import { useLoad } from '../state/load';
import { Button } from '../ui/button';
import { Scroll } from '../ui/card';
import { Notice } from '../ui/notice';
import { ProgressBar } from '../ui/progress';
import { Failed, Loading } from '../ui/states';
import { attempt } from '../ui/toast';
import { showReportOf } from '../visits/showing';
import { Head } from './head';
import { SkipButton } from './skip-button';
import { StepList } from './step-list';
import { StepView } from './step-view';

interface PlaceProps {
  run: Run;
  /** Undefined for the first step that is open. */
  stepKey: string | undefined;
  onGo(key?: string): void;
  /** What to show when no step is open. */
  children: ReactNode;
}

function Place({ run, stepKey, onGo, children }: PlaceProps): ReactNode {
  const connection = useConnectionId();
  const loaded = useLoad((signal) => api(walkthroughsApi.open, { connection, key: stepKey }, signal));
  if (loaded.kind === 'loading') return <Loading label="Reading the device…" />;
  if (loaded.kind === 'failed') {
    const stuck = run.steps.find((step) => (stepKey ? step.key === stepKey : isOpen(step)));
    return (
      <Scroll label="Step">
        <h3>{stuck?.title}</h3>
        <Failed problem={loaded.problem} onRetry={loaded.reload}>
          {stuck && <SkipButton record={stuck} onSkipped={onGo} />}
        </Failed>
      </Scroll>
    );
  }
  const opened = loaded.value;
  if (!opened) return children;
  const record = run.steps.find(({ key }) => key === opened.key);
  return record ? <StepView opened={opened} record={record} onGo={onGo} /> : <Loading />;
}

export function RunView({ run }: { run: Run }): ReactNode {
  const connection = useConnectionId();
  const busy = useJobs((job) => job.panel === WALKTHROUGH_PANEL && isRunning(job)).length > 0;
  const [place, setPlace] = useState<{ key?: string | undefined; visit: number }>({ visit: 0 });
  const [listing, setListing] = useState(false);
  const go = (key?: string): void => {
    setPlace(({ visit }) => ({ key, visit: visit + 1 }));
    setListing(false);
  };
  const steps = run.steps.filter(({ outcome }) => outcome !== 'not-needed');
  const hasGaps = steps.some((step) => step.outcome === 'skipped' || isUnverified(step));
  const leave = (): unknown => attempt(() => api(walkthroughsApi.leave, { connection }));

  const overview = (
    <>
      <Scroll label="Steps">
        {run.finishedAt !== null && (
          <Notice tone={hasGaps ? 'warning' : 'good'}>
            <strong>Finished: {describeRun(run)}.</strong>
          </Notice>
        )}
        {run.plannedSite && <p className="muted">From the site plan’s row for {run.plannedSite}.</p>}
        <StepList steps={steps} disabled={busy} onChoose={go} />
      </Scroll>
      <div className="walkthrough-foot buttons">
        <Button onClick={leave}>{run.finishedAt === null ? 'Put aside' : 'Close'}</Button>
        <Button
          variant={run.finishedAt === null ? 'plain' : 'primary'}
          icon={FileText}
          onClick={() => attempt(() => showReportOf(connection))}
        >
          Report
        </Button>
      </div>
    </>
  );

  return (
    <>
      <Head title={run.title}>
        <Button variant="quiet" icon={List} aria-expanded={listing} onClick={() => setListing(!listing)}>
          Steps
        </Button>
      </Head>
      <ProgressBar
        label="Steps behind you"
        fraction={run.steps.filter((step) => !isOpen(step)).length / run.steps.length}
      />
      {listing && overview}
      {/* Hidden and not removed, so that a look at the list costs nothing that was typed. */}
      <div className="fill" hidden={listing}>
        <Place key={place.visit} run={run} stepKey={place.key} onGo={go}>
          {!listing && overview}
        </Place>
      </div>
    </>
  );
}
