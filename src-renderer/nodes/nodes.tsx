import './nodes.css';
import { Network } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Topology } from '#shared/model/site';
import { useSite } from '../state/connection';
import { Scroll } from '../ui/card';
import { PanelContent, PanelJobs, Unread } from '../ui/panel';
import { type PanelView, PanelViews } from '../ui/panel-views';
import { Empty } from '../ui/states';
import { Graph } from './graph';
import { NodeDetail } from './node-detail';
import { useSelectedNode, useSelectionFollowsNaming } from './node-state';
import { NodeTable } from './node-table';
import { Racks } from './racks';

function NodesPage({ children }: { children: ReactNode }): ReactNode {
  const none = useSite(({ nodes }) => nodes.length === 0);
  const [selected, select] = useSelectedNode();
  const empty = (
    <Unread panel="nodes">
      <Empty icon={Network} title="No node has been found" />
    </Unread>
  );
  return (
    <>
      <Scroll label="Contents of nodes">
        <PanelJobs panel="nodes" />
        {none ? empty : children}
        <PanelContent panel="nodes" />
      </Scroll>
      {selected && <NodeDetail node={selected} onClose={() => select(null)} />}
    </>
  );
}

function viewOf(value: string, label: string, content: ReactNode): PanelView {
  return { value, label, view: () => <NodesPage>{content}</NodesPage> };
}

const TABLE = viewOf('table', 'Table', <NodeTable />);
const VIEWS: Record<Topology['layout'], PanelView[]> = {
  racks: [viewOf('', 'Drawing', <Racks />), TABLE],
  graph: [viewOf('', 'Graph', <Graph />), TABLE],
  list: [{ ...TABLE, value: '' }],
};

export function Nodes(): ReactNode {
  useSelectionFollowsNaming();
  return <PanelViews panel="nodes" views={VIEWS[useSite(({ topology }) => topology.layout)]} />;
}
