import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { desktopApi } from '#shared/api/desktop';
import { systemClock } from '../../../links/system-clock';
import { scratchFolder } from '../../../testing/rig';
import { createConsole } from '../../console';

function inBrowser() {
  const downloads = join(scratchFolder(), 'Téléchargements');
  vi.stubEnv('CRAFTPORT_DOWNLOADS', downloads);
  onTestFinished(() => void vi.unstubAllEnvs());
  const console = createConsole({
    clock: systemClock,
    about: { version: '0', host: 'browser', home: scratchFolder() },
  });
  onTestFinished(() => console.close());
  return { ...console, downloads };
}

test('a save stays in the Downloads folder whatever its name, and replaces nothing', async () => {
  const { api, downloads } = inBrowser();
  const save = (name, byte) => api(desktopApi.save, { name, content: Uint8Array.of(byte) });
  const first = await save('a.csv', 65);
  await save('a.csv', 66);
  await save('../NUL', 67);
  await save('com1.txt', 68);
  await api(desktopApi.save, { name: 'copy.csv', content: first });
  const files = readdirSync(downloads).map((name) => [name, readFileSync(join(downloads, name), 'utf8')]);
  const expected = { 'a.csv': 'A', 'a (2).csv': 'B', '.._NUL': 'C', '_com1.txt': 'D', 'copy.csv': 'A' };
  expect(Object.fromEntries(files)).toEqual(expected);

  rmSync(first.path);
  await expect(api(desktopApi.showInFolder, { file: first })).rejects.toThrow('is no longer there');
});

test('what a device has sent outlasts the program, and an unused folder does not', async () => {
  const { files, close, downloads } = inBrowser();
  const path = join(files.keptFolder('2026-03-02 OMU-M'), 'down.bin');
  files.keptFolder('2026-03-02 OMU-M');
  writeFileSync(path, 'data');
  expect(files.offer(path).path).toBe(path);
  await close();
  expect(readdirSync(join(downloads, 'Craftport'))).toEqual(['2026-03-02 OMU-M']);
  expect(readFileSync(path, 'utf8')).toBe('data');
});

test('where Downloads cannot take it, a received file is not called kept', () => {
  const { files, downloads } = inBrowser();
  mkdirSync(downloads);
  writeFileSync(join(downloads, 'Craftport'), '');
  const path = join(files.keptFolder('OMU-M'), 'down.bin');
  writeFileSync(path, 'data');
  expect(files.offer(path).path).toBeUndefined();
});
