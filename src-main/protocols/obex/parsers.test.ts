import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { problemOf } from '#shared/problem';
import { decodePacket, encodePacket, type Header } from './packets';
import { readComponents } from './versit';

const SEEDED = { seed: 16, numRuns: 300 };
const hex = (text: string): Uint8Array => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));

describe('packets', () => {
  const ids = (min: number): fc.Arbitrary<number> => fc.integer({ min, max: min + 0x3f });
  const header: fc.Arbitrary<Header> = fc.oneof(
    fc.tuple(ids(0), fc.string({ unit: 'grapheme' })),
    fc.tuple(
      ids(0x40),
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    ),
    fc.tuple(ids(0x80), fc.nat(255)),
    fc.tuple(ids(0xc0), fc.nat(2 ** 32 - 1)),
  );

  test('a connect with a count and a length, as IrOBEX 1.2 shows it', () => {
    const { fields, headers } = decodePacket(hex('80 0011 10 00 2000 C0 00000004 C3 0000F483'), 4);
    expect([...(fields ?? [])]).toEqual([0x10, 0, 0x20, 0]);
    expect(headers).toEqual([
      [0xc0, 4],
      [0xc3, 0xf483],
    ]);
  });

  test('any headers come back as they went', () => {
    const property = fc.property(fc.array(header), (headers) => {
      expect(decodePacket(encodePacket({ code: 0x82, headers })).headers).toEqual(headers);
    });
    fc.assert(property, SEEDED);
  });

  test('any bytes are a packet, or are called garbled', () => {
    const property = fc.property(
      fc.uint8Array({ maxLength: 40 }),
      fc.boolean(),
      fc.constantFrom(0, 4),
      (rest, led, fields) => {
        try {
          decodePacket(led ? Uint8Array.of(0xa0, 0, rest.length + 3, ...rest) : rest, fields);
        } catch (error) {
          expect(problemOf(error).kind).toBe('garbled');
        }
      },
    );
    fc.assert(property, SEEDED);
  });
});

describe('vCards', () => {
  const card = (lines: string): string => `BEGIN:VCARD\r\nVERSION:2.1\r\n${lines}\r\nTEL:1\r\nEND:VCARD\r\n`;
  const nameIn = (bytes: Uint8Array): unknown => readComponents(bytes)[0]?.properties[1]?.fields;
  const printable = (bytes: Buffer): string => bytes.toString('hex').toUpperCase().replace(/../g, '=$&');

  test.each([
    ['N:QUOTED-PRINTABLE;CHARSET=ISO-8859-1:Book;Sven;Ola;Mr.', ['Book', 'Sven', 'Ola', 'Mr.']],
    ['N;CHARSET=UTF-8;QUOTED-PRINTABLE:Bj=C3=\r\n=B6rn', ['Björn']],
    ['N;CHARSET=UTF-7:Bj+APY-rn', ['Björn']],
    ['N;CHARSET=UCS-2;ENCODING=BASE64:BBQEMA==\r\n', ['Да']],
    ['N:Bj\xf6rn', ['Björn']],
    ['N:Bj\xc3\xb6rn', ['Björn']],
    ['item1.n:Smith\\; Sons;A\r\n nn', ['Smith; Sons', 'Ann']],
    ['N;CHARSET=X-NONE:\xff', null],
  ])('%j', (line, fields) => expect(nameIn(bytesOf(card(line)))).toEqual(fields));

  test.each(['utf-16le', 'utf-16be'] as const)('a whole file in %s', (set) => {
    expect(nameIn(iconv.encode(card('N:Łucja'), set, { addBOM: true }))).toEqual(['Łucja']);
  });

  test('a name comes back from every encoding and character set, however its lines are broken', () => {
    const letters = {
      'UTF-8': 'aÅŁя日📡',
      'ISO-8859-1': 'aÅöß',
      'ISO-8859-2': 'aŁź',
      'windows-1251': 'aЖя',
      Shift_JIS: 'a日本表',
    } as const;
    const named = fc
      .constantFrom(...(['UTF-8', 'ISO-8859-1', 'ISO-8859-2', 'windows-1251', 'Shift_JIS'] as const))
      .chain((set) =>
        fc.tuple(fc.constant(set), fc.string({ unit: fc.constantFrom(...letters[set]), minLength: 1, maxLength: 60 })),
      );
    const property = fc.property(named, fc.integer({ min: 3, max: 76 }), ([set, name], width) => {
      const bytes = Buffer.from(iconv.encode(name, set));
      const broken = (text: string, by: string): string =>
        text.replace(new RegExp(`.{${width}}(?=.)`, 'gs'), `$&${by}`);
      const values = {
        'QUOTED-PRINTABLE': broken(printable(bytes), '=\r\n'),
        'BASE-64': `${broken(bytes.toString('base64'), '\r\n ')}\r\n`,
        '8BIT': broken(textOf(bytes), '\r\n '),
      };
      for (const [encoding, value] of Object.entries(values)) {
        expect(nameIn(bytesOf(card(`N;ENCODING=${encoding};CHARSET=${set}:${value}`)))).toEqual([name]);
      }
    });
    fc.assert(property, SEEDED);
  });

  test('no rubbish keeps the card after it from being read', () => {
    const pieces = fc.constantFrom(
      'BEGIN:',
      'END:',
      'VCARD',
      'N',
      ':',
      ';',
      '=',
      '\r\n',
      ' ',
      'CHARSET=',
      'constructor',
      'BASE64',
      'QUOTED-PRINTABLE',
      '\\',
    );
    const property = fc.property(
      fc.array(fc.oneof(pieces, fc.uint8Array().map(textOf)), { maxLength: 40 }),
      (rubbish) => {
        const components = readComponents(bytesOf(`x${rubbish.join('')}\r\n\r\n\r\n${card('N:Last')}`));
        expect(components.at(-1)?.properties[1]?.fields).toEqual(['Last']);
      },
    );
    fc.assert(property, SEEDED);
  });
});
