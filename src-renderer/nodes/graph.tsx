import { type ReactNode, useState } from 'react';
import type { NodeLink } from '#shared/model/site';
import { useSite } from '../state/connection';
import { fitted, type Place, settle } from './graph-layout';
import { NodeChip } from './node-chip';
import { useSelectedNode } from './node-state';

type Look = Pick<NodeLink, 'state' | 'grade' | 'routed'>;
type Point = { x: number; y: number };

const LEGEND: Record<string, Look> = {
  'Good or better': { state: 'up', grade: 'good' },
  Fair: { state: 'up', grade: 'fair' },
  Poor: { state: 'up', grade: 'poor' },
  'Not graded': { state: 'up' },
  Down: { state: 'down' },
  'Carries a route': { state: 'up', routed: true },
};

function Edge({ look, from, to, faint }: { look: Look; from: Point; to: Point; faint?: boolean }): ReactNode {
  return (
    <line
      className="edge"
      x1={`${from.x}%`}
      y1={`${from.y}%`}
      x2={`${to.x}%`}
      y2={`${to.y}%`}
      data-state={look.state}
      data-grade={look.state === 'up' ? look.grade : undefined}
      data-routed={look.routed || undefined}
      data-faint={faint || undefined}
    />
  );
}

/** Laid out again only when a node or a link comes or goes, not when a grade moves. */
function usePlaces(ids: string[], links: readonly NodeLink[]): Map<string, Point> {
  const pairs = links.map(({ from, to }) => [from, to].sort()).sort();
  const shape = JSON.stringify([ids.toSorted(), pairs]);
  const [last, setLast] = useState({ shape: '', places: [] as Place[] });
  if (last.shape !== shape) setLast({ shape, places: settle(ids, pairs, last.places) });
  return fitted(last.places);
}

/** Peers and the links between them. With a node selected, its own links stand out and are labelled. */
export function Graph(): ReactNode {
  const nodes = useSite((site) => site.nodes);
  const links = useSite(({ topology }) => topology.links);
  const [selected] = useSelectedNode();
  const places = usePlaces(
    nodes.map(({ id }) => id),
    links,
  );
  const edges = links.flatMap((link) => {
    const [from, to] = [places.get(link.from), places.get(link.to)];
    const own = link.from === selected?.id || link.to === selected?.id;
    return from && to ? { key: `${link.from} ${link.to}`, link, from, to, own } : [];
  });
  const at = (point?: Point): object => ({ left: `${point?.x}%`, top: `${point?.y}%` });

  return (
    <section className="card graph" aria-label="Drawing of the network">
      <div className="graph-field" style={{ minHeight: 110 * Math.sqrt(nodes.length) }}>
        <svg aria-hidden="true">
          {edges.map(({ key, link, from, to, own }) => (
            <Edge key={key} look={link} from={from} to={to} faint={selected && !own} />
          ))}
        </svg>
        {edges
          .filter(({ own, link }) => own && link.label)
          .map(({ key, link, from, to }) => (
            <small key={key} className="edge-label" style={at({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 })}>
              {link.label}
            </small>
          ))}
        {nodes.map((node) => (
          <NodeChip key={node.id} brief node={node} style={at(places.get(node.id))} />
        ))}
      </div>
      <ul className="list-foot wrap" aria-label="Key to the links">
        {Object.entries(LEGEND).map(([words, look]) => (
          <li key={words} className="graph-key">
            <svg aria-hidden="true">
              <Edge look={look} from={{ x: 0, y: 50 }} to={{ x: 100, y: 50 }} />
            </svg>
            {words}
          </li>
        ))}
      </ul>
    </section>
  );
}
