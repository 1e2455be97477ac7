import type { Feature } from '../feature';
import { lazyView } from '../ui/lazy-view';

export default {
  panels: [
    {
      name: 'nodes',
      label: 'Nodes',
      keywords: 'repeaters remotes radios neighbours cells topology racks fibres',
      order: 30,
      count: ({ nodes }) => nodes.length,
      view: lazyView(() => import('./nodes'), 'Nodes'),
    },
  ],
} satisfies Feature;
