import fc from 'fast-check';
import { expect, test } from 'vitest';
import { notificationDecoder } from './decode';

const decode = await notificationDecoder();

const element = (tag: number, ...contents: (Buffer | string)[]): Buffer => {
  const content = Buffer.concat(contents.map((each) => (typeof each === 'string' ? Buffer.from(each, 'hex') : each)));
  return Buffer.concat([Buffer.of(tag, 0x82, content.length >> 8, content.length & 0xff), content]);
};
const pair = (oid: string, value: Buffer | string): Buffer => element(0x30, element(0x06, oid), value);
const message = (version: string, pdu: Buffer): Buffer => element(0x30, `0201${version}`, '04037a7137', pdu);
const EXAMPLE = '2b0601040181fd59';
const HEAD = [pair('2b06010201010300', '430164'), pair('2b060106030101040100', element(0x06, `${EXAMPLE}0001`))];
const v2 = (tag: number, ...values: Buffer[]): Buffer =>
  message('01', element(tag, '020107020100020100', element(0x30, ...HEAD, ...values)));
const v1 = (generic: string): Buffer =>
  message(
    '00',
    element(0xa4, element(0x06, EXAMPLE), `40040a000001 0201${generic} 020111 430164`.replaceAll(' ', ''), '3000'),
  );

test.each([
  ['00', '1.3.6.1.6.3.1.1.5.1'],
  ['02', '1.3.6.1.6.3.1.1.5.3'],
  ['06', '1.3.6.1.4.1.32473.0.17'],
  ['07', undefined],
])('the generic v1 trap %s is %s, by RFC 3584', (generic, oid) => expect(decode(v1(generic))?.trap.oid).toBe(oid));

test.each([
  ['0201ff', -1],
  ['410500ffffffff', 4294967295],
  ['460900ffffffffffffffff', '18446744073709551615'],
  ['4601 05', 5],
  ['0403 41c3a5', 'Aå'],
  ['0403 414200', 'AB'],
  ['0403 001b5b', '00 1b 5b'],
  ['4004 c0000201', '192.0.2.1'],
  ['0603 883703', '2.999.3'],
  ['0500', null],
])('the value %s is %j', (hex, value) => {
  const packet = v2(0xa7, pair(`${EXAMPLE}01`, hex.replace(' ', '')));
  expect(decode(packet)?.trap.values).toEqual([{ oid: '1.3.6.1.4.1.32473.1', value }]);
});

test('only an inform is answered, with its own id and values', () => {
  const value = pair(`${EXAMPLE}01`, '460105');
  expect(decode(v2(0xa6, value))).toMatchObject({ community: 'zq7', acknowledgement: v2(0xa2, value) });
  expect(decode(v2(0xa7, value))?.acknowledgement).toBeUndefined();
});

test('a request, a v3 message and a trap that names nothing are no notifications', () => {
  const nameless = message('01', element(0xa7, '020107020100020100', '3000'));
  for (const packet of [v2(0xa0), v2(0xa2), message('03', element(0xa7)), nameless, Buffer.alloc(0)])
    expect(decode(packet)).toBeUndefined();
});

const texts = fc.array(fc.stringMatching(/^[ -~]*$/), { maxLength: 5 });
const packetOf = (values: string[]): Buffer =>
  v2(0xa6, ...values.map((text) => pair(`${EXAMPLE}01`, element(0x04, Buffer.from(text)))));

test('a whole packet gives all its values, and one that is cut short gives nothing', () => {
  const property = fc.property(texts, fc.nat(), (values, cut) => {
    const packet = packetOf(values);
    expect(decode(packet)?.trap.values.map(({ value }) => value)).toEqual(values);
    expect(decode(packet.subarray(0, cut % packet.length))).toBeUndefined();
  });
  fc.assert(property, { seed: 16 });
});

test('damage never throws, and never spoils the next packet', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.oneof(texts.map(packetOf), fc.constant(v1('06'))), damage, (whole, changes) => {
    const packet = Buffer.from(whole);
    for (const [at, byte] of changes) packet[at % packet.length] = byte;
    expect(decode(packet)?.trap.oid ?? '1.3').toMatch(/^\d+(\.-?\d+)+$/);
    expect(decode(v1('00'))?.trap.oid).toBe('1.3.6.1.6.3.1.1.5.1');
  });
  fc.assert(property, { seed: 16, numRuns: 3000 });
});
