import { RadioTower } from 'lucide-react';
import type { Feature } from '../feature';
import { showPage } from '../state/view';
import { lazyView } from '../ui/lazy-view';

const PAGE = 'traps';

export default {
  pages: [{ name: PAGE, title: 'SNMP traps', view: lazyView(() => import('./traps'), 'TrapsPage') }],
  startEntries: [
    {
      label: 'Receive SNMP traps',
      description: 'See what equipment sends to this laptop',
      icon: RadioTower,
      order: 30,
      run: () => showPage(PAGE),
    },
  ],
} satisfies Feature;
