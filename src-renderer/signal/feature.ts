import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'signal',
      label: 'Signal',
      keywords: 'level strength quality optical pilot power attenuation aim antenna plot',
      order: 40,
      view: lazyView(() => import('./signals'), 'Signals'),
    },
  ],
} satisfies Feature;
