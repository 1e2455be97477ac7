import { type ReactNode, useMemo } from 'react';
import type { NodeLink, SiteNode } from '#shared/model/site';
import { useSite } from '../state/connection';
import { layOut, type Point, type Size } from './graph-layout';
import { NodeChip } from './node-chip';
import { useSelectedNode } from './node-state';

type Look = Pick<NodeLink, 'state' | 'grade' | 'routed'>;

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

/** Past this many nodes, they are drawn smaller. */
const ROOMY_NODES = 14;

/** The least that the drawing may be, and the room that each node then has. */
function sizesFor(nodes: number): { box: Size; field: Size } {
  const box = nodes > ROOMY_NODES ? { width: 96, height: 38 } : { width: 120, height: 46 };
  return { box, field: { width: nodes > ROOMY_NODES ? 540 : 400, height: Math.max(200, nodes * 14) } };
}

/** Laid out again only when a node or a link comes or goes, not when a grade moves. */
function usePlaces(nodes: readonly SiteNode[], links: readonly NodeLink[]): Map<string, Point> {
  const shape = JSON.stringify([nodes.map(({ id }) => id), links.map(({ from, to }) => [from, to])]);
  return useMemo(() => {
    const [ids, pairs]: [string[], string[][]] = JSON.parse(shape);
    const { box, field } = sizesFor(ids.length);
    return layOut(ids, pairs, box, field);
  }, [shape]);
}

/** Peers and the links between them. With a node selected, its own links stand out and are labelled. */
export function Graph(): ReactNode {
  const nodes = useSite((site) => site.nodes);
  const links = useSite(({ topology }) => topology.links);
  const [selected] = useSelectedNode();
  const places = usePlaces(nodes, links);
  const { field } = sizesFor(nodes.length);
  // A role that many share tells nothing that the lines do not.
  const notesOf = ({ role }: SiteNode): string[] =>
    role && nodes.filter((node) => node.role === role).length < 2 ? [role] : [];
  const edges = links.flatMap((link) => {
    const [from, to] = [places.get(link.from), places.get(link.to)];
    const own = link.from === selected?.id || link.to === selected?.id;
    return from && to ? { key: `${link.from} ${link.to}`, link, from, to, own } : [];
  });
  const at = (point?: Point): object => ({ left: `${point?.x}%`, top: `${point?.y}%` });

  return (
    <section className="card graph" aria-label="Drawing of the network">
      <div
        className="graph-field"
        data-crowded={nodes.length > ROOMY_NODES || undefined}
        style={{ minWidth: field.width, minHeight: field.height }}
      >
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
          <NodeChip key={node.id} node={node} notes={notesOf(node)} style={at(places.get(node.id))} />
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
