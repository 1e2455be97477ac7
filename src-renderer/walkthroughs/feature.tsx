import { ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Feature, Scope } from '../feature';
import { useConnectionId } from '../state/connection';
import { Button } from '../ui/button';
import { lazyView } from '../ui/lazy-view';
import { showWalkthroughs, useShown } from './shown';

const Column = lazyView(() => import('./column'), 'Column');

const shown = ({ site }: Scope): boolean => site.panels.length > 0;

function Toggle(): ReactNode {
  const connection = useConnectionId();
  const open = useShown((all) => all[connection] === true);
  return (
    <Button variant="quiet" icon={ListChecks} aria-expanded={open} onClick={() => showWalkthroughs(connection, !open)}>
      Walkthroughs
    </Button>
  );
}

function Sidebar(): ReactNode {
  const connection = useConnectionId();
  return useShown((all) => all[connection]) && <Column />;
}

export default {
  headerItems: [{ name: 'walkthroughs', order: 20, shown, view: Toggle }],
  sidebars: [{ name: 'walkthroughs', order: 10, shown, view: Sidebar }],
  commands: (scope) =>
    scope && shown(scope)
      ? [{ label: 'Walkthroughs', group: 'Show', run: () => showWalkthroughs(scope.status.id, true) }]
      : [],
} satisfies Feature;
