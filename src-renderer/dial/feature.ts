import { lazy } from 'react';
import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

const DialFields = lazy(async () => ({ default: (await import('./dial-fields')).DialFields }));

export default {
  profileFields: [{ name: 'dial', order: 30, view: DialFields }],
  statusItems: [
    {
      name: 'call',
      order: 5,
      view: lazyView(() => import('./call-time'), 'CallTime'),
      shown: ({ status }) => status.call !== undefined,
    },
  ],
} satisfies Feature;
