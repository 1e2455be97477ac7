import { History } from 'lucide-react';
import type { Feature } from '../feature';
import { showPage } from '../state/view';
import { lazyView } from '../ui/lazy-view';
import { liveOperations } from './live-operations';
import { REPLAY_PAGE, VISITS_PAGE } from './showing';

export default {
  pages: [
    { name: VISITS_PAGE, title: 'Visits', view: lazyView(() => import('./visits-page'), 'VisitsPage') },
    { name: REPLAY_PAGE, title: 'Replay', view: lazyView(() => import('./replay-page'), 'ReplayPage') },
  ],
  startEntries: [
    {
      label: 'Past visits',
      description: 'Search, replay, compare, export or print a report',
      icon: History,
      order: 10,
      run: () => showPage(VISITS_PAGE),
    },
  ],
  headerItems: [{ name: 'recording', order: 10, view: lazyView(() => import('./recording-menu'), 'RecordingMenu') }],
  commands: (scope) =>
    scope?.status.device ? liveOperations(scope.status.id).map((command) => ({ ...command, group: 'Visit' })) : [],
} satisfies Feature;
