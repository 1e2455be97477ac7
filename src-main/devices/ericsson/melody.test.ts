import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkValue } from '#shared/catalog/values';
import { textMelody } from './catalog';
import { durationMs, formatMelody, parseMelody } from './melody';

const toHex = (text: string) => formatMelody(parseMelody(text, 'text'), 'hex');
const toText = (hex: string) => formatMelody(parseMelody(hex, 'hex'), 'text');

test("the manual's example: af is the top octave's a, for 300 ms", () => {
  expect(toText('af')).toBe('++A');
  expect(durationMs(parseMelody('af', 'hex'))).toBe(300);
});

test("the rows of the manual's table", () => {
  expect(['++#g', '++(b)a', '++a', '++#a', '++(b)b', '++b', 'p'].map(toHex).join(' ')).toBe('2d 2e 2f 30 31 32 33');
  expect(['c', 'c.', 'C', 'C.'].map((note) => durationMs(parseMelody(note, 'text')))).toEqual([150, 225, 300, 450]);
});

test('h is b, the octaves start at 00, 11 and 22, and 34 ends a melody', () => {
  expect(toHex('h b (b)H c +c ++c P.')).toBe('10108f001122f3');
  expect(toText('000334ffff')).toBe('cd');
});

test.each([
  ['text', 'cd#e', 'Note 3 of the melody, at "#e"'],
  ['text', 'c+p', 'Note 2'],
  ['text', '+++c', 'Note 1'],
  ['text', 'c";+CFUN=0', 'Note 2'],
  ['hex', '0035', 'Note 2 of the melody, 35'],
  ['hex', 'af0', 'two hex digits'],
] as const)('%s %s is refused', (notation, melody, words) => {
  expect(() => parseMelody(melody, notation)).toThrow(words);
});

const note = fc.tuple(fc.nat(3), fc.nat(0x33)).map(([length, pitch]) => length * 64 + pitch);

test('any melody survives both notations', () => {
  fc.assert(
    fc.property(fc.array(note, { maxLength: 40 }), (notes) => {
      expect(parseMelody(formatMelody(notes, 'text'), 'text')).toEqual(notes);
      expect(parseMelody(formatMelody(notes, 'hex'), 'hex')).toEqual(notes);
    }),
    { seed: 68 },
  );
});

test('the form takes just the texts that the parser does', () => {
  const piece = fc.constantFrom('+', '#', '(b)', '.', 'c', 'E', 'b', 'h', 'g', 'p', 'P', 'x');
  const parses = (text: string) => {
    try {
      return Boolean(parseMelody(text, 'text'));
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      expect(checkValue(textMelody, pieces.join('')) === undefined).toBe(parses(pieces.join('')));
    }),
    { seed: 68, numRuns: 1000 },
  );
});
