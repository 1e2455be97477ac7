import { type ReactNode, useState } from 'react';
import { jobsApi } from '#shared/api/console';
import { type BackupSource, settingsApi } from '#shared/api/settings';
import type { Comparison, Plan } from '#shared/model/settings';
import { api } from '../state/api';
import { useConnectionId, useJobs, useSite } from '../state/connection';
import { isRunning, jobResult } from '../state/jobs';
import { useLoad } from '../state/load';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Checkbox } from '../ui/fields';
import { Notice } from '../ui/notice';
import { Await } from '../ui/states';
import { attempt } from '../ui/toast';
import { useDraft } from './pending';
import { Changes, PlanView } from './plan-view';

interface DialogProps {
  backup: BackupSource;
  node: string | undefined;
  onClose(): void;
}

const nameOf = (backup: BackupSource): string => (typeof backup === 'string' ? backup : backup.name);

/** A job that only reads, for a dialog that shows its outcome. Closing the dialog ends it. */
async function dataOf<T>(starting: Promise<string>, signal: AbortSignal): Promise<T> {
  const job = await starting;
  const cancel = (): void => void api(jobsApi.cancel, { job }).catch(() => {});
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  try {
    return (await jobResult(job)).data as T;
  } finally {
    signal.removeEventListener('abort', cancel);
    api(jobsApi.dismiss, { job }).catch(() => {});
  }
}

function useReadingLabel(): string {
  const progress = useJobs(isRunning).at(-1)?.steps.at(-1)?.progress;
  return progress?.detail
    ? `Reading ${progress.detail}, ${progress.done + 1} of ${progress.total}…`
    : 'Reading the device…';
}

/** With the device, or with `other`. */
export function CompareDialog({ backup, other, node, onClose }: DialogProps & { other?: BackupSource }): ReactNode {
  const connection = useConnectionId();
  const comparison = useLoad((signal) =>
    other
      ? api(settingsApi.compareBackups, { before: backup, after: other }, signal)
      : dataOf<Comparison>(api(settingsApi.compare, { connection, node, backup }), signal),
  );
  return (
    <Dialog wide title="Compare" onClose={onClose}>
      <Await loaded={comparison} label={useReadingLabel()}>
        {({ before, after, differences, warnings }) => (
          <>
            <p className="muted">
              From {before} to {after}.
            </p>
            {warnings.map((warning) => (
              <Notice key={warning} tone="warning">
                {warning}
              </Notice>
            ))}
            {differences.length === 0 && (
              <Notice tone={warnings.length > 0 ? 'neutral' : 'good'}>No differences.</Notice>
            )}
            {differences.length > 0 && <Changes label="Differences" changes={differences} />}
          </>
        )}
      </Await>
      <div className="buttons plan-buttons">
        <Button onClick={onClose}>Close</Button>
      </div>
    </Dialog>
  );
}

export function RestoreDialog({ backup, node, onClose }: DialogProps): ReactNode {
  const connection = useConnectionId();
  const [, update] = useDraft();
  const readOnly = useSite(({ account }) => account?.readOnly);
  const [identity, setIdentity] = useState(false);
  const [otherModel, setOtherModel] = useState(false);
  const input = { connection, node, backup, identity, otherModel };
  const plan = useLoad(
    (signal) => dataOf<Plan>(api(settingsApi.planRestore, input), signal),
    `${identity} ${otherModel}`,
  );

  const restore = async (applied: Plan, reviewed: string[]): Promise<void> => {
    onClose();
    await api(settingsApi.restore, { ...input, reviewed });
    update(() => ({ applied }));
  };

  return (
    <Dialog wide title={`Restore ${nameOf(backup)}`} onClose={onClose}>
      <div className="row wrap">
        <Checkbox label="Also the tag and network addresses" value={identity} onChange={setIdentity} />
        <Checkbox label="Allow a backup of another model" value={otherModel} onChange={setOtherModel} />
      </div>
      <Await loaded={plan} label={useReadingLabel()}>
        {(value) => (
          <PlanView
            plan={value}
            proceed="Back up, then restore"
            unavailable={readOnly ? 'This account is read-only.' : undefined}
            onProceed={(reviewed) => void attempt(() => restore(value, reviewed))}
            onCancel={onClose}
          />
        )}
      </Await>
    </Dialog>
  );
}
