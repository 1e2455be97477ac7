import type { Feature, Scope } from '../feature';
import { lazyView } from '../ui/lazy-view';

const shown = ({ status }: Scope): boolean => status.files === true;

export default {
  panels: [
    {
      name: 'files',
      label: 'Files',
      keywords: 'sftp upload download',
      order: 60,
      shown,
      view: lazyView(() => import('./files'), 'Files'),
    },
  ],
} satisfies Feature;
