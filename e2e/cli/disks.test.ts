import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeSafely } from '#main/disk';
import { scratchFolder } from '#main/testing/rig';
import { craftport, simulate } from '../support/cli';
import { smallDisk } from '../support/disks';
import { outsideWine, UNDER_WINE } from '../support/wine';

/** Every folder that Craftport might choose by itself. */
const allOn = (path: string) => ({ CRAFTPORT_HOME: join(path, 'data'), CRAFTPORT_DOWNLOADS: path, TMPDIR: path });

test.for([
  ['fill', 'The disk is full'],
  // Wine reports a read-only disk as access denied.
  ['lock', UNDER_WINE ? 'your account may not write there' : 'the disk is read-only'],
] as const)(
  'after a %s, a backup reaches its own target, and no visit is left to be called damaged',
  async ([harm, cause], context) => {
    const disk = smallDisk(context);
    disk[harm]();
    const file = join(scratchFolder(), 'converter.json');
    const { code, stdout, stderr } = await craftport(['config', 'backup', 'sim:cross', file], allOn(disk.path));
    expect(code).toBe(0);
    expect(JSON.parse(readFileSync(file, 'utf8')).device).toBe('cross');
    expect(stdout).toContain(cause);
    expect(stderr).toMatch(new RegExp(`This visit is not being recorded.*${cause}`));
    expect(stdout + stderr).not.toMatch(/ENOENT|EROFS|ENOSPC/);
    expect(await craftport(['visits', '--json'], allOn(disk.path))).toMatchObject({ code: 0, json: [], stderr: '' });
  },
);

test('a restore writes nothing unless the old settings are saved, and names where they are', async (context) => {
  const disk = smallDisk(context);
  disk.fill();
  const { target } = await simulate('axell-repeater?login=no', 'tcp');
  const spare = scratchFolder();
  const file = join(spare, 'quarry.json');
  const run = (args: string[], env = {}) =>
    craftport([...args, '--device', 'axell', '--yes'], { ...allOn(disk.path), ...env });
  await run(['config', 'backup', target, file]);
  await run(['send', target, 'SET LMT 5']);

  const refused = await run(['config', 'restore', target, file]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('could not be backed up anywhere') });

  const { json, stderr } = await run(['config', 'restore', target, file, '--json'], { CRAFTPORT_DOWNLOADS: spare });
  expect(json.changes.flatMap(({ lines }) => lines)).toEqual(['SET LMT 20']);
  expect(outsideWine(json.backup)).toContain(spare);
  expect(stderr).toContain(`The backup is in ${json.backup} instead.`);
  expect(readFileSync(outsideWine(json.backup), 'utf8')).toMatch(/"idleMin": "5"/);
});

test('a file that only partly fits leaves the old one whole', async (context) => {
  const { path } = smallDisk(context);
  await writeSafely(join(path, 'a.json'), 'old');
  await expect(writeSafely(join(path, 'a.json'), 'x'.repeat(400_000))).rejects.toThrow('The disk is full');
  expect([readdirSync(path), readFileSync(join(path, 'a.json'), 'utf8')]).toEqual([['a.json'], 'old']);
});

test('visits that cannot be read are not none, and one that was never stored is not damaged', async () => {
  const [blocked, home] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(blocked, 'visits'), '');
  expect(await craftport(['visits'], { CRAFTPORT_HOME: blocked })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('visits cannot be read'),
  });
  mkdirSync(join(home, 'visits', '2026-03-02_090000_abcdef'), { recursive: true });
  expect((await craftport(['visits'], { CRAFTPORT_HOME: home })).stderr).toContain('was not recorded');
});
