import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport } from '../support/cli';

test('plan writes a template, never over a file, and prints it as understood', async () => {
  const path = join(scratchFolder(), 'rollout.csv');
  expect(await craftport(['plan', path, '--template'])).toMatchObject({ code: 0 });
  expect(await craftport(['plan', path, '--template'])).toMatchObject({ code: 2 });
  const read = await craftport(['plan', path, '--json']);
  expect(read).toMatchObject({ code: 0, stderr: '' });
  expect(read.json).toContainEqual({
    site: 'Exit 7',
    ipAddress: null,
    netmask: null,
    gateway: null,
    alarmDestination: '07700900123',
    apn: 'm2m.example.com',
    attenuationDb: 6,
  });

  appendFileSync(path, 'Depot,,,,4.47701E+11,,3\r\n');
  const { code, stdout, stderr } = await craftport(['plan', path]);
  expect(code).toBe(2);
  expect(stdout).toMatch(/^Tunnel North +192\.0\.2\.10 /m);
  expect(stdout).not.toContain('Depot');
  expect(stderr).toContain('Row 5, column Alarm destination: "4.47701E+11" has been rounded');
});
