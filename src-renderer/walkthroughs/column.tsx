import './walkthroughs.css';
import { type ReactNode, useEffect, useState } from 'react';
import { type Walking, walkthroughsApi } from '#shared/api/walkthroughs';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { follow } from '../state/follow';
import { ProblemNotice } from '../ui/notice';
import { Loading } from '../ui/states';
import { Chooser } from './chooser';
import { RunView } from './run-view';

function useWalking(): Partial<Walking> {
  const connection = useConnectionId();
  const [walking, setWalking] = useState<Partial<Walking>>({});
  useEffect(
    () =>
      follow({
        fetch: (since, signal) => api(walkthroughsApi.watch, { connection, since }, signal),
        take: ({ changes }) => setWalking((before) => ({ ...before, ...changes })),
        gapMs: 0,
      }),
    [connection],
  );
  return walking;
}

/** Beside the terminal and the panels, which stay usable. */
export function Column(): ReactNode {
  const { run, unsaved } = useWalking();
  return (
    <aside className="walkthrough" aria-label="Walkthrough">
      {run === undefined ? <Loading /> : run ? <RunView key={run.id} run={run} /> : <Chooser />}
      {run && unsaved && <ProblemNotice problem={unsaved} />}
    </aside>
  );
}
