// The mesh as the Nodes panel shows it.
import type { Alarm, Fact, NodeLink, NodeState, SiteNode, Table } from '#shared/model/site';
import { type Mesh, type Peer, UNNAMED } from './mesh';
import { highest, linkGrade, type Quantity } from './quality';

/** For a value that a node does not have, which is not the same as one that could not be read. */
const NONE = '–';

function fact(id: string, label: string, value: string | number | null, unit = ''): Fact {
  return { id, label, value, text: value === null ? null : `${value} ${unit}`.trim() };
}

function measured({ heard }: Peer, id: Quantity, label: string, unit = ''): Fact {
  return heard.size > 0 ? fact(id, label, highest(heard, id), unit) : { id, label, text: NONE };
}

function nodeOf(mesh: Mesh, peer: Peer, alarms: Alarm[], model: string | null): SiteNode {
  const own = peer.serial === mesh.ownId;
  const absent = !own && (peer.lost || mesh.joined === false);
  const route = own || absent ? undefined : mesh.routeTo(peer.serial);
  const neighbour = !own && peer.heard.size > 0;
  let state: NodeState = alarms.some(({ node }) => node === peer.serial) ? 'alarm' : 'ok';
  if (absent) state = mesh.joined === false ? 'unknown' : 'lost';
  else if (own && state === 'ok' && mesh.joined === null) state = 'unknown';
  const routed = (made: Fact): Fact => (own || absent ? { id: made.id, label: made.label, text: NONE } : made);
  const badges = [highest(peer.heard, 'oneWay') === 1 && 'One way', route?.kind === 1 && 'Static route'];
  const far = route?.hops && route.hops > 1 && `${route.hops} hops away`;
  const role = peer.serial === mesh.controlNode && !absent ? 'Control node' : neighbour ? 'Neighbour' : far;
  return {
    id: peer.serial,
    name: own ? 'This radio' : null,
    model: own ? model : null,
    state,
    ...(role && { role }),
    badges: badges.filter((badge) => badge !== false),
    facts: [
      fact('address', 'IP address', peer.address ?? (own ? (mesh.ownAddresses.at(-1) ?? null) : null)),
      routed(fact('hops', 'Hops', route?.hops ?? (neighbour ? 1 : null))),
      routed(fact('nextHop', 'Next hop', route?.nextHop ?? null)),
      measured(peer, 'rsrpDbm', 'RSRP', 'dBm'),
      measured(peer, 'snrDb', 'SNR', 'dB'),
    ],
    details:
      peer.heard.size === 0
        ? []
        : [
            measured(peer, 'distanceM', 'Distance', 'm'),
            measured(peer, 'txPowerDbm', 'Power sent to it', 'dBm'),
            measured(peer, 'errorPercent', 'Error rate', '%'),
            measured(peer, 'totalErrorPercent', 'Error rate since joining', '%'),
            measured(peer, 'cqi', 'Channel quality', 'of 15'),
            measured(peer, 'rank', 'Streams'),
          ],
  };
}

export function nodesOf(mesh: Mesh, alarms: Alarm[], model: string | null): SiteNode[] {
  return [mesh.own, ...mesh.others].map((peer) => nodeOf(mesh, peer, alarms, model));
}

/** The radio knows its own links, and of a longer route only the first hop and the length. */
export function linksOf(mesh: Mesh): NodeLink[] {
  if (mesh.joined === false) return [];
  const present = mesh.others.filter(({ lost, serial }) => !lost && serial !== UNNAMED);
  const routes = present.flatMap(({ serial }) => mesh.routeTo(serial) ?? []);
  return present.flatMap(({ serial, heard }): NodeLink[] => {
    const links: NodeLink[] = [];
    const routed = routes.some(({ nextHop }) => nextHop === serial);
    if (heard.size > 0 || routed) {
      const grade = linkGrade(heard);
      const rsrp = highest(heard, 'rsrpDbm');
      links.push({
        from: mesh.ownId,
        to: serial,
        state: 'up',
        routed,
        ...(grade && { grade }),
        ...(rsrp !== null && { label: `${rsrp} dBm` }),
      });
    }
    const { nextHop, hops = null } = mesh.routeTo(serial) ?? {};
    if (nextHop && nextHop !== serial && present.some((peer) => peer.serial === nextHop)) {
      const link = { from: nextHop, to: serial, routed: true };
      links.push(
        hops === 2
          ? { ...link, state: 'up' }
          : { ...link, state: 'unknown', ...(hops && { label: `${hops - 1} hops` }) },
      );
    }
    return links;
  });
}

export function routesTable({ routes }: Mesh): Table {
  return {
    id: 'routes',
    panel: 'nodes/routes',
    title: 'Routes',
    columns: [
      { id: 'destination', label: 'Destination' },
      { id: 'nextHop', label: 'Next hop' },
      { id: 'hops', label: 'Hops', numeric: true },
      { id: 'kind', label: 'Kind' },
    ],
    rows: routes.map((route, at) => ({
      id: `${route.destination}/${at}`,
      cells: { ...route, kind: ['Learned', 'Static'][route.kind ?? -1] ?? null },
    })),
    empty: 'The radio has no route to any other node.',
  };
}
