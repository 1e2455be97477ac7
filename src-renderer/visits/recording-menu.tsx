import './visits.css';
import { CircleAlert, Disc } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { visitsApi } from '#shared/api/visits';
import type { RecorderStatus } from '#shared/model/visit';
import { describeProblem } from '#shared/problem';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { follow } from '../state/follow';
import { showPage } from '../state/view';
import { Menu, type MenuItem } from '../ui/menu';
import { toast } from '../ui/toast';
import { liveOperations } from './live-operations';
import { VISITS_PAGE } from './showing';

function useRecorder(connection: string): RecorderStatus {
  const [status, setStatus] = useState<RecorderStatus>({ visit: null, problem: null });
  useEffect(
    () =>
      follow({
        fetch: (since, signal) => api(visitsApi.recorder, { connection, since }, signal),
        take({ changes }) {
          setStatus((old) => ({ ...old, ...changes }));
          // The header of a tab in the background is out of sight.
          if (changes.problem) toast(`Not recording. ${describeProblem(changes.problem)}`, 'bad');
        },
      }),
    [connection],
  );
  return status;
}

export function RecordingMenu(): ReactNode {
  const connection = useConnectionId();
  const { visit, problem } = useRecorder(connection);
  if (!visit) return null;
  const items: MenuItem[] = [
    ...liveOperations(connection),
    {
      label: 'Past visits',
      hint: problem ? 'Deleting old ones makes room' : undefined,
      divided: true,
      run: () => showPage(VISITS_PAGE),
    },
  ];
  if (problem) {
    const label = problem.kind === 'disk-full' ? 'Not recording: disk full' : 'Not recording';
    return (
      <span title={describeProblem(problem)}>
        <Menu label={label} icon={CircleAlert} variant="danger" items={items} />
      </span>
    );
  }
  return (
    <span className="recording">
      <Menu label="Recording" icon={Disc} variant="quiet" items={items} />
    </span>
  );
}
