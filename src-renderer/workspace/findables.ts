import type { Findable, Scope } from '../feature';
import { selectNode, showPanel } from '../state/view';
import { panelsOf } from './panels';

/** What the panels hold. Choosing one shows it where it stands. */
export function siteFindables(scope: Scope): Findable[] {
  const { id } = scope.status;
  const { signal, facts, tables, actions, nodes } = scope.site;
  const panels = panelsOf(scope);
  const within = (place: string, label: string, more: Partial<Findable> = {}): Findable[] => {
    const [name, part] = place.split('/');
    const panel = panels.find((one) => one.name === name);
    const run = (): void => showPanel(id, part ? `${name}/${part}` : place);
    return panel ? [{ group: 'In the panels', label, where: panel.label, weight: 1.3, run, ...more }] : [];
  };
  const all = [
    ...signal.flatMap(({ label, metric, unit }) => within('signal', label, { keywords: `${metric} ${unit}` })),
    ...facts.flatMap(({ panel, title, facts: values }) =>
      values.flatMap(({ label, code = '' }) => within(panel, label, { keywords: `${title} ${code}` })),
    ),
    ...tables.flatMap(({ panel, title }) => within(panel, title)),
    ...actions.filter(({ on }) => on).flatMap(({ panel, label, help }) => within(panel, label, { text: help })),
    ...nodes.flatMap((node) =>
      within('nodes', node.name ?? node.id, {
        keywords: `${node.id} ${node.model ?? ''}`,
        run() {
          selectNode(id, node.id);
          showPanel(id, 'nodes');
        },
      }),
    ),
  ];
  return [...new Map(all.map((one) => [`${one.where} ${one.label}`, one])).values()];
}
