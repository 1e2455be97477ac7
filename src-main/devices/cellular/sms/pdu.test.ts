import fc from 'fast-check';
import { Deliver, parse, Submit } from 'node-pdu';
import { expect, test } from 'vitest';
import { planSms } from '#shared/sms';
import { groupParts, messageOf } from './assemble';
import { readPdu } from './pdu';
import { submissionsOf } from './submit';

const textFrom = (characters: string) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength: 400, size: 'max' });
const texts = fc.oneof(textFrom('ab @£\nΩ{€'), textFrom('aЖ日😀€'));

test('what is written reads back whole, in any order of parts, and no part is too long', () => {
  const property = fc.property(texts, fc.stringMatching(/^\+?[0-9*#]{1,20}$/), (text, to) => {
    const submissions = submissionsOf(to, planSms(text), 300).reverse();
    const kept = submissions.map(({ hex, length }, index) => ({
      index,
      status: 3,
      ...(readPdu(hex, length) ?? expect.unreachable()),
    }));
    expect(groupParts(kept).map(messageOf)).toMatchObject([{ party: to, text }]);
    for (const { length } of submissions) expect(length).toBeLessThanOrEqual(140 + 7 + Math.ceil(to.length / 2));
    for (const part of kept) expect(part.text).not.toMatch(/\p{Surrogate}/u);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test('node-pdu reads what we write, and we read what it writes', () => {
  const property = fc.property(fc.oneof(textFrom('ab @£Ω'), textFrom('aЖ日')), (text) => {
    const theirs = submissionsOf('+447700900123', planSms(text), 9).map(({ hex }) => parse(hex) as Submit);
    expect(theirs.map(({ data }) => data.getText()).join('')).toBe(text);
    expect(theirs[0]?.address.phone).toBe('447700900123');
    for (const written of [new Submit('+447700900123', text), new Deliver('+447700900123', text)]) {
      expect(
        written
          .getPartStrings()
          .map((hex) => readPdu(hex)?.text)
          .join(''),
      ).toBe(text);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});

test.each([
  ['a'.repeat(160), 'gsm', 1, 0],
  ['a'.repeat(161), 'gsm', 2, 145],
  ['€'.repeat(80), 'gsm', 1, 0],
  [`${'a'.repeat(152)}€${'a'.repeat(152)}`, 'gsm', 3, 152],
  ['`'.repeat(70), 'ucs2', 1, 0],
])('plans case %#', (text, alphabet, count, room) => {
  expect(planSms(text)).toMatchObject({ alphabet, parts: { length: count }, room });
});

test.each([
  [
    'a zone west of Greenwich',
    '00040491214300006230209051008A02E834',
    { from: '+1234', time: '2026-03-02T09:15:00-07:00', text: 'hi' },
  ],
  ['no message centre at all', '240491214300006230209051000002E834', { from: '+1234', text: 'hi' }],
  ['a validity period', '001100048121430008AA020041', { to: '1234', text: 'A' }],
  ['UCS2 in a voicemail notice', '00040491214300E062302090510000020416', { text: 'Ж' }],
  ['a part numbered 0', '004404912143000862302090510000080500030102000416', { text: 'Ж' }],
  [
    'a delivery report',
    '00060704912143623020905100006230209061000000',
    { to: '+1234', time: '2026-03-02T09:16:00+00:00', delivery: 'Delivered' },
  ],
])('reads a PDU with %s', (_, hex, expected) => {
  const sms = readPdu(hex);
  expect(sms).toMatchObject(expected);
  expect(sms?.part).toBeUndefined();
});

test('any bytes give a message or null', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => {
    expect(() => readPdu(`00${Buffer.from(bytes).toString('hex')}`)).not.toThrow();
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test('a missing part is marked, and a reference used again starts another message', () => {
  const part = (index: number, place: number, text: string) => ({
    index: place,
    status: 1,
    from: '1',
    text,
    part: { ref: 5, index, total: 3 },
  });
  expect(groupParts([part(1, 1, 'A'), part(3, 2, 'C'), part(1, 3, 'X')]).map(messageOf)).toMatchObject([
    { id: '3', text: 'X […] ', parts: { found: 1, total: 3 } },
    { id: '1+2', text: 'A […] C' },
  ]);
});
