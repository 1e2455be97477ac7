import { forceSimulation, forceX, forceY } from 'd3-force';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

interface Branch {
  id: string;
  depth: number;
  children: Branch[];
}

const TICKS = 60;
/** The last passes only part the nodes, with nothing pulling them together again. */
const PARTING_PASSES = 100;

/** The shortest ways out from the best-linked node. Whatever those do not reach hangs from it too. */
function treeOf(ids: readonly string[], pairs: readonly string[][]): Branch[] {
  const peers = (id: string): string[] => pairs.filter((pair) => pair.includes(id)).flat();
  const unplaced = new Set(ids.toSorted());
  const branches: Branch[] = [];
  const grow = (id: string, parent: Branch | undefined): void => {
    const branch = { id, depth: parent ? parent.depth + 1 : 0, children: [] };
    unplaced.delete(id);
    branches.push(branch);
    parent?.children.push(branch);
  };
  let next = 0;
  for (const id of [...unplaced].sort((one, other) => peers(other).length - peers(one).length)) {
    if (unplaced.has(id)) grow(id, branches[0]);
    for (let branch = branches[next]; branch; branch = branches[++next]) {
      for (const peer of peers(branch.id).sort()) if (unplaced.has(peer)) grow(peer, branch);
    }
  }
  return branches;
}

/** A ring for each hop, and a sector for each branch, so that no two routes cross. From -1 to 1. */
function ringsOf(branches: readonly Branch[]): Map<string, Point> {
  const leavesOf = ({ children }: Branch): number => children.reduce((sum, child) => sum + leavesOf(child), 0) || 1;
  const deepest = Math.max(1, ...branches.map(({ depth }) => depth));
  const points = new Map<string, Point>();
  const place = (branch: Branch, from: number, leafAngle: number): void => {
    const angle = from + (leavesOf(branch) * leafAngle) / 2;
    const radius = Math.sqrt(branch.depth / deepest);
    points.set(branch.id, { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) });
    let start = from;
    for (const child of branch.children) {
      place(child, start, leafAngle);
      start += leavesOf(child) * leafAngle;
    }
  };
  if (branches[0]) place(branches[0], 0, (2 * Math.PI) / leavesOf(branches[0]));
  return points;
}

/** Pushes overlapping boxes apart the shorter way, and keeps them in the field. d3 itself only knows circles. */
function part(points: readonly Point[], box: Size, field: Size): void {
  for (const [at, one] of points.entries()) {
    for (const other of points.slice(at + 1)) {
      const overlap = { x: box.width - Math.abs(other.x - one.x), y: box.height - Math.abs(other.y - one.y) };
      if (overlap.x <= 0 || overlap.y <= 0) continue;
      // A little the longer way too, or a column that is too tall for the field would jam.
      const share = overlap.x < overlap.y ? { x: 0.5, y: 0.1 } : { x: 0.1, y: 0.5 };
      for (const axis of ['x', 'y'] as const) {
        const push = Math.min(overlap.x, overlap.y) * share[axis] * (other[axis] < one[axis] ? -1 : 1);
        one[axis] -= push;
        other[axis] += push;
      }
    }
    one.x = Math.min(field.width, Math.max(0, one.x));
    one.y = Math.min(field.height, Math.max(0, one.y));
  }
}

/**
 * Where each node's middle goes, in percent of the field. It is settled at once, and the same network always gives
 * the same picture, so that the drawing stands still between changes.
 */
export function layOut(ids: readonly string[], pairs: readonly string[][], box: Size, field: Size): Map<string, Point> {
  const nodes = [...ringsOf(treeOf(ids, pairs))].map(([id, { x, y }]) => {
    const home = { x: ((1 + x) * field.width) / 2, y: ((1 + y) * field.height) / 2 };
    return { id, home, ...home };
  });
  type Node = (typeof nodes)[number];
  forceSimulation(nodes)
    .stop()
    .force(
      'x',
      forceX<Node>(({ home }) => home.x),
    )
    .force(
      'y',
      forceY<Node>(({ home }) => home.y),
    )
    .force('part', () => part(nodes, box, field))
    .tick(TICKS);
  for (let pass = 0; pass < PARTING_PASSES; pass++) part(nodes, box, field);
  return new Map(nodes.map(({ id, x, y }) => [id, { x: (100 * x) / field.width, y: (100 * y) / field.height }]));
}
