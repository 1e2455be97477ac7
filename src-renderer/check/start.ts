import { checkApi } from '#shared/api/check';
import { jobsApi } from '#shared/api/console';
import { api } from '../state/api';
import { useConsole } from '../state/console';
import { showPanel } from '../state/view';

/** Shows the check's panel, where the new check takes the place of any that failed. */
export async function startCheck(connection: string): Promise<void> {
  showPanel(connection, 'check');
  const failed = useConsole
    .getState()
    .jobs.filter((job) => job.connection === connection && job.panel === 'check' && job.state.kind === 'failed');
  await Promise.all(failed.map(({ id }) => api(jobsApi.dismiss, { job: id })));
  await api(checkApi.start, { connection });
}
