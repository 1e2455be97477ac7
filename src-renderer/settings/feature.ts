import type { Feature } from '../feature';
import { showPanel } from '../state/view';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [{ name: 'settings', label: 'Settings', order: 70, view: lazyView(() => import('./settings'), 'Settings') }],
  commands: (scope) =>
    scope?.site.panels.includes('settings')
      ? [
          {
            label: 'Back up, compare or restore settings',
            group: 'Settings',
            run: () => showPanel(scope.status.id, 'settings/backup'),
          },
        ]
      : [],
} satisfies Feature;
