import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { scratchFile } from '#main/testing/walk-rig';
import { craftport } from '../support/cli';

const SITE = 'sim:axell?nodes=2&log=2&lively=no';

test('a sheet is previewed, needs --yes, and names what failed', async () => {
  const env = { CRAFTPORT_HOME: scratchFolder() };
  const plan = scratchFile('plan.csv', 'Serial,Name,Attenuation\n56FR,North,40\n624T,South,5\n');
  const [preview, unconfirmed] = await Promise.all([
    craftport(['sheet', 'apply', SITE, plan, '--dry-run'], env),
    craftport(['sheet', 'apply', SITE, plan], env),
  ]);
  expect(preview.stdout).toMatch(/Exit 7 \(56FR\): Name: Exit 7 → North.*6 changes on 2 units to make/s);
  expect(unconfirmed.code).toBe(2);

  const applied = await craftport(['sheet', 'apply', SITE, plan, '--compensate', '--yes'], env);
  expect(applied.code).toBe(1);
  expect(applied.stdout).toMatch(/1:2 +624T +South +5 +5 +verified.*Refused\. 8 of 10 changes made\. Exit 7/s);

  const resumed = await craftport(['sheet', 'apply', SITE, '--compensate', '--dry-run'], env);
  expect(resumed.stdout, 'what was left stays').toMatch(/Downlink attenuation: 14 dB → 40 dB.*Compensate the uplink/s);
});

test('status grades a level against limits that have been changed', async () => {
  const env = { CRAFTPORT_HOME: scratchFolder() };
  await craftport(['limits', 'donor', '--least', '-60', '--device', 'axell'], env);
  expect((await craftport(['status', 'sim:axell-repeater?lively=no', '--json'], env)).json.signal).toContainEqual(
    expect.objectContaining({
      metric: 'inputLevel',
      value: -62,
      unit: 'dBm',
      grade: 'poor',
      limits: { least: -60, toleranceDb: 3 },
    }),
  );
});

test('a team’s walkthrough applies the sheet only when it is given one', async () => {
  const step = {
    id: 'all',
    section: 'Site',
    title: 'The sheet',
    text: ['Fill it in.'],
    tasks: [{ do: 'sheet', tasks: ['compensate'] }],
  };
  const own = { version: 1, name: 'own', title: 'Own', summary: 'Ours.', devices: ['axell'], steps: [step] };
  const run = ['walkthrough', 'run', scratchFile('own.json', JSON.stringify(own)), SITE, '--yes', '--json'];
  const answers = ['--answers', scratchFile('answers.json', '{}')];
  const [without, filled] = await Promise.all([
    craftport([...run, ...answers]),
    craftport([...run, ...answers, '--site-sheet', scratchFile('plan.csv', 'Position,Name\n1:1,North\n')]),
  ]);
  expect(without.json.steps).toMatchObject([{ outcome: 'not-needed' }]);
  expect(filled.json.steps).toMatchObject([
    { outcome: 'passed', messages: [expect.stringContaining('3 changes on 1 unit')] },
  ]);
});
