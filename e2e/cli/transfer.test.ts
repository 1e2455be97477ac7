import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { start } from '../peers/programs';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';
import { pacedLine } from '../support/paced-line';

const withLrzsz = testWith('rz', 'socat', 'pty');
const BYTES = randomBytes(20_000);
const FAST = { baud: 921_600 };

function fileOf(name: string, bytes: Uint8Array | string = BYTES, folder = scratchFolder()): string {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const same = (path: string) => Buffer.compare(readFileSync(path), BYTES) === 0;

describe('transfer', () => {
  withLrzsz('send gets a file to a waiting rz', async () => {
    const folder = scratchFolder();
    const line = await pacedLine(() => start('rz', ['-b'], folder), FAST);
    const { code, json } = await craftport(['transfer', 'send', line.path, fileOf('a.bin'), '--json']);
    expect([code, json]).toEqual([0, [{ name: 'a.bin', bytes: 20_000, skipped: false, resumedAt: 0, resends: 0 }]]);
    expect([await line.ended, same(join(folder, 'a.bin'))]).toEqual([0, true]);
  });

  withLrzsz('a file that rz skips is a failure, unless it is to be replaced', async () => {
    const folder = scratchFolder();
    const old = fileOf('a.bin', 'old', folder);
    const send = async (...flags: string[]) => {
      const { path } = await pacedLine(() => start('rz', ['-b'], folder), FAST);
      return craftport(['transfer', 'send', path, fileOf('a.bin'), ...flags]);
    };
    expect(await send()).toMatchObject({ code: 1, stderr: expect.stringContaining('The receiver skipped a.bin') });
    expect([(await send('--replace')).code, same(old)]).toEqual([0, true]);
  });

  withLrzsz('receive takes a file from sz, beside one of the same name', async () => {
    const folder = scratchFolder();
    fileOf('a.bin', 'mine', folder);
    const line = await pacedLine(() => start('sz', ['-b', fileOf('a.bin')]), FAST);
    const { code, stdout } = await craftport(['transfer', 'receive', line.path, folder]);
    expect([code, stdout]).toEqual([0, 'Received a (2).bin (20.0 kB, 0 resends).\n']);
    expect([readFileSync(join(folder, 'a.bin'), 'utf8'), same(join(folder, 'a (2).bin'))]).toEqual(['mine', true]);
  });

  test.each([
    [() => ['transfer', 'send', 'sim:axell', join(scratchFolder(), 'gone.bin')], /There is no file/],
    [() => ['transfer', 'receive', 'sim:axell', join(scratchFolder(), 'gone')], /There is no folder/],
    [() => ['firmware', 'upload', 'sim:axell', fileOf('a.arf2', '')], /is empty/],
    [() => ['firmware', 'install', 'sim:axell', scratchFolder()], /is a folder/],
  ])('bad input exits with 2: %#', async (args, words) => {
    expect(await craftport(args())).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(words) });
  });
});

describe('firmware', () => {
  withLrzsz('upload works with a shell that runs the real rz, and says that it could not read the list', async () => {
    const folder = scratchFolder();
    const shell = String.raw`
      while printf 'AXELL WIRELESS> '; IFS= read -r -d $'\r' line; do
        printf '%s\r\n' "$line"
        case "$line" in
          'firmware upload') rz -bq ;;
          *[A-Z]*) printf 'Error: Unknown command.\r\n' ;;
        esac
      done`;
    const line = await pacedLine(() => start('bash', ['-c', shell], folder), FAST);
    const { code, json } = await craftport([
      'firmware',
      'upload',
      line.path,
      fileOf('a.arf2'),
      '--device=axell',
      '--json',
    ]);
    expect([code, json]).toEqual([
      0,
      { file: 'a.arf2', bytes: 20_000, resends: 0, listed: false, outcome: 'unverified' },
    ]);
    expect([readdirSync(folder), same(join(folder, 'a.arf2'))]).toEqual([['a.arf2'], true]);
  });

  test('install asks for --yes before it uploads anything', async () => {
    const { code, stderr } = await craftport(['firmware', 'install', 'sim:axell-repeater', fileOf('Cmn256-257.arf2')]);
    expect([code === 0, stderr]).toEqual([false, expect.stringMatching(/restarts.*--yes/s)]);
    expect(stderr).not.toContain('Upload');
  });

  test('install gives the controller’s reason for a rejected file', async () => {
    const { target } = await simulate('axell-repeater', 'tcp');
    const { code, stderr } = await craftport(
      ['firmware', 'install', target, fileOf('Cmn144-150.arf2'), '--device=axell', '--user=axell', '--yes'],
      { CRAFTPORT_PASSWORD: 'axell', CRAFTPORT_ADMIN_PASSWORD: 'sysadmin' },
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('Common firmware requirements are not met.')]);
  });

  test('a device that Craftport cannot upgrade is told apart', async () => {
    const { code, stderr } = await craftport(['firmware', 'upload', 'sim:cross', fileOf('a.arf2')]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('cannot upgrade this kind of device')]);
  });
});
