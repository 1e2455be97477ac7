// Tells the main process where the person is looking, so that long replies are fetched only then.
import { useEffect } from 'react';
import { connectionApi } from '#shared/api/connection';
import type { PanelName } from '#shared/model/site';
import { api } from './api';
import { useConnectionId } from './connection';

interface Claim {
  connection: string;
  panel: PanelName;
  node: string | undefined;
}

const claims = new Set<Claim>();
const due = new Set<string>();

/** Several changes in one render make one call. */
export function attend(connection: string): void {
  if (due.has(connection)) return;
  due.add(connection);
  queueMicrotask(() => {
    due.delete(connection);
    const own = [...claims].filter((claim) => claim.connection === connection);
    const panels = [...new Set(own.map(({ panel }) => panel))];
    const node = own.find((claim) => claim.node)?.node;
    // It fails only for a connection that has just been closed.
    api(connectionApi.attend, { connection, panels, node }).catch(() => undefined);
  });
}

/** Counts `panel` as on screen while mounted. The shell does it for each panel; a part of one does it itself. */
export function useAttention(panel: PanelName, node?: string): void {
  const connection = useConnectionId();
  useEffect(() => {
    const claim = { connection, panel, node };
    claims.add(claim);
    attend(connection);
    return () => {
      claims.delete(claim);
      attend(connection);
    };
  }, [connection, panel, node]);
}
