import type { Feature } from '../feature';
import { showPanel } from '../state/view';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'settings',
      label: 'Settings',
      keywords: 'configure parameters',
      order: 70,
      view: lazyView(() => import('./settings'), 'Settings'),
    },
  ],
  findables: async (scope, signal) =>
    scope?.site.panels.includes('settings')
      ? (await import('./findables')).settingFindables(scope.status.id, signal)
      : [],
  commands: (scope) =>
    scope?.site.panels.includes('settings')
      ? [
          {
            label: 'Back up, compare or restore settings',
            group: 'Settings',
            keywords: 'backup save export copy clone',
            run: () => showPanel(scope.status.id, 'settings/backup'),
          },
        ]
      : [],
} satisfies Feature;
