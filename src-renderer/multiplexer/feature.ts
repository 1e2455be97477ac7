import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  statusItems: [
    {
      name: 'multiplexer',
      order: 6,
      view: lazyView(() => import('./multiplexer'), 'MuxStatus'),
      shown: ({ status }) => status.profile.mux === true && status.link.kind === 'open',
    },
  ],
} satisfies Feature;
