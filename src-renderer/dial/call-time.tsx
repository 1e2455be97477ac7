import { Phone, PhoneOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration } from '#shared/format';
import { useConnectionId, useStatus } from '../state/connection';
import { useNow } from '../state/now';
import { Toned } from '../ui/badge';
import { Button } from '../ui/button';
import { attempt } from '../ui/toast';
import { release } from '../workspace/operations';

function Running({ number, startedAt }: { number: string; startedAt: number }): ReactNode {
  const connection = useConnectionId();
  const now = useNow();
  return (
    <>
      <Toned tone="info" icon={Phone}>
        Call to {number}: {formatDuration(now - startedAt)}
      </Toned>
      <Button small variant="quiet" icon={PhoneOff} onClick={() => attempt(() => release(connection))}>
        Hang up
      </Button>
    </>
  );
}

export function CallTime(): ReactNode {
  const call = useStatus((status) => status.call);
  if (!call || call.startedAt === null) return null;
  if (call.endedAt === null) return <Running number={call.number} startedAt={call.startedAt} />;
  return <Toned icon={PhoneOff}>The call lasted {formatDuration(call.endedAt - call.startedAt)}</Toned>;
}
