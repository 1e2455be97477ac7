import { flushSync } from 'react-dom';
import type { Feature, Scope } from '../feature';
import { useView } from '../state/view';
import { lazyView } from '../ui/lazy-view';

const shown = ({ status: { device } }: Scope): boolean => device !== null && device !== 'terminal';

function focusBar(): void {
  flushSync(() => useView.setState({ pane: 'console' }));
  const bars = document.querySelectorAll<HTMLElement>('.command-bar input');
  [...bars].find((bar) => bar.checkVisibility())?.focus();
}

export default {
  panels: [
    { name: 'commands', label: 'Commands', order: 90, shown, view: lazyView(() => import('./commands'), 'Commands') },
  ],
  underTerminal: [{ name: 'bar', order: 90, shown, view: lazyView(() => import('./command-bar'), 'CommandBar') }],
  findables: async (scope, signal) =>
    scope && shown(scope) ? (await import('./findables')).commandFindables(scope.status.id, signal) : [],
  commands: (scope) =>
    scope && shown(scope) ? [{ group: 'Show', label: 'Command bar', shortcuts: ['Alt+Shift+C'], run: focusBar }] : [],
} satisfies Feature;
