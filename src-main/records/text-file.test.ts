import { tmpdir } from 'node:os';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText, readTextFile } from './text-file';

const TEXT = 'SET TAG “Öresund” – 5 €\nGET TAG\n';

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16le', false],
  ['utf-16be', true],
  ['utf-16be', false],
  ['utf-32le', true],
  ['windows-1252', false],
])('%s, with a mark: %s', (encoding, addBOM) => {
  for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
    expect(decodeText(iconv.encode(TEXT.replaceAll('\n', end), encoding, { addBOM }), 'a.txt')).toBe(TEXT);
  }
});

test('a log keeps its line ends and its noise, and stays UTF-8', () => {
  const log = Buffer.concat([Buffer.of(0, 0xfe), Buffer.from('Öresund 5 °C\r\n10%\r20%')]);
  expect(decodeText(log, 'a.log', { verbatim: true })).toBe('\0\ufffdÖresund 5 °C\r\n10%\r20%');
});

test('the end mark of DOS is dropped', () => expect(decodeText(Buffer.from('AT\r\n\x1a'), 'a.txt')).toBe('AT\n'));

test('what is not text, too large or not there is refused by name', async () => {
  expect(() => decodeText(Buffer.from('PK\x03\x04\x14\0\0\0abc'), 'plan.xlsx')).toThrow(
    'plan.xlsx is not a plain text',
  );
  await expect(readTextFile(process.execPath, { name: 'big', maxBytes: 2048 })).rejects.toThrow('limit of 2 kB');
  await expect(readTextFile('nowhere.txt')).rejects.toThrow('There is no file nowhere.txt');
  await expect(readTextFile(tmpdir())).rejects.toThrow('is a folder');
});
