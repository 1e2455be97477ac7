import type { ReactNode } from 'react';
import { formatTime } from '#shared/format';
import { attend } from '../state/attention';
import { useConnectionId, useStatus } from '../state/connection';
import { Button } from '../ui/button';
import { Notice } from '../ui/notice';

export function IdleCallNotice(): ReactNode {
  const connection = useConnectionId();
  const hangsUpAt = useStatus(({ call }) => call?.hangsUpAt);
  if (!hangsUpAt) return null;
  const stay = (
    <Button small onClick={() => attend(connection)}>
      Stay on the line
    </Button>
  );
  return (
    <Notice tone="warning" actions={stay}>
      The call is idle, and will be ended at {formatTime(hangsUpAt)}.
    </Notice>
  );
}
