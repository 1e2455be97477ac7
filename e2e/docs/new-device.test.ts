// Follows docs/adding-a-device.md in a copy of the project.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { tool } from '../../build/steps.mjs';
import { ROOT } from '../support/processes';

test("the guide's three files make a device that is detected, decoded, shown, checked and backed up", () => {
  const copy = scratchFolder();
  for (const name of [
    'shared',
    'src-main',
    'src-renderer',
    'package.json',
    'electron.vite.config.ts',
    'tsconfig.base.json',
  ]) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(copy, 'node_modules'), 'junction');
  const files = [
    ...readFileSync(join(ROOT, 'docs/adding-a-device.md'), 'utf8').matchAll(/```ts\n\/\/ (\S+)\n([^`]+)/g),
  ];
  expect(files).toHaveLength(3);
  for (const [, path, source] of files) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), source);
  }

  const options = { cwd: copy, encoding: 'utf8', env: { ...process.env, CRAFTPORT_HOME: copy } };
  const run = ([program, ...args]) => {
    const { status, stdout, stderr } = spawnSync(program, args, options);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  const craftport = (...args) => run([process.execPath, 'out/main/craftport.js', ...args]);
  run(tool('typescript', '-p', 'src-main'));
  run(tool('electron-vite', 'build'));

  expect(JSON.parse(craftport('detect', 'sim:example', '--json')).device).toBe('example');
  expect(JSON.parse(craftport('send', 'sim:example', 'AT+XFAN?', '--json')).data).toEqual({ speedPercent: 40 });
  expect(craftport('status', 'sim:example')).toMatch(/Fan speed +40 ?%/);
  expect(JSON.parse(craftport('check', 'sim:example', '--json'))).toEqual([]);
  craftport('config', 'backup', 'sim:example', 'backup.json');
  expect(readFileSync(join(copy, 'backup.json'), 'utf8')).toContain('speedPercent');
});
