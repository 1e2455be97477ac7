import { FileText } from 'lucide-react';
import type { Feature } from '../feature';

const LABEL = 'Open a terminal log';

export default {
  startEntries: [
    {
      label: LABEL,
      description: 'A file or pasted text, from any terminal or trace, shown as panels',
      icon: FileText,
      order: 20,
      run: async () => (await import('./log-dialog')).askForLog(),
    },
  ],
} satisfies Feature;
