import { mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { exclusively, writeSafely } from './disk';
import { scratchFolder } from './testing/rig';

vi.mock('node:fs/promises', { spy: true });

test('on Windows, a file that a virus scanner holds for a moment is still replaced', async () => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  const held = Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
  vi.mocked(rename).mockRejectedValueOnce(held).mockRejectedValueOnce(held);
  const folder = scratchFolder();
  await writeSafely(join(folder, 'a.json'), 'new');
  expect([readdirSync(folder), readFileSync(join(folder, 'a.json'), 'utf8')]).toEqual([['a.json'], 'new']);
});

test.skipIf(process.platform === 'win32')('a link is written through, and stays a link', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'shared.json'), 'old');
  symlinkSync(join(folder, 'shared.json'), join(folder, 'mine.json'));
  await writeSafely(join(folder, 'mine.json'), 'new');
  expect(readFileSync(join(folder, 'shared.json'), 'utf8')).toBe('new');
});

test('what is in the way is named in plain words', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'backups'), '');
  mkdirSync(join(folder, 'a.json'));
  await expect(writeSafely(join(folder, 'backups', 'a.json'), '')).rejects.toThrow('a file stands where its folder');
  await expect(writeSafely(join(folder, 'a.json'), '')).rejects.toThrow('it is a folder');
});

test('copies that change one file at once take turns', async () => {
  const path = join(scratchFolder(), 'count');
  writeFileSync(path, '0');
  vi.resetModules();
  const copies = [exclusively, (await import('./disk')).exclusively];
  const add = () => writeSafely(path, String(Number(readFileSync(path, 'utf8')) + 1));
  await Promise.all(copies.flatMap((inTurn) => Array.from({ length: 10 }, () => inTurn(path, add))));
  expect(readFileSync(path, 'utf8')).toBe('20');
});

test('the lock of a copy that died is taken over', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.json.lock'), '');
  utimesSync(join(folder, 'a.json.lock'), 1, 1);
  await exclusively(join(folder, 'a.json'), () => writeSafely(join(folder, 'a.json'), ''));
  expect(readdirSync(folder)).toEqual(['a.json']);
});
