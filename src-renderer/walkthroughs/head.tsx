import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useConnectionId } from '../state/connection';
import { IconButton } from '../ui/button';
import { showWalkthroughs } from './shown';

export function Head({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  const connection = useConnectionId();
  return (
    <div className="walkthrough-head row">
      <h2 className="grow clip" title={title}>
        {title}
      </h2>
      {children}
      <IconButton icon={X} label="Hide the walkthrough" onClick={() => showWalkthroughs(connection, false)} />
    </div>
  );
}
