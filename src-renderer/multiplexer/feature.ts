import { lazy } from 'react';
import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

const MuxField = lazy(async () => ({ default: (await import('./multiplexer')).MuxField }));

export default {
  profileFields: [{ name: 'multiplexer', order: 35, view: MuxField }],
  statusItems: [
    {
      name: 'multiplexer',
      order: 6,
      view: lazyView(() => import('./multiplexer'), 'MuxStatus'),
      shown: ({ status }) => status.profile.mux === true && status.link.kind === 'open',
    },
  ],
} satisfies Feature;
