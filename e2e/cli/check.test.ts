import { expect, test } from 'vitest';
import { craftport } from '../support/cli';

test('check lists the findings worst first, with evidence', async () => {
  const { code, json } = await craftport(['check', 'sim:axell-repeater?lively=no', '--json']);
  expect(code).toBe(0);
  expect(json[0]).toMatchObject({
    id: 'no-destination/7QX2',
    severity: 'major',
    text: expect.stringContaining('alarm'),
  });
  expect(json[0].evidence).toContainEqual(expect.stringMatching(/^GET CDE: /));
});

test('--strict fails on a finding, and passes a site in order', async () => {
  const faulty = await craftport(['check', 'sim:axell-repeater?lively=no', '--strict']);
  expect(faulty).toMatchObject({ code: 1, stdout: expect.stringContaining('Can I leave? Not yet') });
  const sound = await craftport(['check', 'sim:cross?lively=no', '--strict']);
  expect(sound).toMatchObject({ code: 0, stdout: expect.stringMatching(/The RF output is on.*Can I leave\? Yes/s) });
});
