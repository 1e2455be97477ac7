import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';

testWith('pty')('a whole visit: connect, check, mend, check again, report', async () => {
  const { target } = await simulate('cross?lively=no', 'pty');
  const home = scratchFolder();
  const run = (...args: string[]) => craftport([...args, '--device', 'cross'], { CRAFTPORT_HOME: home });
  await run('send', target, '{CM1}', '--yes');

  const found = await run('check', target, '--claims', '--json', '--strict');
  expect(found.code).toBe(1);
  expect(found.json.filter(({ state }) => state !== 'holds')).toMatchObject([
    { id: expect.stringMatching(/^rf-on/), state: 'fails', evidence: [expect.stringContaining('{SM}')] },
  ]);

  // The converter takes no gain of 99.5 dB, and says nothing of it.
  const refused = await run('send', target, '{CG995}', '{CG100}', '{SG}');
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Warning: \{CG995\}: .*overdrive/) });
  expect(refused.jsonLines).toMatchObject([
    { ok: false, outcome: 'refused', error: { kind: 'not-taken' } },
    { ok: true, outcome: 'verified' },
    { data: { gainDb: 10 } },
  ]);
  const mended = await run('send', target, '{CM0}', '--yes');
  expect(mended).toMatchObject({ code: 0, jsonLines: [{ ok: true, outcome: 'verified' }] });

  const again = await run('check', target, '--claims', '--strict');
  expect(again.code).toBe(0);
  expect(again.stdout).toMatch(/PROVED +The RF output is on\s+\{SM\}.*Can I leave\? Yes/s);

  const [visit] = (await run('visits', 'list', '--json')).json;
  const file = join(home, 'report.html');
  expect((await run('visits', 'report', visit.id, file)).code).toBe(0);
  expect(readFileSync(file, 'utf8')).toMatch(/Can I leave\? Yes.*What was proved.*The RF output is on.*\{SM\}/s);
});
