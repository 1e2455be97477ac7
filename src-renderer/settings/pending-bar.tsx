import { Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { jobsApi } from '#shared/api/console';
import { settingsApi } from '#shared/api/settings';
import { counted } from '#shared/format';
import type { Edit, Plan } from '#shared/model/settings';
import { api } from '../state/api';
import { useConnectionId, useJobs, useSite } from '../state/connection';
import { isRunning, jobResult } from '../state/jobs';
import { useLoad } from '../state/load';
import { ActionButtons } from '../ui/actions';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Await } from '../ui/states';
import { attempt } from '../ui/toast';
import { useDraft } from './pending';
import { PlanView } from './plan-view';

interface ReviewProps {
  undoing: boolean;
  edits: Edit[];
  onApply(plan: Plan, reviewed: string[]): void;
  onClose(): void;
}

function Review({ undoing, edits, onApply, onClose }: ReviewProps): ReactNode {
  const connection = useConnectionId();
  const plan = useLoad((signal) => api(settingsApi.plan, { connection, edits }, signal));
  return (
    <Dialog wide title={undoing ? 'Undo the last changes' : 'Pending changes'} onClose={onClose}>
      {undoing && <p className="muted">Passwords and other secrets cannot be taken back.</p>}
      <Await loaded={plan} label="Reading the present values…">
        {(value) => (
          <PlanView
            plan={value}
            proceed={undoing ? 'Undo' : 'Apply'}
            onProceed={(reviewed) => onApply(value, reviewed)}
            onCancel={onClose}
          />
        )}
      </Await>
    </Dialog>
  );
}

/** The foot of the panel: what waits to be sent, or the way back from what has been. */
export function PendingBar(): ReactNode {
  const connection = useConnectionId();
  const [{ edits, applied, node }, update] = useDraft();
  const [reviewing, setReviewing] = useState<'edits' | 'undo'>();
  const jobs = useJobs(({ panel }) => panel === 'settings');
  const awaited = useSite(({ actions }) =>
    (applied?.awaits ?? []).flatMap((id) => actions.find((action) => action.id === id) ?? []),
  );
  const undoing = reviewing === 'undo';
  const undo = applied?.undo ?? [];
  const sent = undoing ? undo : edits;

  const apply = async (plan: Plan, reviewed: string[]): Promise<void> => {
    setReviewing(undefined);
    for (const { id } of jobs) await api(jobsApi.dismiss, { job: id });
    const job = await api(settingsApi.apply, { connection, edits: sent, reviewed });
    // The job's own card tells of a failure. The edits stay for another try, and what was written can be undone.
    const whole = await jobResult(job).then(
      () => true,
      () => false,
    );
    if (undoing) update(() => ({ applied: whole ? { ...plan, undo: [] } : applied }));
    else
      update((draft) => ({
        applied: plan,
        edits: whole ? draft.edits.filter((it) => !sent.includes(it)) : draft.edits,
      }));
  };

  if (edits.length === 0 && undo.length === 0 && awaited.length === 0) return null;
  const busy = jobs.some(isRunning);
  const sameUnit = applied?.undo.every((edit) => edit.node === node);
  return (
    <section className="toolbar pending-bar" aria-label="Pending changes" data-waiting={edits.length > 0 || undefined}>
      <strong className="grow" role="status">
        {edits.length > 0 ? counted(edits.length, 'pending change') : 'No pending changes'}
      </strong>
      {edits.length === 0 && sameUnit && <ActionButtons actions={awaited} subject={node} />}
      {undo.length > 0 && (
        <Button icon={Undo2} disabled={busy} onClick={() => setReviewing('undo')}>
          Undo…
        </Button>
      )}
      {edits.length > 0 && (
        <>
          <Button disabled={busy} onClick={() => update(() => ({ edits: [] }))}>
            Discard
          </Button>
          <Button variant="primary" busy={busy} onClick={() => setReviewing('edits')}>
            Review and apply…
          </Button>
        </>
      )}
      {reviewing && (
        <Review
          undoing={undoing}
          edits={sent}
          onApply={(plan, reviewed) => void attempt(() => apply(plan, reviewed))}
          onClose={() => setReviewing(undefined)}
        />
      )}
    </section>
  );
}
