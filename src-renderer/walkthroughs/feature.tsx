import { ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import { walkthroughsApi } from '#shared/api/walkthroughs';
import type { Feature, Scope } from '../feature';
import { api } from '../state/api';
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
  async findables(scope, signal) {
    if (!scope || !shown(scope)) return [];
    const { id } = scope.status;
    const { offers } = await api(walkthroughsApi.list, { connection: id }, signal);
    const run = (): void => showWalkthroughs(id, true);
    return offers.map(({ title, summary }) => ({ group: 'Walkthroughs', label: title, text: summary, run }));
  },
  commands: (scope) =>
    scope && shown(scope)
      ? [{ label: 'Walkthroughs', group: 'Show', run: () => showWalkthroughs(scope.status.id, true) }]
      : [],
} satisfies Feature;
