import { transferApi } from '#shared/api/transfer';
import type { Feature } from '../feature';
import { api } from '../state/api';

/** A transfer starts by itself when the other end is heard. These are for one that began before the connection. */
export default {
  commands(scope) {
    if (scope?.status.link.kind !== 'open') return [];
    const connection = scope.status.id;
    return [
      { label: 'Send a file by ZMODEM', group: 'Terminal', run: () => api(transferApi.send, { connection }) },
      { label: 'Receive files by ZMODEM', group: 'Terminal', run: () => api(transferApi.receive, { connection }) },
    ];
  },
} satisfies Feature;
