import { every } from '#shared/clock';
import type { Link } from '../../../../links/link';
import type { Dictionary } from '../grammar';
import { action, type Call, type Chapter } from '../grammar';
import { passThrough } from '../pass-through';
import { Port } from '../port';
import { refuse, whole } from '../rules';
import { MINUTE_MS } from '../stamps';
import { busOf, type Fibre } from '../system';
import { fibreTo } from './bus';
import { masterOf, systemOf } from './nodes';

const POLL_MS = 5000;

/** The node stops listening to packets and offers a login over its fibre instead (11.5.1). Resolves when it is back. */
async function offerLogin(fibre: Fibre, dictionary: Dictionary, link?: Link): Promise<void> {
  const { unit } = fibre;
  const system = systemOf(unit);
  const port = new Port(unit, dictionary, true);
  // Once the master has left, the node takes its packets for a user's keys, and so never times out (11.6.8).
  const hearPackets = (): void => {
    const paused = unit.clock.now() < (system.busPausedUntil[busOf(fibre.position)] ?? 0);
    if (!paused && !system.isBeingVisited(fibre)) port.terminal.active.emit();
  };
  const stops = [
    unit.halted.on(() => port.halt()),
    unit.world.stopped.on(() => port.close()),
    unit.clock.after(MINUTE_MS, () => port.session ?? port.close()),
    every(unit.clock, POLL_MS, hearPackets),
  ];
  if (link) stops.push(port.terminal.attach(link));
  system.change(fibre, { deaf: 'direct-access' });
  await port.serveOnce();
  for (const stop of stops) stop();
  system.change(fibre, { deaf: undefined });
}

/** 11.6.7 */
async function visit({ unit, args: [address], session, dictionary }: Call): Promise<string[]> {
  const system = masterOf(unit);
  const { serial } = system.entryAt(address) ?? refuse('Direct access is only for slave nodes.');
  const fibre = system.reach(serial, unit) && system.fibreOf(serial);
  if (!fibre) refuse(`No reply from node ${address}.`);
  session.print('Use escape sequence <Wait 1s>---<Wait 1s> to abort.', 'Entering Direct Access mode.');
  session.visiting = fibre.unit;
  const outcome = await passThrough(session, {
    guardMs: 1000,
    attach: (link, hangUp) => {
      void offerLogin(fibre, dictionary, link).then(hangUp);
      return () => {};
    },
  });
  session.visiting = undefined;
  system.survey();
  const why =
    outcome === 'escaped' ? ['', 'Escape sequence detected, aborting.'] : ['Remote node logged out, aborting.'];
  return [...why, 'Shutting down connection.', 'Over and out.'];
}

/** 11.5.1, 11.6.7 and 11.6.8 */
export const directAccess: Chapter = {
  attributes: [
    action('DSA', 'Offers a login over the fiber.', ({ unit, dictionary }) => {
      void offerLogin(fibreTo(unit), dictionary);
      return 'Direct Slave Access initiated.';
    }),
  ],
  commands: [
    { name: 'ACCESS NODE', about: 'Logs in to a node over its fiber.', needs: 'write', run: visit },
    {
      name: 'BUSPAUSE',
      about: 'Silences a bus for some seconds.',
      needs: 'write',
      run: ({ unit, args }) => {
        const [bus, seconds] = [whole(args[0], 0, 1), whole(args[1], 1, 3600)];
        masterOf(unit).busPausedUntil[bus] = unit.clock.now() + seconds * 1000;
        return `Pausing bus ${bus} for ${seconds} seconds.`;
      },
    },
  ],
};
