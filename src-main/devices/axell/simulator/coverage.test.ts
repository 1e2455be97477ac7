import { expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { compose, initialValues } from '#shared/catalog/lines';
import { rig } from '../../../testing/rig';
import { axellCatalog } from '../catalog';
import { TestBench } from './test-bench';

const SIMULATORS = ['axell', 'axell-slave', 'axell-repeater'];
const EXAMPLES: Record<string, string> = { host: '127.0.0.1', serial: '8J77', file: 'patch.arf2' };

test('every form of the catalog is known to a simulator', async () => {
  const unknown = [];
  for (const { head } of axellCatalog.commands.flatMap(({ forms }) => forms)) {
    let known = false;
    for (const name of SIMULATORS) {
      known ||= !/Unknown (command|attribute)|does not support/.test(
        await new TestBench(name, { nodes: 1, logEntries: 0 }).type(`${head}\r`),
      );
    }
    if (!known) unknown.push(head);
  }
  expect(unknown).toEqual([]);
});

test('every read form gets a decoded answer from a simulator that has it', { timeout: 30_000 }, async () => {
  const sites = await Promise.all(SIMULATORS.map((name) => rig(name, { watch: false, nodes: 3, logEntries: 10 })));
  // Something to verify, and something to fall back to.
  const [master] = sites;
  const download = `ACT FMW DOWNLOAD http://10.20.0.5/${EXAMPLES.file}`;
  for (const line of [download, `ACT FMW INSTALL ${EXAMPLES.file}`]) {
    await master.send(line);
    await master.clock.advance(180_000);
  }
  await master.call(connectionApi.logIn, { ...master.on, user: 'axell', password: 'axell' });
  await master.send(download);
  await master.clock.advance(180_000);

  const undecoded = [];
  for (const form of axellCatalog.commands.flatMap(({ forms }) => forms).filter(({ verb }) => verb === 'read')) {
    const line = compose(form, { ...initialValues(form.params), ...EXAMPLES });
    const replies = [];
    for (const site of sites) replies.push(await site.send(line));
    const taken = replies.filter(({ ok }) => ok);
    if (taken.length === 0 || taken.some(({ data }) => data === null))
      undecoded.push([line, replies.map(({ lines }) => lines)]);
  }
  expect(undecoded).toEqual([]);
});
