import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [{ name: 'signal', label: 'Signal', order: 40, view: lazyView(() => import('./signals'), 'Signals') }],
} satisfies Feature;
