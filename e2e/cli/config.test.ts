import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport, simulate } from '../support/cli';

test('a repeater is backed up, changed, compared and restored', async () => {
  const { target } = await simulate('axell-repeater', 'tcp');
  const home = scratchFolder();
  const env = { CRAFTPORT_PASSWORD: 'axell', CRAFTPORT_HOME: home };
  const run = (...args: string[]) => craftport([...args, '--device', 'axell', '--user', 'axell'], env);
  const file = join(home, 'quarry.json');

  expect(await run('config', 'backup', target, file)).toMatchObject({ code: 0 });
  await run('send', target, 'SET LMT 5', 'SET ATD 20', '--yes');
  expect((await run('config', 'diff', target, file, '--json')).json).toMatchObject([
    { id: 'LMT', fields: [{ before: '20 min', after: '5 min' }] },
    { id: 'ATD' },
  ]);

  const unconfirmed = await run('config', 'restore', target, file);
  expect(unconfirmed).toMatchObject({ code: 2, stderr: expect.stringMatching(/> SET ATD 14[\s\S]*--yes/) });

  const { changes, backup } = (await run('config', 'restore', target, file, '--yes', '--json')).json;
  expect(changes.flatMap(({ lines }) => lines)).toEqual(['SET LMT 20', 'SET ATD 14']);
  expect((await run('config', 'diff', target, file)).stdout).toBe('No differences.\n');
  expect((await run('config', 'diff', backup, file)).stdout).toMatch(/Idle logout +idleMin +20 +5/);
});

test('a file that will not do is refused before the port is opened', async () => {
  const file = join(scratchFolder(), 'half.json');
  await craftport(['config', 'backup', 'sim:cross', file]);
  writeFileSync(file, readFileSync(file).subarray(0, 200));
  expect(await craftport(['config', 'restore', join(file, 'no-port'), file])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('half.json is cut short'),
  });

  const nowhere = join(scratchFolder(), 'no', 'such.json');
  expect(await craftport(['config', 'backup', 'sim:cross', nowhere])).toMatchObject({ code: 2 });
  expect(existsSync(nowhere)).toBe(false);
});
