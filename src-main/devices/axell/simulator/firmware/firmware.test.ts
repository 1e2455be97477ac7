import { expect, test } from 'vitest';
import { TestBench } from '../test-bench';
import { stepsIn } from './file-names';

const REBOOT_MS = 60_000;

async function downloaded(name: string, shelf = 'FMW') {
  const bench = new TestBench();
  await bench.set(`ACT ${shelf} DOWNLOAD http://10.20.0.5/${name}`);
  expect(await bench.ask(`GET ${shelf} DOWNLOAD STATUS`, 7000)).toBe(`2 ${name}`);
  expect(await bench.ask(`GET ${shelf} DOWNLOAD STATUS`)).toMatch(new RegExp(`^0 ${name} \\d{6} \\d{6}$`));
  return bench;
}

async function logInAgain(bench: TestBench) {
  expect(await bench.wait(REBOOT_MS)).toMatch(/login: $/);
  await bench.type('axell\raxell\r');
}

async function lastEvents(bench: TestBench) {
  const count = Number(await bench.ask('GET LLN'));
  return `${await bench.ask(`GET LIT ${count - 1}`)}\n${await bench.ask(`GET LIT ${count}`)}`;
}

test.each([
  ['OMU-1.0.1_to_OMU-1.0.2.arf2', ['target 1.0.1 1.0.2']],
  ['BSF424-1.3.0_to_BSF424-1.4.0.arf2', ['target 1.3.0 1.4.0']],
  ['Cmn144-150.arf2', ['common 1.4.4 1.5.0']],
  ['Common-1.3.2to1.3.3.arf2', ['common 1.3.2 1.3.3']],
  ['anything.arf2', ['target 2.1.9 2.1.10']],
])('the name %s says what it upgrades', (name, steps) => {
  const running = { system: '2.1.0', common: '2.5.6', target: 'OMU 2.1.9' };
  expect(stepsIn(name, running).map((step) => Object.values(step).join(' '))).toEqual(steps);
});

test('an upgrade reboots into the new version, and a fallback brings back the settings of that time', async () => {
  const bench = await downloaded('Cmn256-257.arf2');
  expect(await bench.ask('GET FMW LIST ITEM 1')).toBe('Cmn256-257.arf2 RAM');
  expect(await bench.ask('firmware install Cmn256-257.arf2')).toMatch(/^Error: Only the system administrator/);
  await bench.set('SET TAG Before', 'ACT FMW INSTALL Cmn256-257.arf2');
  expect(await bench.ask('GET FMW INSTALL STATUS', 4000)).toMatch(/^3 Cmn256-257.arf2 \d{6} \d{6} Verifying/);
  expect(await bench.ask('GET FMW INSTALL STATUS')).toMatch(/^0 Cmn256-257.arf2/);
  await logInAgain(bench);
  expect(await bench.ask('GET FMW')).toBe('"2.1.0" "2.5.7" "OMU 2.1.0"');
  expect(await lastEvents(bench)).toMatch(/FWU.*Common firmware upgraded to version 2.5.7/);
  expect(await bench.ask('GET FMW LIST ITEM 1')).toBe('- -');
  expect(await bench.ask('GET FMW FALLBACK LIST')).toBe('Common: 2.5.6');

  await bench.set('SET TAG After', 'ACT FMW FALLBACK ACTIVATE');
  await logInAgain(bench);
  expect([await bench.ask('GET FMW'), await bench.ask('GET TAG')]).toEqual(['"2.1.0" "2.5.6" "OMU 2.1.0"', 'Before']);
  expect(await bench.ask('ACT FMW FALLBACK ACTIVATE')).toMatch(/^Error: There is no firmware to fall back to/);
});

test('a file for other versions is refused with FWF and no reboot', async () => {
  const bench = await downloaded('Cmn144-150.arf2');
  await bench.ask('ACT FMW INSTALL Cmn144-150.arf2', REBOOT_MS);
  expect(await bench.ask('GET FMW INSTALL STATUS')).toMatch(/^1 .* Common firmware requirements are not met\.$/);
  expect(await lastEvents(bench)).toContain('FWF');
});

test('running out of space ends in a reboot, and only a saved file outlives it', async () => {
  const bench = await downloaded('Polygons.apf', 'PKG');
  bench.control('upgrade', { mishap: 'space' });
  await bench.set('ACT PKG SAVE Polygons.apf', 'ACT PKG INSTALL Polygons.apf');
  expect(await bench.ask('GET PKG INSTALL STATUS', 4000)).toMatch(/^4 /);
  expect(await bench.ask('GET PKG INSTALL STATUS')).toMatch(/^2 .* Package installation aborted, not enough space\.$/);
  await logInAgain(bench);
  expect(await lastEvents(bench)).toMatch(/PKG APF INSTALL 1 .*Polygons.apf install failure/);
  expect(await bench.ask('GET PKG LIST ITEM 1')).toBe('Polygons.apf Flash');
});

test('a download fails for a bad address, and when it is aborted', async () => {
  const bench = new TestBench();
  await bench.set('ACT FMW DOWNLOAD server/a.arf2');
  expect(await bench.ask('GET FMW DOWNLOAD STATUS')).toMatch(/^1 a.arf2 \d{6} \d{6} "Illegal URL for file."$/);
  await bench.set('ACT FMW DOWNLOAD me:secret@ftp://10.20.0.5/a.arf2', 'ACT FMW DOWNLOAD ABORT');
  expect(await bench.ask('GET FMW DOWNLOAD STATUS')).toMatch(/^1 a.arf2 .*aborted/);
});

test('a deployment counts its blocks, and fails on a cut fibre', async () => {
  const bench = await downloaded('Cmn256-257.arf2');
  bench.control('fibre', { state: 'cut', node: '2' });
  await bench.set('ACT PKG DEPLOY Cmn256-257.arf2 1', 'ACT PKG DEPLOY Cmn256-257.arf2 2');
  await bench.wait(1000);
  expect(await bench.ask('GET PKG DEPLOY STATUS 1', 60_000)).toMatch(/^2 Cmn256-257.arf2 20 440 0 \d{6} \d{6} - -$/);
  expect(await bench.ask('GET PKG DEPLOY STATUS 1')).toMatch(/^0 Cmn256-257.arf2 440 440 /);
  expect(await bench.ask('GET PKG DEPLOY STATUS 2')).toMatch(/^1 Cmn256-257.arf2 0 440 3 .*No reply from node/);
  expect(await bench.ask('@1 GET PKG LIST ITEM 1')).toBe('Cmn256-257.arf2 RAM');
  expect(await bench.ask('GET PKG DEPLOY LIST')).toMatch(/^\w{4} \w{4}$/);
});
