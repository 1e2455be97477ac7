import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { PHOTO, scratchFile } from '#main/testing/walk-rig';
import type { Run } from '#shared/model/run';
import { craftport } from '../support/cli';

const outcomes = ({ steps }: Run): Record<string, string> =>
  Object.fromEntries(steps.map(({ key, outcome }) => [key, outcome]));
const withLastComma = (json: string): string => json.replace(/\}\s*$/, ',}');
const answersFile = (answers: object): string => scratchFile('answers.json', withLastComma(JSON.stringify(answers)));

test('the manual’s own walkthrough is added, listed, stopped by a failed check, and resumed', async () => {
  const env = { CRAFTPORT_HOME: scratchFolder() };
  const [, example = ''] = /## Writing.*?```json\n(.*?)```/s.exec(readFileSync('docs/walkthroughs.md', 'utf8')) ?? [];
  expect(await craftport(['walkthrough', 'add', scratchFile('own.json', withLastComma(example))], env)).toMatchObject({
    code: 0,
  });
  expect((await craftport(['walkthrough', 'list', '--json'], env)).json).toHaveLength(8);

  const run = (answers: object) =>
    craftport(
      [
        'walkthrough',
        'run',
        'yearly-visit',
        'sim:axell?nodes=2&lively=no',
        '--json',
        '--answers',
        answersFile(answers),
      ],
      env,
    );
  const cold = await run({ temperature: { values: { roomC: 5 } } });
  expect(cold).toMatchObject({ code: 1, stderr: expect.stringMatching(/wanted: at most 25 °C.*Try: Check the fan/s) });
  const warm = await run({ 'door/624T': { skip: 'Locked out' }, temperature: { values: { roomC: '25,5' } } });
  expect(warm).toMatchObject({ code: 0, json: { id: (cold.json as Run).id } });
  expect(outcomes(warm.json as Run)).toMatchObject({
    heartbeat: 'passed',
    'door/56FR': 'passed',
    'door/624T': 'skipped',
  });
});

test('a site plan’s row fills in the answers, and the report has the photo', async () => {
  const plan = scratchFile('plan.csv', 'Ort,APN,Key\nPump house,m2m.example,12\n');
  const answers = answersFile({ photo: { photos: [scratchFile('modem.png', PHOTO)] } });
  const report = scratchFile('report.html', '');
  const flags = ['--plan', plan, '--site', 'pump house', '--answers', answers, '--report', report, '--yes'];
  const run = ['walkthrough', 'run', 'modem-online', 'sim:3gpp?lively=no', '--column', 'Ort=Site'];
  const { code, stdout, stderr } = await craftport([...run, ...flags]);
  expect(stderr).toContain('Columns that are not used: "Key".');
  expect({ code, stdout }).toMatchObject({ code: 0, stdout: expect.stringMatching(/Set the APN and connect +Passed/) });
  expect(readFileSync(report, 'utf8')).toMatch(/m2m\.example.*data:image\/png/s);
});

test.each([
  [['nonesuch', 'sim:cross'], 'Choose one of'],
  [['converter', 'sim:cross'], '--answers FILE'],
])('run %j is wrong usage', async (args, message) => {
  expect(await craftport(['walkthrough', 'run', ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test('--mux is for the target, and not for the phone beside it', async () => {
  const run = ['walkthrough', 'run', 'modem-online', 'sim:3gpp?lively=no', '--answers', answersFile({})];
  const { stderr } = await craftport([...run, '--mux', '--phone', 'sim:ericsson']);
  expect(stderr).not.toContain('multiplexer');
  expect(stderr).toMatch(/online/i);
});
