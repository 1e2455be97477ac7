// electron-builder packs the app around a stand-in for Electron's binary, which is never downloaded.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { tool } from '../../build/steps.mjs';
import { ROOT } from '../support/processes';

/** The mark that the fuses follow in a real binary, then their version, their count, and each one switched on. */
const FUSE_WIRE = `dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09${'1'.repeat(9)}`;

test.runIf(process.platform === 'linux')('the packed app holds all that it needs', { timeout: 300_000 }, async () => {
  const folder = scratchFolder();
  const [standIn, output, app] = ['electron', 'dist', 'app'].map((name) => join(folder, name));
  mkdirSync(join(standIn, 'resources'), { recursive: true });
  writeFileSync(join(standIn, 'electron'), FUSE_WIRE, { mode: 0o755 });
  const settings = [
    '--config',
    'build/electron-builder.yml',
    `-c.electronDist=${standIn}`,
    `-c.directories.output=${output}`,
  ];
  const [node, ...args] = tool('electron-builder', '--linux', 'dir', '--publish', 'never', ...settings);
  execFileSync(node, args, { cwd: ROOT });

  const packed = join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const fuses = await getCurrentFuseWire(join(packed, 'craftport-console'));
  const { RunAsNode, EnableNodeCliInspectArguments, GrantFileProtocolExtraPrivileges, OnlyLoadAppFromAsar } =
    FuseV1Options;
  const switches = [RunAsNode, EnableNodeCliInspectArguments, GrantFileProtocolExtraPrivileges, OnlyLoadAppFromAsar];
  expect(String.fromCharCode(...switches.map((fuse) => fuses[fuse]))).toBe('1001');

  const prebuilds = 'resources/app.asar.unpacked/node_modules/@serialport/bindings-cpp/prebuilds';
  for (const system of ['linux-x64', 'win32-x64', 'darwin-x64+arm64'])
    expect(existsSync(join(packed, prebuilds, system))).toBe(true);

  extractAll(join(packed, 'resources/app.asar'), app);
  const { main, dependencies } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
  const page = readFileSync(join(app, 'out/renderer/index.html'), 'utf8');
  const assets = [...page.matchAll(/(?:src|href)="\.\/([^"]+)"/g)].map(([, path]) => `out/renderer/${path}`);
  expect(assets.length).toBeGreaterThan(0);
  expect([main, 'out/preload/preload.cjs', ...assets].filter((path) => !existsSync(join(app, path)))).toEqual([]);
  expect(existsSync(join(app, 'node_modules/electron'))).toBe(false);

  // Away from the project, only what was packed can be found.
  const bundle = readdirSync(join(app, 'out/main')).map((name) => readFileSync(join(app, 'out/main', name), 'utf8'));
  // A package that is imported by a subpath is part of the bundle.
  const wanted = Object.keys(dependencies).filter((name) => bundle.some((code) => code.includes(`"${name}"`)));
  expect(wanted).toEqual(expect.arrayContaining(['serialport', 'ssh2', 'zod']));
  execFileSync(node, ['--input-type=module', '-e', wanted.map((name) => `await import('${name}');`).join('')], {
    cwd: app,
    env: {},
  });

  // The launcher, through a link, with Node in Electron's place and the archive as a folder.
  const [archive, command] = [join(packed, 'resources/app.asar'), join(folder, 'the craftport')];
  renameSync(archive, `${archive}.packed`);
  renameSync(app, archive);
  writeFileSync(join(packed, 'craftport-console'), `#!/bin/sh\n[ "$ELECTRON_RUN_AS_NODE" ] && exec "${node}" "$@"\n`);
  symlinkSync(join(packed, 'resources/bin/craftport'), command);
  const env = { PATH: process.env.PATH, CRAFTPORT_HOME: join(folder, 'home') };
  const status = execFileSync(command, ['status', 'sim:axell', '--json'], { cwd: folder, encoding: 'utf8', env });
  expect(JSON.parse(status).identity.model).toBe('OMU-M');
});
