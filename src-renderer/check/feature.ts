import type { Feature, Scope } from '../feature';
import { lazyView } from '../ui/lazy-view';
import { LeaveButton } from './leave-button';
import { startCheck } from './start';

/** Every family that has panels has a check. */
const shown = ({ site }: Scope): boolean => site.panels.length > 0;

export default {
  panels: [
    {
      name: 'check',
      label: 'Check',
      keywords: 'health verdict findings',
      order: 80,
      shown,
      view: lazyView(() => import('./check'), 'Check'),
    },
  ],
  headerItems: [{ name: 'check', order: 30, shown, view: LeaveButton }],
  commands: (scope) =>
    scope && shown(scope)
      ? [{ label: 'Can I leave? Run the site check', group: 'Site check', run: () => startCheck(scope.status.id) }]
      : [],
} satisfies Feature;
