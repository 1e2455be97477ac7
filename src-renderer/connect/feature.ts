import type { Feature } from '../feature';
import { importSessions } from './profiles';

export default {
  commands: () => [
    { group: 'Profiles', label: 'Import sessions from PuTTY, Tera Term, OpenSSH or your team…', run: importSessions },
  ],
} satisfies Feature;
