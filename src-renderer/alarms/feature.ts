import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';
import { NewAlarms } from './new-alarms';

export default {
  notices: [{ name: 'alarms', order: 10, view: NewAlarms }],
  panels: [
    {
      name: 'alarms',
      label: 'Alarms',
      keywords: 'log events history acknowledge heartbeat',
      order: 20,
      count: ({ alarms }) => alarms.length,
      view: lazyView(() => import('./alarms'), 'Alarms'),
    },
  ],
} satisfies Feature;
