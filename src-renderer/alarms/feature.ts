import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'alarms',
      label: 'Alarms',
      order: 20,
      count: ({ alarms }) => alarms.length,
      view: lazyView(() => import('./alarms'), 'Alarms'),
    },
  ],
} satisfies Feature;
