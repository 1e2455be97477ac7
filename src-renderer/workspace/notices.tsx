import type { ReactNode } from 'react';
import { ForgetOldKey } from '../connect/forget-host';
import { IdleCallNotice } from '../dial/idle-notice';
import { useConnectionId, useSite, useStatus } from '../state/connection';
import { ActionButtons } from '../ui/actions';
import { Button } from '../ui/button';
import { Notice, ProblemNotice } from '../ui/notice';
import { Spinner } from '../ui/states';
import { attempt } from '../ui/toast';
import { keepWatching, reopen } from './operations';

function Reopen({ label }: { label: string }): ReactNode {
  const connection = useConnectionId();
  const dials = useStatus(({ call }) => call !== undefined);
  return (
    <Button small onClick={() => attempt(() => reopen(connection))}>
      {dials ? 'Dial again' : label}
    </Button>
  );
}

function LinkNotice({ besidePanels }: { besidePanels: boolean }): ReactNode {
  const link = useStatus((status) => status.link);
  const dials = useStatus(({ call }) => call !== undefined);
  // Before the first reading, the panels' place says how the opening goes.
  const saidBeside = useSite(({ freshness }) => besidePanels && Object.keys(freshness).length === 0);
  switch (link.kind) {
    case 'open':
      return null;
    case 'opening':
      return !saidBeside && <Notice actions={<Spinner />}>{link.step}</Notice>;
    case 'failed':
      return (
        !saidBeside && (
          <ProblemNotice
            problem={link.problem}
            actions={
              <>
                <ForgetOldKey small />
                <Reopen label="Try again" />
              </>
            }
          />
        )
      );
    case 'reconnecting':
      return (
        <ProblemNotice
          tone="warning"
          problem={link.problem}
          actions={
            <>
              <Spinner /> Reconnecting…
            </>
          }
        />
      );
    case 'released':
      return (
        <Notice actions={<Reopen label="Reconnect" />}>
          {dials ? 'You have hung up.' : 'The port is free for another program.'}
        </Notice>
      );
  }
}

/** What must be seen whichever panel is open. */
export function Notices({ besidePanels }: { besidePanels: boolean }): ReactNode {
  const connection = useConnectionId();
  const notice = useStatus((status) => status.notice);
  const resting = useStatus((status) => status.resting);
  const banners = useSite((site) => site.banners);
  const actions = useSite((site) => site.actions);
  const keep = (
    <Button small onClick={() => attempt(() => keepWatching(connection, true))}>
      Keep watching
    </Button>
  );
  return (
    <div className="strips" data-region>
      <LinkNotice besidePanels={besidePanels} />
      <IdleCallNotice />
      {notice && (
        <ProblemNotice
          tone="warning"
          problem={notice}
          actions={<Reopen label={notice.kind === 'other-device' ? 'Use this device' : 'Try again'} />}
        />
      )}
      {resting && (
        <Notice actions={keep}>The panels are resting while you are away, so that the device can log you out.</Notice>
      )}
      {banners.map(({ id, tone, text, action }) => (
        <Notice
          key={id}
          tone={tone}
          actions={<ActionButtons small actions={actions.filter((one) => one.id === action)} />}
        >
          <strong>{text}</strong>
        </Notice>
      ))}
    </div>
  );
}
