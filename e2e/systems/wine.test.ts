// What is Windows's own. e2e/cli runs under Wine too, with each of its ptys as COM12.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { listen, plugAdapter, soon } from '../peers/programs';
import { craftport, simulate } from '../support/cli';
import { startCraftport } from '../support/processes';
import { asPort } from '../support/wine';

/** Wine's drive Z: is the root folder. */
const onDrive = (path: string): string => `Z:${path.replaceAll('/', '\\')}`;

test('ports above 9 are listed, in the order of their numbers', async () => {
  const paths = (await craftport(['ports', '--json'])).json.map(({ path }) => path);
  expect(paths.slice(-2)).toEqual(['COM12', 'COM104']);
});

test.each(['COM104', 'com104', '\\\\.\\COM104'])('%s opens that port', async (name) => {
  asPort((await simulate('cross', 'pty')).target, 'COM104');
  const { code, json } = await craftport(['status', name, '--device', 'cross', '--json']);
  expect({ code, json }).toMatchObject({ code: 0, json: { identity: { model: '3116-7786-2150' } } });
});

test('a backup and its visit are stored on paths with a drive, spaces and accents', async () => {
  const { target } = await simulate('cross', 'pty');
  const [folder, home] = [scratchFolder(), join(scratchFolder(), 'Données de Zoë')];
  const run = (...args: string[]) => craftport([...args, '--device', 'cross'], { CRAFTPORT_HOME: onDrive(home) });
  const file = join(folder, 'Château d’eau.json');
  expect(await run('config', 'backup', target, onDrive(file))).toMatchObject({ code: 0 });
  expect(JSON.parse(readFileSync(file, 'utf8')).device).toBe('cross');
  expect(readdirSync(folder)).toEqual(['Château d’eau.json']);
  expect(await run('config', 'diff', target, onDrive(file))).toMatchObject({ code: 0, stdout: 'No differences.\n' });
  expect(readdirSync(join(home, 'visits'))).toHaveLength(2);
});

test('a port that is not there has the cure for Windows', async () => {
  expect(await craftport(['status', 'COM77'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/There is no port COM77\..*Device Manager/),
  });
});

test('a port that goes in mid-transfer ends the command', async () => {
  const { path, far, pull } = await plugAdapter();
  const device = listen(far);
  const receiver = startCraftport(['transfer', 'receive', path, scratchFolder()], { CRAFTPORT_HOME: scratchFolder() });
  onTestFinished(() => receiver.stop('SIGKILL'));
  await soon(() => expect(device()).toContain('**\x18B'));
  await pull();
  expect([await receiver.ended, receiver.stderr]).toEqual([1, expect.stringContaining('COM12 was unplugged')]);
});

test('a busy port', ({ skip }) => skip('Wine lets two programs open one COM port, which Windows refuses'));
