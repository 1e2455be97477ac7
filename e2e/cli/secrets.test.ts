import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { everythingStored } from '#main/testing/stored-visit';
import { craftport } from '../support/cli';

test('send prints all but the secrets that it knows, the visit keeps none, and a passage is struck', async () => {
  const home = scratchFolder();
  const run = (args: string[], input = '') => craftport([...args, '--json'], { CRAFTPORT_HOME: home }, input);
  const lines = ['AT+CGAUTH=1,1,"me","Zq7horse"', 'AT+CGAUTH?', 'AT+CPNI="Jx4heron"', 'AT+CGDCONT=2,"IP","kestrel"'];
  const { stdout, stderr } = await run(['send', 'sim:3gpp', ...lines, '--yes']);
  const rows = stdout
    .trim()
    .split('\n')
    .map((row) => JSON.parse(row));
  expect(rows.map(({ command }) => command)).toEqual(['AT+CGAUTH=1,1,••••,••••', ...lines.slice(1)]);
  expect(rows[1].lines).toContain('+CGAUTH: 1,1,"me","••••"');
  expect(stdout + stderr).not.toContain('Zq7horse');
  const stored = async () => Object.values(await everythingStored(home)).join('\n');
  expect(await stored()).toContain('kestrel');
  expect(await stored()).not.toMatch(/Zq7horse|Jx4heron/);

  const struck = await run(['visits', 'strike', 'last'], 'kestrel\n');
  expect([struck.code, JSON.parse(struck.stdout).places > 2]).toEqual([0, true]);
  expect(await stored()).not.toContain('kestrel');
  expect((await run(['visits', 'strike', 'last'], 'kestrel\n')).code).toBe(1);
});
