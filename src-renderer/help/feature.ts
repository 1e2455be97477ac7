import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';
import { HELP_PAGE, showHelp } from './place';

export default {
  pages: [{ name: HELP_PAGE, title: 'Help', view: lazyView(() => import('./help'), 'Help') }],
  commands: () => [{ group: 'Window', label: 'Help', keywords: 'manual guide documentation', run: () => showHelp() }],
  findables: async () => (await import('./findables')).helpFindables(),
} satisfies Feature;
