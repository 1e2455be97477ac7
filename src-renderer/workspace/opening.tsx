import type { ReactNode } from 'react';
import type { LinkState } from '#shared/model/connection';
import { editProfile } from '../connect/draft';
import { ForgetOldKey } from '../connect/forget-host';
import { closeTab } from '../shell/tabs';
import { useConnectionId, useStatus } from '../state/connection';
import { Button } from '../ui/button';
import { Failed, Loading } from '../ui/states';
import { attempt } from '../ui/toast';
import { reopen } from './operations';

/** Stands in for the panels until the link has opened for the first time. */
export function Opening({ link }: { link: Extract<LinkState, { kind: 'opening' | 'failed' }> }): ReactNode {
  const id = useConnectionId();
  const profile = useStatus((status) => status.profile);
  const again = (): unknown => attempt(() => reopen(id));
  const goBack = (): unknown =>
    attempt(async () => {
      await closeTab({ kind: 'connection', id });
      editProfile(profile);
    });
  return (
    <div className="fill" data-region="panels">
      {link.kind === 'opening' ? (
        <Loading label={link.step}>
          <Button onClick={goBack}>Cancel</Button>
        </Loading>
      ) : (
        <Failed problem={link.problem} onRetry={profile.dial ? undefined : again}>
          {profile.dial && <Button onClick={again}>Dial again</Button>}
          <ForgetOldKey />
          <Button onClick={goBack}>Change the settings</Button>
        </Failed>
      )}
    </div>
  );
}
