import { type ReactNode, useEffect, useState } from 'react';
import { PROTOCOLS, transferApi, type WaitingPeer } from '#shared/api/transfer';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { useInFront } from '../state/view';
import { Button } from '../ui/button';
import { Notice } from '../ui/notice';
import { attempt } from '../ui/toast';
import { askTransfer } from './transfer-dialog';

/** There only while the other side waits. It takes neither the line nor the keyboard. */
export function WaitingPeerOffer(): ReactNode {
  const connection = useConnectionId();
  const inFront = useInFront();
  const [waiting, setWaiting] = useState<WaitingPeer | null>(null);
  useEffect(() => {
    if (!inFront) return;
    const leaving = new AbortController();
    // It fails only when the tab is left or closed.
    api(transferApi.waiting, { connection, unlike: waiting }, leaving.signal).then(setWaiting, () => {});
    return () => leaving.abort();
  }, [connection, waiting, inFront]);
  if (!waiting) return null;

  const { role, protocol } = waiting;
  const action = (
    <Button small variant="primary" onClick={() => attempt(() => askTransfer(connection, role, protocol ?? 'xmodem'))}>
      {role === 'receiver' ? 'Send a file…' : 'Receive…'}
    </Button>
  );
  return (
    <Notice actions={action}>
      The device is waiting to {role === 'receiver' ? 'receive' : 'send'} a file by{' '}
      {protocol ? PROTOCOLS[protocol] : 'XMODEM or YMODEM'}.
    </Notice>
  );
}
