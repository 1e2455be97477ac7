import type { ReactNode } from 'react';
import type { Fact, SiteNode } from '#shared/model/site';
import { useSite } from '../state/connection';
import { type Column, DataTable } from '../ui/data-table';
import { FactValue } from '../ui/facts';
import { NodeBadges, ownId, STATES, StateMark, useSelectedNode } from './node-state';

const NAME: Column<SiteNode> = {
  id: '#name',
  label: 'Node',
  cell: (node) => (
    <>
      <strong>{node.name ?? node.id}</strong> <NodeBadges node={node} />{' '}
      <small className="muted">
        {[ownId(node), node.model, node.role !== node.name && node.role].filter(Boolean).join(' · ')}
      </small>
    </>
  ),
  sortBy: ({ name, id }) => name ?? id,
};

const STATE: Column<SiteNode> = {
  id: '#state',
  label: 'State',
  cell: ({ state }) => <StateMark state={state} />,
  sortBy: ({ state }) => Object.keys(STATES).indexOf(state),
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
  return (
    <div className="card node-table">
      <DataTable
        label="Nodes"
        columns={[NAME, STATE, ...[...facts.values()].map(factColumn)]}
        rows={nodes}
        keyOf={({ id }) => id}
        empty=""
        selected={selected?.id}
        onSelect={({ id }) => select(id)}
      />
    </div>
  );
}
