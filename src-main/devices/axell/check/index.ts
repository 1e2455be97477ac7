// "Can I leave?": what must be true for the site to work once the technician has gone.

import type { Wire } from '../../../session/wire';
import { about, type Claim, claim, holds, unknown } from '../../kit/claims';
import { get, getAll } from '../catalog';
import type { PartFactory } from '../context';
import { levelClaims } from '../levels/claims';
import { openDesign, queryOf } from '../levels/readings';
import { type Roster, roleOfModel, type Unit } from '../roster';
import { countersAgree } from './alarms';
import { reportingClaims } from './reporting';
import { nodeList, nodesAdded, sameFirmware } from './system';
import { unitClaims } from './unit';

/** Which claims are made depends on the role, so the role needs its own proof. */
function role(roster: Roster): Claim {
  const taken = roster.role;
  return claim('role', 'Its place in the system is known', async ({ read, readIfPresent }) => {
    const told = (await readIfPresent(get('SNI')))?.role ?? roleOfModel((await read(get('MDL'))).model);
    return told === taken ? holds(`It is a ${told} unit.`) : unknown('It has not told its role the same way twice.');
  });
}

/** Fills the roster, which names the units. Whatever of this a claim rests on, it reads again for itself. */
async function lookAround(wire: Wire, roster: Roster): Promise<void> {
  // MDL and RID tell the engine how to reach this unit past a person's SET DNA, so they go first.
  for (const { line } of getAll(['MDL', 'RID', 'TAG', 'SNI', 'SIS'])) await wire.send(line);
  if (roster.role === 'slave') for (const { line } of getAll(['NNO', 'NLS'])) await wire.send(line);
  if (roster.inSystem) await wire.send(get('NIN', { args: [0] }).line);
}

export const siteCheck: PartFactory = (context) => ({
  async claims(wire) {
    const { driver, replies, roster } = context;
    await lookAround(wire, roster);
    await openDesign(context);
    await driver.design.reload();
    // The layout of a master's levels decides whom they are claimed of.
    if (roster.role === 'master')
      await replies.fetchAll(wire, [queryOf('OLV', roster.own), queryOf('PTL', roster.own)]);
    const claimsOf = (unit: Unit): Claim[] => [...unitClaims(unit, roster), ...levelClaims(context, unit)];
    const { own, master, inSystem } = roster;
    const ofHead = (head: Unit): Claim[] =>
      about(head, [countersAgree(head, roster), ...(inSystem ? [nodesAdded(head)] : []), ...reportingClaims(head)]);
    return [
      ...about(own, [role(roster), ...claimsOf(own)]),
      inSystem ? nodeList(roster, claimsOf) : sameFirmware([own], roster),
      // A slave's alarms leave through its master. Where that cannot be asked, the list of nodes says so.
      ...(roster.role !== 'slave' ? ofHead(own) : master ? ofHead(roster.unitNumbered(0)) : []),
    ];
  },
});
