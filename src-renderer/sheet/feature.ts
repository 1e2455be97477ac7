import { SHEET_PANEL } from '#shared/model/sheet';
import type { Feature } from '../feature';
import { showPanel } from '../state/view';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [{ name: SHEET_PANEL, label: 'Sheet', order: 45, view: lazyView(() => import('./sheet'), 'Sheet') }],
  commands: (scope) =>
    scope?.site.panels.includes(SHEET_PANEL)
      ? [
          {
            label: 'Commission the site: names, attenuation, fibre compensation and levels',
            group: 'Sheet',
            run: () => showPanel(scope.status.id, SHEET_PANEL),
          },
        ]
      : [],
} satisfies Feature;
