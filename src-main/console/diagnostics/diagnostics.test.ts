import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { desktopApi } from '#shared/api/desktop';
import { RotatingLog } from '../../records/rotating-log';
import { rig, scratchFolder } from '../../testing/rig';

test('the log and the diagnostics tell what happened, and hold no secret', async () => {
  const home = scratchFolder();
  const site = await rig('axell-repeater', { home, loggedIn: false });
  const login = { ...site.on, user: 'axell', password: 'Zq7horse' };
  await expect(site.call(connectionApi.logIn, login)).rejects.toThrow('refused');
  await site.call(connectionApi.send, { ...site.on, line: 'SET GRP ASC "Zq7horse"\r' }).catch(() => {});
  site.console.log.failed('Craftport', new TypeError('Cannot read "Zq7horse"\n    at Zq7horse:1:2'));

  const text = await site.console.api(desktopApi.diagnostics, {});
  expect(text).toContain(readFileSync(join(home, 'diagnostics', 'craftport.log'), 'utf8'));
  expect(text).toMatch(
    /Connection \S+ open: tcp.*connection\.logIn failed: .*TypeError\n +at .*diagnostics\.test\.ts/s,
  );
  expect(text).not.toContain('Zq7horse');
});

test('the log never takes more than two files of half a megabyte', () => {
  const folder = scratchFolder();
  const log = new RotatingLog(join(folder, 'a.log'));
  for (let line = 1; line <= 200; line++) log.add(`${line} ${'x'.repeat(10_000)}`);
  expect(readdirSync(folder)).toEqual(['a.log', 'a.log.1']);
  expect(statSync(join(folder, 'a.log.1')).size).toBeLessThan(540_000);
  expect(log.text()).toMatch(/^# Craftport log, format 1\n1\d\d x.*\n200 x+\n$/s);
});

test('what the disk refuses is still in the diagnostics', () => {
  const blocked = join(scratchFolder(), 'file');
  writeFileSync(blocked, '');
  const log = new RotatingLog(join(blocked, 'a.log'));
  log.add('Started');
  expect(log.text()).toBe('Started\n');
});
