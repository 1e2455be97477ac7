import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from './bytes';
import { decoderFor, encode } from './encodings';
import { EscapeReader, isText } from './escapes';
import { macroBytes } from './macros';
import { mapKeys, parseHex, terminalSettingsOf } from './terminal';

const usual = terminalSettingsOf({ target: 'COM3' });

test("Enter and Backspace send the profile's codes", () => {
  expect(mapKeys('a\x7f\r', usual)).toBe('a\b\r');
  expect(mapKeys('a\x7f\b\r', { ...usual, enter: 'crlf', backspace: 'del' })).toBe('a\x7f\b\r\n');
});

test('hex is read as people write it, and anything doubtful is refused', () => {
  for (const text of ['41 54 0D', '41540d', '0x41, 0x54, 0xD', '\\x41\\x54\\x0d', '41:54:0d']) {
    expect(parseHex(text)).toEqual(Uint8Array.of(0x41, 0x54, 0x0d));
  }
  for (const text of ['', '415', 'AT', '41 5G']) expect(parseHex(text)).toBeNull();
});

test('the one-byte encodings give every byte back, and refuse what they lack', () => {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  for (const encoding of ['latin1', 'cp437'] as const) {
    expect(encode(decoderFor(encoding)(all), encoding)).toEqual(all);
    expect(() => encode('5 €', encoding)).toThrow('has no "€"');
  }
  expect(decoderFor('cp437')(Uint8Array.of(0xc9, 0xcd, 0xf8))).toBe('╔═°');
});

test("a macro's bytes are its own, and its text the profile's", () => {
  const macro = { name: 'Mixed', text: '\\x1b\\xffé\n\\\\x41\\q', enter: true };
  expect(textOf(macroBytes(macro, { ...usual, enter: 'crlf' }))).toBe('\x1b\xff\xc3\xa9\r\n\\x41\\q\r\n');
  expect(textOf(macroBytes({ ...macro, text: 'AT\n' }, usual))).toBe('AT\r');
  expect(textOf(macroBytes({ ...macro, text: 'AT+CPIN=', enter: false }, usual))).toBe('AT+CPIN=');
});

test('the text between escape sequences is the same wherever a chunk ends', () => {
  const piece = fc.constantFrom('\x1b', '[', ']', 'P', '\\', '52;', '1', 'm', '\x07', '\n', 'a', '(', 'é');
  const textIn = (chunks: string[]): string => {
    const reader = new EscapeReader();
    return chunks.flatMap((chunk) => reader.read(chunk).filter(isText)).join('');
  };
  expect(textIn(['a\x1b[3', '1mb\x1b]0;title\x1b', '\\c'])).toBe('abc');
  const property = fc.property(
    fc.array(piece, { maxLength: 30 }),
    (pieces) => textIn(pieces) === textIn([pieces.join('')]),
  );
  fc.assert(property, { seed: 8, numRuns: 1000 });
});
