import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'firmware',
      label: 'Firmware',
      keywords: 'version upgrade',
      order: 50,
      view: lazyView(() => import('./firmware'), 'Firmware'),
    },
  ],
} satisfies Feature;
