import type { ReactNode } from 'react';
import type { Fact, SiteNode } from '#shared/model/site';
import { useSite } from '../state/connection';
import { Code } from '../ui/badge';
import { type Column, DataTable } from '../ui/data-table';
import { FactValue } from '../ui/facts';
import { NodeBadges, STATES, StateMark, useSelectedNode } from './node-state';

const NAME: Column<SiteNode> = {
  id: '#name',
  label: 'Node',
  cell: (node) => (
    <span className="row nowrap">
      <strong>{node.name ?? node.id}</strong> {node.name && !node.name.includes(node.id) && <Code>{node.id}</Code>}
      {node.role && node.role !== node.name && <span className="muted">{node.role}</span>}
      <NodeBadges node={node} />
    </span>
  ),
  sortBy: ({ name, id }) => name ?? id,
};

const STATE: Column<SiteNode> = {
  id: '#state',
  label: 'State',
  cell: ({ state }) => <StateMark state={state} />,
  sortBy: ({ state }) => Object.keys(STATES).indexOf(state),
};

const MODEL: Column<SiteNode> = {
  id: '#model',
  label: 'Model',
  cell: ({ model }) => model,
  sortBy: ({ model }) => model,
};

function factColumn({ id, label }: Fact): Column<SiteNode> {
  const factOf = ({ facts }: SiteNode): Fact | undefined => facts.find((fact) => fact.id === id);
  return {
    id,
    label,
    cell(node) {
      const fact = factOf(node);
      return fact && <FactValue fact={fact} />;
    },
    sortBy(node) {
      const { value, text = null } = factOf(node) ?? {};
      return typeof value === 'number' ? value : text;
    },
  };
}

export function NodeTable(): ReactNode {
  const nodes = useSite((site) => site.nodes);
  const [selected, select] = useSelectedNode();
  const facts = new Map(nodes.flatMap((node) => node.facts.map((fact) => [fact.id, fact])));
  const models = nodes.some(({ model }) => model) ? [MODEL] : [];
  return (
    <div className="card node-table">
      <DataTable
        label="Nodes"
        columns={[NAME, STATE, ...models, ...[...facts.values()].map(factColumn)]}
        rows={nodes}
        keyOf={({ id }) => id}
        empty=""
        selected={selected?.id}
        onSelect={({ id }) => select(id)}
      />
    </div>
  );
}
