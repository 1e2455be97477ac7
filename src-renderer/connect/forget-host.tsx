import type { ReactNode } from 'react';
import { connectionApi } from '#shared/api/connection';
import { sshApi } from '#shared/api/ssh';
import type { Profile } from '#shared/profile';
import { api } from '../state/api';
import { useConnectionId, useStatus } from '../state/connection';
import { confirm } from '../ui/ask';
import { Button } from '../ui/button';
import { attempt, toast } from '../ui/toast';

/** False if the person thinks better of it. */
export async function forgetHost({ target, ssh }: Profile): Promise<boolean> {
  const consequence =
    'Its host key goes, and any password remembered for it. Do this only if you know that the unit was replaced or reset, or that another unit has the same address.';
  if (!(await confirm({ title: `Forget ${target}?`, consequence, proceed: 'Forget' }))) return false;
  toast(
    (await api(sshApi.forget, { target, jump: ssh?.jump }))
      ? `Forgot ${target}.`
      : `Nothing was remembered of ${target}.`,
  );
  return true;
}

/** The way on from a changed host key. For any other failure it draws nothing. */
export function ForgetOldKey({ small }: { small?: boolean }): ReactNode {
  const connection = useConnectionId();
  const profile = useStatus((status) => status.profile);
  const changed = useStatus(({ link }) => link.kind === 'failed' && link.problem.kind === 'host-key');
  const forget = async (): Promise<void> => {
    if (await forgetHost(profile)) await api(connectionApi.reopen, { connection });
  };
  return (
    changed && (
      <Button small={small} onClick={() => attempt(forget)}>
        Forget the old key…
      </Button>
    )
  );
}
