import { GraduationCap } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Feature, Scope } from '../feature';
import { useConnectionId } from '../state/connection';
import { Button } from '../ui/button';
import { attempt } from '../ui/toast';
import { deviceFiles } from './operations';

const TEACH = 'Teach it this device…';

const isUnknown = ({ status }: Scope): boolean => status.device === 'terminal';
const teach = async (connection: string): Promise<void> => (await import('./teach-dialog')).teach(connection);

function TeachButton(): ReactNode {
  const connection = useConnectionId();
  return (
    <Button small variant="quiet" icon={GraduationCap} onClick={() => attempt(() => teach(connection))}>
      {TEACH}
    </Button>
  );
}

export default {
  consoleTools: [{ name: 'teach', order: 40, shown: isUnknown, view: TeachButton }],
  commands: (scope) => [
    ...(scope && isUnknown(scope) ? [{ group: 'Devices', label: TEACH, run: () => teach(scope.status.id) }] : []),
    { group: 'Devices', ...deviceFiles },
  ],
} satisfies Feature;
