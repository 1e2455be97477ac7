// Who is in the mesh, and by which routes. Reports that the person has turned on count as replies do.
import type { Report } from '#shared/exchange';
import { Fault } from '#shared/problem';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { Kit } from '../kit/kit';
import { answerTo } from '../kit/language';
import type { Part } from '../kit/part';
import { ask, type Query, type Reading, required } from '../kit/query';
import { query, reportOf } from './catalog';
import { ACCESS, ADDRESSES, CONTROL_NODE, MEMBERS, REACHABLE, ROUTES } from './catalog/reads';
import type { Mesh } from './mesh';
import { answered } from './radio';

const ACCESS_NOW = query('AT^DACS=', { query: 2 });
const MEMBER_SERIALS = query('AT^DSONIPNN=', { query: 2 });

/** A poll whose answer cannot be split. Once that is long enough to hold up a key, it waits to be looked at. */
export function splitless(poll: Omit<Poll, 'run'>, read: (wire: Wire) => Promise<Reading<unknown> | undefined>): Poll {
  const made: Poll = {
    ...poll,
    async run(wire) {
      const raw = (await read(wire))?.raw ?? '';
      made.onlyWhenShown = raw.replaceAll('\n', '\r\n\r\n').length > wire.pieceBytes;
    },
  };
  return made;
}

export function networkPart({ context }: Kit, mesh: Mesh): Part {
  async function readMesh(wire: Wire): Promise<Reading<unknown>> {
    required(await ask(wire, ACCESS));
    const reachable = await answered(wire, REACHABLE);
    await answered(wire, CONTROL_NODE);
    const members = await ask(wire, MEMBERS);
    if (members.problem && reachable.problem && mesh.joined) throw new Fault(members.problem);
    return members;
  }

  function setJoined({ joined }: { joined: number | null }): void {
    const before = mesh.joined;
    mesh.setJoined(joined);
    if (before !== null && before !== mesh.joined)
      for (const poll of ['setup', 'mesh', 'routes']) context.refresh(poll);
  }

  const take = <T>(data: T | null | undefined, use: (data: T) => unknown): unknown => data && use(data);

  return {
    polls: [
      splitless({ name: 'mesh', panels: ['overview', 'alarms', 'nodes'], everyMs: 3000 }, readMesh),
      splitless({ name: 'routes', panels: ['nodes', 'nodes/routes'], everyMs: 5000, shownEveryMs: 2000 }, (wire) =>
        answered(wire, ROUTES),
      ),
    ],
    observe(observation) {
      const answer = <T>(asked: Query<T>): T | null | undefined => answerTo(asked, observation)?.data;
      take(answer(ACCESS) ?? answer(ACCESS_NOW), setJoined);
      take(answer(REACHABLE), (list) => mesh.setReachable(list));
      take(answer(MEMBERS) ?? answer(MEMBER_SERIALS), (list) => mesh.setMembers(list));
      take(answer(CONTROL_NODE), (data) => Object.assign(mesh, data));
      mesh.routes = answer(ROUTES)?.routes ?? mesh.routes;
      mesh.ownAddresses = answer(ADDRESSES)?.ports.flatMap(({ address }) => address ?? []) ?? mesh.ownAddresses;
      const switchesReports = /^AT\^(?:DACS|DRPR|DIPAN|DSON[RM]IRPT|DSONIPNN)$/.test(observation.name);
      if (observation.verb === 'set' && !observation.error && !switchesReports) {
        for (const poll of ['setup', 'mesh']) context.refresh(poll);
      }
    },
    observeReport(report: Report) {
      take(reportOf('^DACSI', report), setJoined);
      take(reportOf('^DIPANI', report), (list) => mesh.setReachable(list));
      take(reportOf('^DSONIPNNI', report), (list) => mesh.setMembers(list));
      take(reportOf('^DSONMIRPTI', report), (data) => Object.assign(mesh, data));
      take(reportOf('^DSONRIRPTI', report), (route) => mesh.setRoute(route));
    },
  };
}
