import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'messages',
      label: 'Messages',
      keywords: 'sms inbox',
      order: 45,
      view: lazyView(() => import('./messages'), 'Messages'),
    },
  ],
} satisfies Feature;
