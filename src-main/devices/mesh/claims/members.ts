// The other nodes: that there are some, and that each can be reached now and after a restart.
import {
  type Claim,
  claim,
  fails,
  failsIfAny,
  holds,
  optionalClaim,
  type Proof,
  type Shortfall,
  unknown,
} from '../../kit/claims';
import { lostAlarm } from '../alarms';
import { query } from '../catalog';
import { ADDRESSES, CONTROL_NODE, MEMBERS, REACHABLE, ROUTES, WHITELISTING } from '../catalog/reads';
import { MOST_NODES } from '../catalog/traffic';
import { UNNAMED } from '../mesh';
import { entriesOf, WHITELIST } from '../settings/lists';
import { measuredClaim } from './links';
import { type MeshSite, shortfall, shortfallOf } from './site';

const MESH = { id: 'unread/mesh' };

interface Lists {
  /** Undefined where the radio lacks that list. */
  reachable: string[] | undefined;
  members: string[] | undefined;
  /** Why the two cannot both be right. */
  doubt: string | undefined;
}

async function readLists({ readIfPresent }: Proof): Promise<Lists> {
  const reachable = (await readIfPresent(REACHABLE))?.nodes.map(({ serial }) => serial);
  const list = await readIfPresent(MEMBERS);
  const members = list?.nodes.map(({ serial }) => serial);
  const strangers = reachable?.filter((serial) => members?.includes(serial) === false) ?? [];
  const doubts = [
    !reachable && !members && 'The radio lists no nodes.',
    list?.complete === 0 && 'The radio is still collecting its list of nodes.',
    [reachable, members].some((serials = []) => new Set(serials).size < serials.length) && 'A node is listed twice.',
    strangers.length > 0 && `${strangers.join(', ')} can be reached, but is not listed as a member.`,
  ];
  return { reachable, members, doubt: doubts.find((doubt) => doubt !== false) };
}

/** The members take in this radio, and the reachable nodes do not. */
const unreachedIn = ({ reachable, members = [] }: Lists): string[] =>
  members.filter((serial) => reachable?.includes(serial) === false);

export function membersClaim(site: MeshSite): Claim {
  const { mesh } = site;
  return claim('nodes-reachable', 'The mesh has other nodes, and each can be reached', async (proof) => {
    let lists = await readLists(proof);
    // A node may have come or gone between the two.
    if (lists.doubt || unreachedIn(lists).length > 1) {
      for (const each of [REACHABLE, MEMBERS]) proof.forget(each);
      lists = await readLists(proof);
    }
    const { reachable, members = [], doubt } = lists;
    // Where both lists name this radio, only its address tells it from the others.
    if (mesh.ownId === UNNAMED && !doubt && (await proof.readIfPresent(ADDRESSES))) {
      proof.forget(MEMBERS);
      await proof.readIfPresent(MEMBERS);
    }
    const others = (reachable ?? members).filter((serial) => serial !== mesh.ownId);
    const lost = mesh.others.filter((peer) => peer.lost).map(({ serial }) => serial);
    const shortfalls = lost.map((serial) => ({ ...shortfallOf(lostAlarm(serial)), text: `${serial}: Node lost` }));

    if (reachable ? others.length === 0 : members.length === 1) {
      const fix = 'Check that the frequency, bandwidth and key are those of the mesh, then the antennas.';
      return fails(
        shortfall('no-neighbour', 'critical', 'The radio is alone: it reaches no other node', fix, 'nodes'),
        ...shortfalls,
      );
    }
    if (doubt) return lost.length > 0 ? failsIfAny(shortfalls) : unknown(doubt, MESH);
    if (others.length === 0) return unknown('The list of nodes is empty, though this radio belongs in it.', MESH);
    const unreached = unreachedIn(lists);
    if (unreached.length > 1) {
      const text = `In the mesh, but out of reach: ${unreached.filter((serial) => serial !== mesh.ownId).join(', ')}`;
      shortfalls.push(
        shortfall('unreachable', 'major', text, 'Check the nodes in between, and the static routes.', 'nodes'),
      );
    }
    const everyone = [...new Set([...members, ...others])];
    proof.follow(
      controlled(everyone, members.length > 0),
      addressed,
      admitted(others.length),
      roomy(others.length + 1),
    );
    proof.follow(routed(others), measuredClaim(site, others));
    return failsIfAny(shortfalls, `${others.length + 1} nodes`);
  });
}

