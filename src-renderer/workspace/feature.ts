import { contributions, type Feature, type PaletteCommand, type Scope } from '../feature';
import { focusRegion } from '../shell/focus';
import { showConsoleView, showPanel } from '../state/view';
import type { MenuItem } from '../ui/menu';
import { connectionOperations, simulatorOperations } from './operations';
import { panelsOf } from './panels';

function inGroup(group: string, items: readonly MenuItem[]): PaletteCommand[] {
  return items.filter(({ disabled }) => !disabled).map(({ label, run }) => ({ group, label, run }));
}

function viewCommands(scope: Scope): PaletteCommand[] {
  const { id } = scope.status;
  const consoleViews = contributions('consoleViews').map(({ name, label }, at) => ({
    group: 'Show',
    label,
    shortcuts: at === 0 ? ['Alt+0'] : [],
    run() {
      showConsoleView(id, name);
      requestAnimationFrame(() => focusRegion('console'));
    },
  }));
  const panels = panelsOf(scope).map(({ name, label, keywords }, at) => ({
    group: 'Show',
    label,
    keywords,
    shortcuts: at < 9 ? [`Alt+${at + 1}`] : [],
    run() {
      showPanel(id, name);
      requestAnimationFrame(() => focusRegion('panels'));
    },
  }));
  return [...consoleViews, ...panels];
}

function deviceCommands({ status, site }: Scope): PaletteCommand[] {
  return site.actions
    .filter(({ on, unavailable }) => !on && !unavailable)
    .map((action) => ({
      group: 'Device',
      label: action.label,
      text: action.help,
      run: async () => (await import('../ui/actions')).runAction(status.id, action),
    }));
}

export default {
  findables: async (scope) => (scope ? (await import('./findables')).siteFindables(scope) : []),
  commands: (scope) =>
    scope
      ? [
          ...viewCommands(scope),
          ...deviceCommands(scope),
          ...inGroup('Connection', connectionOperations(scope.status)),
          ...inGroup('Simulate', simulatorOperations(scope.status)),
        ]
      : [],
} satisfies Feature;
