// The files in logs/ were written by minicom 2.8 and tio 2.5, connected to the simulators.
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport } from '../support/cli';

const decode = (name: string, ...flags: string[]) =>
  craftport(['decode', join(import.meta.dirname, 'logs', `${name}.txt`), ...flags]);

test('a repeater’s log, by either program, prints what send prints', async () => {
  const commands = ['GET MDL', 'GET TAG', '@1 GET TAG', 'GET NOPE', 'SET DNA 2', 'GET TAG', 'SET DNA', 'GET SWV'];
  const { jsonLines } = await craftport(['send', 'sim:axell?lively=no', '--yes', ...commands]);
  // A log holds no read-back of ours, so it has no outcomes.
  const sent = jsonLines.map(({ outcome: _, ...exchange }) => exchange);
  const minicom = await decode('minicom-axell');
  expect(minicom).toMatchObject({ code: 0, stderr: expect.stringContaining('Axell repeater') });
  expect(minicom.jsonLines).toEqual(sent.with(0, { ...sent[0], unsolicited: [expect.stringContaining('logged in')] }));
  expect((await decode('tio-axell', '--device', 'axell')).stdout).toBe(minicom.stdout);
});

test.each([
  ['minicom-delta-sequans', 'Sequans Monarch'],
  ['minicom-persecond-ublox', 'u-blox'],
  ['tio-sequans', 'Sequans Monarch'],
])('%s is of a %s', async (name, label) => {
  const { stderr, jsonLines } = await decode(name);
  expect(stderr).toContain(label);
  expect(jsonLines.slice(-5)).toMatchObject([
    { command: 'AT+CSQ', data: { rssiDbm: -67 } },
    { command: 'AT+CPIN?', data: { code: 'READY' } },
    { command: 'AT+NOPE', ok: false },
    { command: 'ATE0', ok: true },
    { command: 'AT+CEREG?', data: { stat: 1 } },
  ]);
});

test('a file over the limit is refused', async () => {
  const path = join(scratchFolder(), 'putty.log');
  writeFileSync(path, '');
  truncateSync(path, 1025 * 1024 * 1024);
  expect(await craftport(['decode', path])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('limit of 1024 MB'),
  });
});
