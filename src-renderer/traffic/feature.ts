import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  consoleViews: [
    { name: 'traffic', label: 'Traffic', order: 20, view: lazyView(() => import('./traffic'), 'Traffic') },
  ],
} satisfies Feature;
