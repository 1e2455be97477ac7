import { ClipboardCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useConnectionId } from '../state/connection';
import { Button } from '../ui/button';
import { attempt } from '../ui/toast';
import { startCheck } from './start';

export function LeaveButton(): ReactNode {
  const connection = useConnectionId();
  return (
    <Button variant="quiet" icon={ClipboardCheck} onClick={() => attempt(() => startCheck(connection))}>
      Can I leave?
    </Button>
  );
}
