// What must be true for the mesh to work after the technician has left.
import { type Claim, claim, fails, holds, type Judgement, optionalClaim, type Proof } from '../../kit/claims';
import type { Part } from '../../kit/part';
import type { Query } from '../../kit/query';
import { alarm } from '../alarms';
import { ACCESS, ADDRESSES, MEMBERS, REACHABLE, SWITCHED_ON, TRANSMISSION } from '../catalog/reads';
import { membersClaim } from './members';
import { setupClaims } from './setup';
import { type MeshSite, shortfallOf } from './site';

const UNREAD_IDS: [id: string, names: RegExp][] = [
  ['bands', /DAOCNDI|DSONSBR|DSONPFCFG|DSONMWL/],
  ['mesh', /DIPAN|DSONIPNN|DSONMIRPT/],
  ['routes', /DSONRIRPT/],
  ['signal', /DRPR/],
];

export function unreadId({ name }: Query<unknown>): string {
  const own = /DACS|DSONCTX|DCIAC|DRP[SC]/.exec(name)?.[0].toLowerCase();
  return `unread/${own ?? UNREAD_IDS.find(([, names]) => names.test(name))?.[0] ?? 'setup'}`;
}

function claimsOf(site: MeshSite): Claim[] {
  const { radio, mesh } = site;
  /** The finding's id ends in the radio's serial number, which only its lists give away. */
  async function failsWith(
    { attempt }: Proof,
    code: 'CONTINUOUS_TX' | 'NOT_JOINED',
    text: string,
    source: Query<unknown>,
  ): Promise<Judgement> {
    for (const query of [ADDRESSES, REACHABLE, MEMBERS]) await attempt<unknown>(query);
    return fails(shortfallOf(alarm(code, mesh.ownId, text, (await attempt(source)).raw)));
  }
  return [
    claim('not-transmitting', 'No test transmission is left on', async (proof) => {
      const { transmitting } = await proof.read(TRANSMISSION);
      if (transmitting === 0 && radio.transmission === 'off') return holds();
      return failsWith(proof, 'CONTINUOUS_TX', radio.transmissionText, TRANSMISSION);
    }),
    optionalClaim('radio-on', 'The radio is switched on', async (proof) =>
      (await proof.read(SWITCHED_ON)).fun === 1
        ? holds()
        : failsWith(proof, 'NOT_JOINED', 'The radio is switched off', SWITCHED_ON),
    ),
    ...setupClaims(site),
    claim('joined', 'The radio has joined a mesh', async (proof) => {
      if ((await proof.read(ACCESS)).joined === 0)
        return failsWith(proof, 'NOT_JOINED', 'The radio has not joined a mesh', ACCESS);
      proof.follow(membersClaim(site));
      return holds();
    }),
  ];
}

export const claimsPart = (site: MeshSite): Part => ({ claims: () => claimsOf(site) });
