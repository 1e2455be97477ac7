import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [{ name: 'messages', label: 'Messages', order: 45, view: lazyView(() => import('./messages'), 'Messages') }],
} satisfies Feature;
