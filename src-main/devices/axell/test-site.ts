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
