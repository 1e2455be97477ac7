import type { NodeLink, SiteNode } from '#shared/model/site';

/** A node at the end of a link, and those that it feeds in turn. */
export interface Fed {
  link: NodeLink;
  node: SiteNode;
  onward: Fed[];
}

interface Slot {
  number: number;
  fed: Fed[];
}

export interface RackPlan {
  master: SiteNode;
  racks: { number: number; slots: Slot[] }[];
  /** Linked to the master, by a rack and slot that it does not tell. */
  direct: Fed[];
  /** Linked to nothing that leads to the master. */
  apart: SiteNode[];
}

const ascending = (numbers: number[]): number[] => [...new Set(numbers)].sort((one, other) => one - other);

/** Every node has a place in the plan, and a dual-fed one has two. */
export function rackPlanOf(nodes: readonly SiteNode[], links: readonly NodeLink[]): RackPlan | undefined {
  const feeder = links.find(({ port }) => port) ?? links[0];
  const master = nodes.find(({ id }) => id === feeder?.from) ?? nodes[0];
  if (!master) return undefined;

  const placed = new Set([master]);
  const fedBy = ({ id: from }: SiteNode): Fed[] =>
    links.flatMap((link) => {
      const node = link.from === from && nodes.find(({ id }) => id === link.to);
      if (!node || node === master) return [];
      const first = !placed.has(node);
      placed.add(node);
      return { link, node, onward: first ? fedBy(node) : [] };
    });
  const fed = fedBy(master);
  const ports = fed.flatMap(({ link }) => link.port ?? []);
  const slotsOf = (rack: number): Slot[] =>
    ascending(ports.filter((port) => port.rack === rack).map(({ slot }) => slot)).map((number) => ({
      number,
      fed: fed.filter(({ link: { port } }) => port?.rack === rack && port.slot === number),
    }));

  return {
    master,
    racks: ascending(ports.map(({ rack }) => rack)).map((number) => ({ number, slots: slotsOf(number) })),
    direct: fed.filter(({ link }) => !link.port),
    apart: nodes.filter((node) => !placed.has(node)),
  };
}
