import { join } from 'node:path';
import { expect, test } from 'vitest';
import { homeWith, RECTIFIER } from '#main/testing/device-files';
import { craftport } from '../support/cli';

test('the file with which "Adding a device" starts is added, used and removed, beside a broken one', async () => {
  expect(RECTIFIER.split('\n').length).toBeLessThan(40);
  const home = homeWith({ 'rectifier.yaml': RECTIFIER, 'devices/bad.yaml': RECTIFIER.replace('poll', 'pol') });
  const run = (...args: string[]) => craftport([...args, '--json'], { CRAFTPORT_HOME: home });

  const refused = await run('devices', 'check', join(home, 'devices/bad.yaml'));
  expect([refused.code, refused.json]).toMatchObject([2, { ok: false, mistakes: [{ line: 13 }] }]);
  expect((await run('devices', 'add', join(home, 'rectifier.yaml'))).json).toMatchObject({ name: 'rectifier' });
  const [listed, status, detected] = await Promise.all([
    run('devices', 'list'),
    run('status', 'sim:rectifier'),
    run('detect', 'sim:quectel'),
  ]);
  expect(listed.json.slice(-2)).toMatchObject([{ name: 'bad' }, { name: 'rectifier', mistakes: [] }]);
  expect(listed.stderr).toContain('bad.yaml, line 13: pol:');
  expect(status.json).toMatchObject({ device: 'rectifier', signal: [{ metric: 'voltage', value: 53.4 }] });
  expect(detected.json).toMatchObject({ device: '3gpp', extension: 'quectel', model: 'EG25' });
  await run('devices', 'remove', 'rectifier');
  expect((await run('status', 'sim:rectifier')).code).toBe(2);
});
