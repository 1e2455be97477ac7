import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'overview',
      label: 'Overview',
      keywords: 'status health model serial number',
      order: 10,
      view: lazyView(() => import('./overview'), 'Overview'),
    },
  ],
} satisfies Feature;
