import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

/** ZMODEM starts by itself when the other end is heard. XMODEM and YMODEM say too little for that, and are offered. */
export default {
  underTerminal: [
    {
      name: 'transfer',
      order: 5,
      shown: ({ status }) => status.link.kind === 'open',
      view: lazyView(() => import('./waiting-peer'), 'WaitingPeerOffer'),
    },
  ],
  commands: () => [
    { label: 'Serve files by TFTP…', group: 'Files', run: async () => (await import('./tftp-dialog')).askTftp() },
  ],
} satisfies Feature;
