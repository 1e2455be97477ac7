import { capitalised } from '#shared/format';
import { contributions, type Panel, type Scope } from '../feature';

/** A panel that no feature claims has no view of its own: its facts, tables and actions are drawn as they come. */
export type ShownPanel = Pick<Panel, 'name' | 'label' | 'keywords' | 'order' | 'count'> & Partial<Pick<Panel, 'view'>>;

const UNCLAIMED_ORDER = 65;

const unclaimedPanels = new Map<string, ShownPanel>();

/** The same object each time, so that a selector's result stays equal. */
function unclaimedPanel(name: string): ShownPanel {
  const panel = unclaimedPanels.get(name) ?? { name, label: capitalised(name), order: UNCLAIMED_ORDER };
  unclaimedPanels.set(name, panel);
  return panel;
}

export function panelsOf(scope: Scope): ShownPanel[] {
  const known = contributions('panels');
  const named = scope.site.panels.filter((name) => !name.includes('/'));
  const unclaimed = named.filter((name) => !known.some((panel) => panel.name === name));
  return [
    ...known.filter((panel) => panel.shown?.(scope) ?? named.includes(panel.name)),
    ...unclaimed.map(unclaimedPanel),
  ].sort((one, other) => one.order - other.order);
}

/** A plain terminal over SSH keeps the whole width, and opens no second channel, until its files are asked for. */
export function hasOnlyFiles(scope: Scope): boolean {
  return (
    panelsOf(scope)
      .map(({ name }) => name)
      .join() === 'files'
  );
}
