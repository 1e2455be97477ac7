import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { homeWith, RECTIFIER } from '../../testing/device-files';
import { BUILT_IN_TEXTS } from './built-in';
import { DeviceLibrary } from './library';

const check = (text: string) => new DeviceLibrary('').check('psu.yaml', text);
const lineOf = (text: string, part: string) => text.slice(0, text.indexOf(part)).split('\n').length;

test.each([...BUILT_IN_TEXTS])(
  '%s passes its own transcripts, which give the values of every command',
  (name, text) => {
    expect(check(text)).toMatchObject({ name, mistakes: [], untested: [] });
  },
);

describe('a mistake is named with its line', () => {
  test.each([
    ['    risk: read', '    risk: harmless', 'risk: Invalid option'],
    ['    poll: 5', '    pol: 5', 'pol: There is no such key'],
    ['    poll: 5', '\tpoll: 5', 'Tabs'],
    ['"^ERR"', "'^(ERR'", 'errors: It is no pattern. Unterminated group'],
    ['"^ERR"', '"^ERR\\d"', 'single quotes'],
    ['"^ERR"', "'^(\\w+\\s?)+:$'", 'errors: The pattern was stopped'],
    ['      serial: {', '      cereal: {', 'The reply has no such field'],
    ['field: output', 'field: input', 'gives no field "input"'],
    ['field: output', 'field: model', 'A limit needs a number'],
    ['output: 53.4 }', 'output: 53.5 }', 'output: The reply gives 53.4, not 53.5'],
    ['reply: ERR unknown', 'reply: Eh? unknown', "matches none of the shell's errors"],
    ['write: "float {volts}"', 'write: status', 'must be one of the commands, and write'],
    ['{ ask: status', "{ ask: 'float {volts}'", 'with risk: read'],
    ['"PSU> " }', "'PSU> ', pattern: 'RECT>' }", 'must match the whole of "PSU> "'],
    ['name: rectifier', 'name: axell', 'is built in'],
    ['name: rectifier', 'name: ../x', 'Use small letters'],
    ['version: 1', 'version: 2', 'newer Craftport'],
    ['  float {volts}:', '  "float {volts}\\rreboot":', 'one line of plain characters'],
    ['label: Acme rectifier', 'label: !!js/function "() => 1"', 'Unresolved tag'],
  ])('%s as %s', (right, wrong, said) => {
    const text = RECTIFIER.replace(right, () => wrong);
    expect(check(text).mistakes).toContainEqual({ line: lineOf(text, wrong), message: expect.stringContaining(said) });
  });

  test('a command with no stated risk cannot be polled', () => {
    const text = RECTIFIER.replace('    risk: read\n', '');
    const message = expect.stringContaining('Only a command with risk: read');
    expect(check(text).mistakes).toContainEqual({ line: lineOf(text, 'poll: 5'), message });
  });

  test('inside a template', () => {
    const text = BUILT_IN_TEXTS.get('ios').replace('name: ios', 'name: own').replace('-> Record', '-> Nowhere');
    expect(check(text).mistakes).toEqual([{ line: lineOf(text, 'Nowhere'), message: 'No state is called Nowhere.' }]);
  });

  test("an extension cannot make one of its family's commands harmless", () => {
    const text =
      'version: 1\nname: own\nlabel: Own\nextends: 3gpp\ncommands:\n  AT+CFUN=0: { summary: Off, risk: read }';
    expect(check(text).mistakes).toEqual([{ line: 6, message: expect.stringContaining('has this command already') }]);
  });

  test('whatever has been done to the file', () => {
    const lines = RECTIFIER.split('\n');
    const slip = fc.constantFrom('', ':', '{', '*a', '&a ', '"', '- ', '__proto__', 'constructor', '(', '{x}', '0');
    fc.assert(
      fc.property(fc.nat(RECTIFIER.length), fc.nat(12), slip, (at, cut, put) => {
        const { mistakes } = check(RECTIFIER.slice(0, at) + put + RECTIFIER.slice(at + cut));
        for (const { line } of mistakes) expect(line >= 1 && line <= lines.length).toBe(true);
      }),
      { seed: 15, numRuns: 150 },
    );
  });
});

test('broken files cost only themselves', async () => {
  const bomb = [...'abcdefgh'].map(
    (key, at) => `${key}: &${key} [${Array(9).fill(at ? `*${'abcdefgh'[at - 1]}` : 1)}]`,
  );
  const home = homeWith({
    'devices/a.yaml': Buffer.from(`\ufeff${RECTIFIER.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'devices/twin.yml': RECTIFIER,
    'devices/bomb.yaml': bomb.join('\n'),
    'devices/empty.yaml': '',
    'devices/binary.yaml': Buffer.of(0x50, 0x4b, 3, 4, 0, 1),
    'devices/huge.yaml': '#'.repeat(300_000),
    'devices/folder.yaml/inner': '',
    'device-index.json': '{',
  });
  for (const library of [new DeviceLibrary(home), new DeviceLibrary(home)]) {
    const own = (await library.list()).filter(({ origin }) => origin === 'own');
    expect(own.map(({ name, mistakes }) => `${name} ${mistakes.length}`).join()).toBe(
      'rectifier 0,binary 1,bomb 1,empty 1,folder 1,huge 1,twin 1',
    );
    expect(library.named('rectifier').line.baud).toBe(19200);
    expect(() => library.named('empty')).toThrow('empty.yaml, line 1: This is no device file');
  }
});

test('files are added, edited and removed while the program runs', async () => {
  const home = homeWith({});
  const library = new DeviceLibrary(home);
  await expect(library.add('psu.yaml', RECTIFIER.replace('53.4 }', '1 }'))).rejects.toThrow('psu.yaml, line 32');
  expect(() => library.named('rectifier')).toThrow('knows no device');
  expect(await library.add('psu.yaml', RECTIFIER)).toMatchObject({ replaced: false, transcripts: 2 });
  expect(await library.add('psu.yaml', RECTIFIER)).toMatchObject({ replaced: true });
  expect(library.named('rectifier').label).toBe('Acme rectifier');
  writeFileSync(join(home, 'devices/rectifier.yaml'), RECTIFIER.replace('Acme rectifier', 'Edited'));
  expect(library.named('rectifier').label).toBe('Edited');
  await expect(library.remove('uboot')).rejects.toThrow('is built in');
  await library.remove('rectifier');
  expect(readdirSync(join(home, 'devices'))).toEqual([]);
  expect(() => library.named('rectifier')).toThrow('knows no device');
});
