import { contributions, type Feature, type PaletteCommand } from '../feature';
import { useConsole } from '../state/console';
import { themeChoice } from '../state/theme';
import { showConnection, showStart, useView } from '../state/view';
import { focusNextRegion } from './focus';
import { openSearch, openShortcutList } from './overlays';
import { allTabs, closeTab, sameTab } from './tabs';

function stepTab(step: 1 | -1): void {
  const tabs = allTabs();
  const at = tabs.findIndex((tab) => sameTab(useView.getState().tab, tab));
  useView.setState({ tab: tabs.at((at + step) % tabs.length) });
}

function closeFrontTab(): Promise<void> {
  return closeTab(useView.getState().tab ?? { kind: 'start' });
}

function windowCommands(): Omit<PaletteCommand, 'group'>[] {
  return [
    { label: 'New connection', shortcuts: ['Alt+Shift+N'], run: showStart },
    ...contributions('startEntries').map(({ label, run }) => ({ label, run })),
    ...useConsole.getState().connections.map(({ id, title }, at) => ({
      label: `Go to tab ${at + 1}: ${title}`,
      run: () => showConnection(id),
    })),
    { label: 'Next tab', shortcuts: ['Alt+PageDown'], run: () => stepTab(1) },
    { label: 'Previous tab', shortcuts: ['Alt+PageUp'], run: () => stepTab(-1) },
    { label: 'Close this tab', shortcuts: ['Alt+Shift+W'], run: closeFrontTab },
    { label: 'Next area of the window', shortcuts: ['F6'], run: () => focusNextRegion(1) },
    { label: 'Previous area of the window', shortcuts: ['Shift+F6'], run: () => focusNextRegion(-1) },
    { label: 'Search', shortcuts: ['F1', 'Mod+K'], run: () => openSearch() },
    { label: 'Keyboard shortcuts', shortcuts: ['Shift+F1'], run: openShortcutList },
    { label: 'Light theme, for sunlight', run: () => themeChoice.set('light') },
    { label: 'Dark theme', run: () => themeChoice.set('dark') },
    { label: "Follow the system's theme", run: () => themeChoice.set('system') },
  ];
}

export default {
  commands: () => windowCommands().map((command) => ({ ...command, group: 'Window' })),
} satisfies Feature;
