// What the driver's tests share.
import type { Fact } from '#shared/model/site';
import { type Rig, type RigOptions, rig } from '../../testing/rig';

/** A site whose panels have had their first read. Any fault that the driver swallowed fails the test. */
export async function visit(simulator = 'axell', options: RigOptions = {}): Promise<Rig> {
  const site = await rig(simulator, { nodes: 4, logEntries: 20, ...options });
  site.connection.traffic.added.on((entries) => {
    for (const entry of entries) {
      if (entry.type === 'note' && entry.text.includes('could not be understood')) throw new Error(entry.text);
    }
  });
  await site.survey();
  return site;
}

export function factOf({ site }: Rig, id: string): Fact | undefined {
  return site.facts.flatMap(({ facts }) => facts).find((fact) => fact.id === id);
}

export function nodeFact({ site }: Rig, node: string, id: string): Fact | undefined {
  const { facts = [], details = [] } = site.nodes.find((each) => each.id === node) ?? {};
  return [...facts, ...details].find((fact) => fact.id === id);
}

/** The commands that go out while `work` runs. */
export async function commandsDuring(site: Rig, work: () => Promise<unknown>): Promise<string[]> {
  const before = site.exchanges.length;
  await work();
  return site.exchanges.slice(before).map(({ command, node }) => (node ? `@${node} ${command}` : command));
}

/** Mends all that the site check finds on a simulator with up to three nodes. */
export async function putInOrder(site: Rig): Promise<void> {
  const isMaster = (await site.send('GET SNI')).data?.role === 'master';
  const now = new Date(site.clock.now()).toTimeString().slice(0, 8).replaceAll(':', '');
  const reporting = [
    'SET NIC eth0 STATIC 10.20.4.10 255.255.255.0 10.20.4.255',
    'SET GWY 10.20.4.1',
    'SET DEV ETH:TCP',
  ];
  const lines = isMaster
    ? ['ACT NODE ADD ALL']
    : [`SET TIM ${now}`, ...reporting, 'SET ASC 10.20.0.5', 'SET PPO 23', 'SET CDE 1', 'ACT HBT'];
  for (const line of ['SET SNMP ROCOMMUNITY r3ad', 'SET SNMP RWCOMMUNITY wr1te', ...lines]) await site.send(line);
  if (isMaster) site.control('clear', { code: 'EX1', node: '1' });
  await site.clock.advance(10_000);
}