/** `whole`: this radio is among them. Otherwise a stranger may be the radio itself. */
function controlled(nodes: string[], whole: boolean): Claim {
  return optionalClaim('control-node', 'A node of the mesh controls it', async ({ read }) => {
    const { controlNode } = await read(CONTROL_NODE);
    if (nodes.includes(controlNode) || (!whole && controlNode !== '0000000')) return holds(controlNode);
    return unknown(`The control node, ${controlNode}, is not among the nodes of the mesh.`, MESH);
  });
}

const addressed = optionalClaim('addresses', 'Each node has an IP address of its own', async ({ read }) => {
  const { nodes } = await read(MEMBERS);
  const users = new Map<string | undefined, string[]>();
  for (const { serial, address } of nodes) users.set(address, [...(users.get(address) ?? []), serial]);
  const fix = 'Give each radio the address that the plan has for it.';
  return failsIfAny(
    [...users].flatMap(([address, serials]) => {
      const text =
        address === '0.0.0.0'
          ? `No IP address: ${serials.join(', ')}`
          : serials.length > 1 && `${serials.join(' and ')} share the address ${address}`;
      return text ? shortfall(`address/${serials[0]}`, 'major', text, fix, 'settings/addresses') : [];
    }),
  );
});

/** The radio does not tell the MAC addresses of the others, so only their number can be compared. */
function admitted(others: number): Claim {
  return optionalClaim(
    'whitelist',
    'The whitelist is off, or long enough for every node',
    async ({ read, attempt }) => {
      if ((await read(WHITELISTING)).whitelist === 0) return holds('It is off.');
      const listed = entriesOf(WHITELIST, (await attempt(WHITELIST.query)).data ?? undefined)?.length;
      if (listed === undefined) return unknown('The whitelist is on, and its addresses could not be read.');
      if (listed >= others) return holds();
      const text = `The whitelist is on, and holds the addresses of at most ${listed} of the ${others} other nodes`;
      const fix = 'Add the address of every node, or turn the whitelist off.';
      return fails(shortfall('whitelist', listed === 0 ? 'major' : 'warning', text, fix, 'settings/access'));
    },
  );
}

function roomy(nodes: number): Claim {
  return optionalClaim('mesh-size', 'The size limit admits every node', async ({ read }) => {
    const most = Number(MOST_NODES[(await read(query('AT^DSONSMFL?'))).size]);
    if (nodes <= most) return holds();
    const text = `The mesh has ${nodes} nodes, but after a restart only ${most} are allowed`;
    return fails(shortfall('mesh-size', 'major', text, 'Raise the limit.', 'settings/routing'));
  });
}

function routed(others: string[]): Claim {
  return optionalClaim('routes', 'Each node has a route that starts at a neighbour', async ({ read }) => {
    const { routes } = await read(ROUTES);
    const isFar = (serial: string): boolean =>
      routes.some(({ kind, destination, nextHop }) => kind === 0 && destination === serial && nextHop !== serial);
    const bad = (serial: string, severity: Shortfall['severity'], text: string, isStatic: boolean): Shortfall =>
      isStatic
        ? shortfall(`route/${serial}`, severity, text, 'Correct or remove the static route.', 'settings/routing')
        : shortfall(
            `route/${serial}`,
            severity,
            text,
            'Check again in a minute: routes take time to settle.',
            'nodes/routes',
          );
    const broken = others.flatMap((serial) => {
      const own = routes.filter(({ destination }) => destination === serial);
      const route = own.find(({ kind }) => kind === 1) ?? own[0];
      if (!route) return bad(serial, 'major', `There is no route to ${serial}`, false);
      const { kind, nextHop } = route;
      if (others.includes(nextHop) && !(kind === 1 && isFar(nextHop))) return [];
      return bad(serial, 'major', `The route to ${serial} starts at ${nextHop}, which is not a neighbour`, kind === 1);
    });
    const idle = routes
      .filter(({ kind, destination }) => kind === 1 && !others.includes(destination))
      .map(({ destination }) =>
        bad(destination, 'warning', `A static route leads to ${destination}, which is not in the mesh`, true),
      );
    return failsIfAny([...broken, ...idle]);
  });
}
