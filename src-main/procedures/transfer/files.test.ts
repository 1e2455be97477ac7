import { appendFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { bytesOf } from '#shared/bytes';
import { openIncoming, safeName } from './incoming-file';
import { openOutgoing } from './outgoing-file';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'craftport-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

function receive(name: string, text: string, { replace = false, complete = true } = {}) {
  const file = openIncoming(folder, { name, size: null, modifiedAt: null }, { replace, placed() {} });
  file.begin(file.partial?.bytes ?? 0);
  file.append(bytesOf(text));
  file.end(complete);
}

const contents = () =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

test.each([
  ['../../notes.txt', 'notes.txt'],
  ['/var/log/messages', 'messages'],
  ['C:\\logs\\a.log', 'a.log'],
  ['C:a.log', 'C_a.log'],
  ['..', 'received'],
  ['', 'received'],
  ['.profile', 'profile'],
  ['nul.txt', '_nul.txt'],
  ['a\r\nb. ', 'a__b'],
  ['Händel ü.bin', 'Händel ü.bin'],
])('the offered name %j becomes %j', (offered, name) => expect(safeName(offered)).toBe(name));

test('no offered name leaves the folder', () => {
  const names = fc.string({ unit: fc.constantFrom('.', '..', '/', '\\', ' ', ':', '\0', 'a', '𝄞'.repeat(30)) });
  fc.assert(
    fc.property(names, (offered) => {
      expect(safeName(offered)).toMatch(/^[^./\\:\0][^/\\:\0]*$/);
      expect(Buffer.byteLength(safeName(offered))).toBeLessThanOrEqual(200);
    }),
    { seed: 1 },
  );
});

test('a file that is there is replaced only when asked, and only by a complete one', () => {
  receive('log.txt', 'first');
  receive('log.txt', 'second');
  receive('log.txt', 'thi', { replace: true, complete: false });
  expect(contents()).toEqual({ 'log.txt': 'first', 'log (2).txt': 'second', 'log.txt.craftport-part': 'thi' });
  receive('log.txt', 'rd', { replace: true });
  expect(contents()).toEqual({ 'log.txt': 'third', 'log (2).txt': 'second' });
});

test('a missing, empty or oversized file and a folder are bad input', () => {
  const path = join(folder, 'a.arf2');
  const refusal = (message: RegExp) =>
    expect.objectContaining({
      problem: expect.objectContaining({ kind: 'bad-input', message: expect.stringMatching(message) }),
    });
  expect(() => openOutgoing(path)).toThrow(refusal(/There is no file/));
  expect(() => openOutgoing(folder)).toThrow(refusal(/is not a file|cannot be read/));
  writeFileSync(path, '');
  expect(() => openOutgoing(path)).toThrow(refusal(/a.arf2 is empty/));
  truncateSync(path, 3000);
  expect(() => openOutgoing(path, { maxBytes: 2000 })).toThrow(refusal(/the limit is 2/));
});

test('a file that changes while it is sent stops the transfer', () => {
  const path = join(folder, 'a.bin');
  appendFileSync(path, 'abcdef');
  const file = openOutgoing(path);
  expect(file.read(2, 2)).toEqual(bytesOf('cd'));
  truncateSync(path, 3);
  expect(() => file.read(2, 2)).toThrow('a.bin changed');
  file.close();
});
