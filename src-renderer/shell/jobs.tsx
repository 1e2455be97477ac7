import { type ReactNode, useEffect } from 'react';
import { jobsApi } from '#shared/api/console';
import type { Job } from '#shared/model/job';
import { describeOutcome } from '#shared/model/outcome';
import { api } from '../state/api';
import { useConsole } from '../state/console';
import { useJobPlaces } from '../state/job-places';
import { needsNoReading } from '../state/jobs';
import { JobView } from '../ui/job-view';
import { attempt, toast } from '../ui/toast';
import { JobQuestion } from './job-question';

function useConnectionTitle({ connection }: Job): string | undefined {
  return useConsole(({ connections }) =>
    connections.length > 1 ? connections.find(({ id }) => id === connection)?.title : undefined,
  );
}

function DockedJob({ job }: { job: Job }): ReactNode {
  const { id, state } = job;
  const where = useConnectionTitle(job);
  const inItsPanel = useJobPlaces((places) =>
    places.some(({ connection, panel }) => connection === job.connection && panel === job.panel),
  );
  const over = needsNoReading(job);
  const result = state.kind === 'done' ? state.result : undefined;
  const message =
    result && describeOutcome(result.outcome, result.message ?? (result.data ? '' : `${job.title}: done.`));

  useEffect(() => {
    if (!over) return;
    if (message) toast(message);
    void attempt(() => api(jobsApi.dismiss, { job: id }));
  }, [over, message, id]);

  return !inItsPanel && <JobView brief job={where ? { ...job, title: `${job.title} · ${where}` } : job} />;
}

function Asking({ job }: { job: Job }): ReactNode {
  const where = useConnectionTitle(job);
  if (job.state.kind !== 'asking') return null;
  const { question } = job.state;
  return <JobQuestion key={`${job.id} ${question.title}`} job={job.id} question={question} where={where} />;
}

/** The jobs that no panel is showing, and one question at a time. */
export function Jobs(): ReactNode {
  const jobs = useConsole((mirror) => mirror.jobs);
  const asking = jobs.find(({ state }) => state.kind === 'asking');
  return (
    <>
      <div className="dock-jobs">
        {jobs.map((job) => (
          <DockedJob key={job.id} job={job} />
        ))}
      </div>
      {asking && <Asking job={asking} />}
    </>
  );
}
