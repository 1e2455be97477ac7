// What must be true of the controller that speaks for the site: a master, or a repeater on its own.
import { about, type Claim, claim, fails, holds, optionalClaim, type Proof } from '../../kit/claims';
import { get } from '../catalog';
import type { Unit } from '../roster';
import { delivered, heartbeatsOn, REPORTING_FIX } from './heartbeats';
import { expectRaw, readWords, readWordsIfPresent } from './replies';

const MODEM = 'settings/modem';
/** The manual's own examples (14.2), and the usual defaults of SNMP. */
const WELL_KNOWN_COMMUNITIES = ['public', 'private', 'secret'];
const OVER_IP = ['TCP', 'GPRS', 'SNMP'];

interface Route {
  /** From 0. */
  place: number;
  device: string;
  method: string;
  /** It is the first destination, and no other has a device. */
  alone: boolean;
}

/** One destination alone goes by ASC, or for SMS by ADD at MAD. RAD is for several (7.1, 7.17, 15.1.1). */
async function addressOf(proof: Proof, head: Unit, { place, method, alone }: Route): Promise<string | null> {
  if (alone && method === 'SMS') {
    const { slot } = await proof.read(get('MAD', head));
    return (await readWords(proof, get('ADD', head))).numbers[slot - 1] ?? null;
  }
  const first = alone ? await readWordsIfPresent(proof, get('ASC', head)) : undefined;
  return first ? first.address : ((await readWords(proof, get('RAD', head))).addresses[place] ?? null);
}

async function lacksPort(proof: Proof, head: Unit, { place, method, alone }: Route): Promise<boolean> {
  if (!OVER_IP.includes(method)) return false;
  if (alone) return (await readWordsIfPresent(proof, get('PPO', head)))?.port === null;
  const listed = await readWordsIfPresent(proof, get('RPO', head));
  return listed !== undefined && !listed.ports[place];
}

/** Why nothing can leave by this route, if that is so. */
async function obstacleTo(proof: Proof, head: Unit, route: Route): Promise<string | undefined> {
  const address = await addressOf(proof, head, route);
  if (!address || address === '0.0.0.0') return 'it has no address';
  if (await lacksPort(proof, head, route)) return 'it has no port';
  if (route.device === 'ETH') {
    return (await proof.readIfPresent(get('EEN', head)))?.enabled === false ? 'Ethernet is switched off' : undefined;
  }
  if (route.method !== 'GPRS' && route.method !== 'SNMP') return undefined;
  return (await proof.read(get('GPR STATUS', head))).attached ? undefined : 'GPRS is not attached';
}

const destinations = (head: Unit): Claim =>
  claim('destinations', 'Each enabled alarm destination is set up', async (proof) => {
    const { enabled } = await proof.readWithGaps(get('CDE', head));
    const { routes } = await readWords(proof, get('DEV', head));
    const configured = routes.flatMap((route, place) => (route?.device ? place : []));
    await expectRaw(proof, get('DEV', head), () => routes.length > 0);
    await expectRaw(proof, get('CDE', head), () =>
      [0, ...configured].every((place) => typeof enabled[place] === 'boolean'),
    );
    const working: number[] = [];
    const faults: string[] = [];
    for (const place of enabled.flatMap((on, at) => (on ? at : []))) {
      const { device, method } = routes[place] ?? {};
      const alone = configured.length === 1 && place === 0;
      const obstacle =
        device && method ? await obstacleTo(proof, head, { place, device, method, alone }) : 'it has no device';
      if (obstacle) faults.push(`Destination ${place + 1}: ${obstacle}`);
      else working.push(place);
    }
    const fix = REPORTING_FIX;
    if (working.length === 0) {
      for (const fault of faults) proof.cite(fault);
      const text = 'No alarm destination works, so nobody hears of a fault';
      return fails({ id: `no-destination/${head.id}`, severity: 'major', text, fix });
    }
    proof.follow(...about(head, [delivered(head, { working, configured }), heartbeatsOn(head)]));
    if (faults.length === 0) return holds();
    return fails({ id: `bad-destination/${head.id}`, severity: 'minor', text: faults.join('; '), fix });
  });

const gprsApplied = (head: Unit): Claim =>
  optionalClaim('gprs-applied', 'GPRS changes have been applied', async ({ read }) => {
    if (!(await read(get('GPR CHANGES', head))).pending) return holds();
    const fix = { text: 'Apply them (ACT GPR APPLY), then restart GPRS (ACT GPR RESTART).', panel: MODEM };
    return fails({
      id: `gprs-unapplied/${head.id}`,
      severity: 'minor',
      text: 'GPRS changes have not been applied',
      fix,
    });
  });

const gprsQuiet = (head: Unit): Claim =>
  optionalClaim('gprs-quiet', 'GPRS debugging is off', async (proof) => {
    // pppd takes a password as a flag.
    const query = { ...get('GPR EXF', head), secret: true };
    const { flags } = await readWords(proof, query);
    if (!/(^|[\s"])debug([\s"]|$)/i.test(flags ?? '')) return holds();
    return fails({
      id: `gprs-debug/${head.id}`,
      severity: 'minor',
      text: 'GPRS debugging is on, and will fill the disk',
      evidence: [`${query.line} has the flag DEBUG`],
      fix: { text: 'Take DEBUG out of the GPRS flags, apply, and restart GPRS.', panel: MODEM },
    });
  });

const ownCommunities = (head: Unit): Claim =>
  optionalClaim('own-communities', 'No SNMP community is a well-known default', async (proof) => {
    const [reads, writes] = [get('SNMP ROCOMMUNITY', head), get('SNMP RWCOMMUNITY', head)];
    const traps = get('SNMP TRAPCOMMUNITY', head);
    const found = [
      { query: reads, communities: [(await readWords(proof, reads)).community] },
      { query: writes, communities: [(await readWordsIfPresent(proof, writes))?.community] },
      { query: traps, communities: (await readWordsIfPresent(proof, traps))?.communities ?? [] },
    ];
    const exposed = found.filter(({ communities }) =>
      communities.some((community) => WELL_KNOWN_COMMUNITIES.includes(community?.toLowerCase() ?? '')),
    );
    if (exposed.length === 0) return holds();
    return fails({
      id: `snmp-default/${head.id}`,
      severity: 'warning',
      text: 'SNMP has a default community',
      evidence: exposed.map(({ query }) => `${query.line} gives a well-known default`),
      fix: { text: 'Set the communities that the network’s owner has chosen.', panel: REPORTING_FIX.panel },
    });
  });

export const reportingClaims = (head: Unit): Claim[] =>
  [destinations, gprsApplied, gprsQuiet, ownCommunities].map((make) => make(head));
