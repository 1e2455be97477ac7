// The links to the neighbours, as they are measured during the check. Nothing measured before it counts.
import { sleep } from '#shared/clock';
import { about, type Claim, claim, failsIfAny, holds, type Proof, unknown } from '../../kit/claims';
import { linkAlarms } from '../alarms';
import { MEASUREMENTS, ROUTES } from '../catalog/reads';
import { PERIOD_MS } from '../meter';
import { type Heard, highest, isLossy, isWeak, type Measurement } from '../quality';
import { type MeshSite, shortfall, shortfallOf } from './site';

/** Two antennas on one radio that differ by more than this point to a cable or a connector. */
const IMBALANCE_DB = 15;
const PORTS = ['Port 1', 'Port 2'];
const SIGNAL = { id: 'unread/signal' };

const linesOf = (heard: Heard): string[] => [...heard.values()].map(({ raw }) => raw);

async function measure(
  { meter, clock }: MeshSite,
  proof: Proof,
  expected: string[],
): Promise<{ links: Map<string, Heard>; odd: string[] }> {
  const links = new Map<string, Map<string, Measurement>>();
  const odd = new Set<string>();
  const undo = [
    meter.measured.on((each) => links.set(each.source, (links.get(each.source) ?? new Map()).set(each.channel, each))),
    meter.notUnderstood.on((line) => odd.add(line)),
  ];
  try {
    const answer = await proof.readIfPresent(MEASUREMENTS);
    // Some firmware answers after its OK, and some only ever reports.
    const isWhole = answer?.measurements.length && expected.every((serial) => links.has(serial));
    for (let heard = -1; !isWhole && links.size > heard && links.size <= 32; await sleep(clock, PERIOD_MS))
      heard = links.size;
    return { links, odd: [...odd] };
  } finally {
    for (const stop of undo) stop();
  }
}

export function measuredClaim(site: MeshSite, others: string[]): Claim {
  return claim('neighbours-measured', 'Each neighbour is measured now', async (proof) => {
    const routes = (await proof.readIfPresent(ROUTES))?.routes;
    const firstHops = (routes ?? []).flatMap(({ kind, nextHop }) =>
      kind === 0 && others.includes(nextHop) ? nextHop : [],
    );
    const expected = [...new Set(others.length === 1 ? others : firstHops)];
    const { links, odd } = await measure(site, proof, expected);
    const { ownId } = site.mesh;
    const allOneWay = [...links.values()].every((heard) => highest(heard, 'oneWay') === 1);
    for (const [serial, heard] of links) {
      const link = linkClaim(site, serial, heard, allOneWay);
      proof.follow(...(serial === ownId ? [link] : about({ id: serial, label: serial }, [link])));
    }
    const pairs = [...links.values()].filter((heard) => PORTS.every((port) => heard.has(port)));
    if (pairs.length > 0) proof.follow(antennasClaim(pairs));

    if (odd.length > 0)
      return unknown('A measurement has an unknown layout.', {
        id: 'unread/layout',
        text: 'Some reports were not understood',
        evidence: odd.slice(0, 5),
      });
    if (links.size === 0) {
      const fix = {
        text: 'Open Signal, which turns reports on where the radio needs that, and check again.',
        panel: 'signal',
      };
      return unknown('The radio reaches other nodes, but gives no measurements.', { ...SIGNAL, fix });
    }
    if (routes?.length === 0) return unknown('The radio lists no route, so its neighbours are not known.', SIGNAL);
    // Related firmware names no neighbour, which will do where there is only one.
    const unheard = links.has(ownId) && expected.length === 1 ? [] : expected.filter((serial) => !links.has(serial));
    if (unheard.length > 0)
      return unknown(`Traffic goes through ${unheard.join(', ')}, of which there is no measurement.`, SIGNAL);
    if (!links.has(ownId) && !others.some((serial) => links.has(serial)))
      return unknown('No node that is measured is in the mesh.', SIGNAL);
    return holds([...links.keys()].join(', '));
  });
}

function linkClaim({ mesh }: MeshSite, serial: string, heard: Heard, allOneWay: boolean): Claim {
  return claim('link', 'The link is strong and clean, and works both ways', async ({ cite }) => {
    for (const line of linesOf(heard)) cite(line);
    const alarmed = [mesh.own, ...mesh.others].find((peer) => peer.serial === serial);
    const state = { weak: isWeak(heard, alarmed?.weak ?? false), lossy: isLossy(heard, alarmed?.lossy ?? false) };
    const shortfalls = linkAlarms(serial, heard, state).map(shortfallOf);
    if (highest(heard, 'oneWay') === 1) {
      const fix = 'Raise the power of the side that is not heard, or look for interference there.';
      shortfalls.push(
        shortfall(`ONE_WAY/${serial}`, allOneWay ? 'major' : 'minor', 'The link works one way only', fix, 'signal'),
      );
    }
    const [rsrp, snr, errors] = [highest(heard, 'rsrpDbm'), highest(heard, 'snrDb'), highest(heard, 'errorPercent')];
    const noDirection = [...heard.values()].every(({ data }) => data.oneWay === null);
    if (shortfalls.length === 0 && (noDirection || [rsrp, snr, errors].includes(null))) {
      return unknown('A measured value is marked as invalid, or is outside its range.');
    }
    return failsIfAny(shortfalls, `RSRP ${rsrp} dBm, SNR ${snr} dB, ${errors}% errors`);
  });
}

function antennasClaim(pairs: Heard[]): Claim {
  return claim('antennas', 'Both antennas hear about as well', async ({ cite }) => {
    const leads = pairs.flatMap((heard) => {
      const [first, second] = PORTS.map((port) => heard.get(port)?.data.rsrpDbm);
      for (const line of linesOf(heard)) cite(line);
      return typeof first === 'number' && typeof second === 'number' ? first - second : [];
    });
    if (leads.length === 0) {
      return unknown('No neighbour has a valid level on both ports.', {
        fix: { text: 'Check both antennas and their cables.', panel: 'signal' },
      });
    }
    const lagging = [leads.every((lead) => lead < -IMBALANCE_DB), leads.every((lead) => lead > IMBALANCE_DB)];
    return failsIfAny(
      PORTS.filter((_, at) => lagging[at]).map((port) => {
        const text = `${port} hears every neighbour over ${IMBALANCE_DB} dB worse than the other port`;
        return shortfall(
          `antenna/${port.slice(-1)}`,
          'minor',
          text,
          'Check its antenna, cable and connector.',
          'signal',
        );
      }),
    );
  });
}
