import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compose, matchLine, rangeRefusal, readLineOf } from './lines';
import { MASK, redactExchange, redactLine, touchesSecret } from './secrets';
import { choice, decimal, fromWire, integer, ipv4, netmask, param, text, toWire } from './values';

const form = (head, params, more = {}) => ({
  verb: 'set',
  head,
  separator: ',',
  params,
  reply: [],
  risk: 'write',
  ...more,
});
const gain = param('gainDb', 'Gain', decimal({ min: 0, max: 30, step: 0.5, scale: 10, digits: 3, unit: 'dB' }));
const apn = form('AT+APN=', [
  param('cid', 'Context', integer({ min: 1, max: 8 })),
  param('type', 'Type', choice({ 0: 'IPv4', 1: 'IPv6' }), { optional: true }),
  param('name', 'Name', text(), { quoted: true, optional: true }),
]);
const pin = form('AT+PIN=', [param('pin', 'PIN', text(), { quoted: true, secret: true })]);
const key = form('AT+KEY?', [], { verb: 'read', risk: 'read', reply: [{ name: 'key', label: 'Key', secret: true }] });
const commands = [apn, pin, key].map((only) => ({
  name: only.head.slice(0, 6),
  summary: '',
  topic: '',
  forms: [only],
}));
const catalog = { commands, reports: [] };

describe('a form becomes a line', () => {
  test('an omitted value keeps its place', () => {
    expect(compose(apn, { cid: '1', name: 'a,b' })).toBe('AT+APN=1,,"a,b"');
    expect(compose(apn, { cid: '1' })).toBe('AT+APN=1');
  });

  test.each([
    [{ cid: '9' }, 'Context must be a whole number from 1 to 8.'],
    [{ cid: '1', name: 'a\rATZ' }, 'Name holds a line end or control character. Remove it.'],
    [{ cid: '1', name: 'a";+CFUN=0' }, 'Name cannot hold a double quote. Remove it.'],
  ])('%j is refused', (values, message) => {
    expect(() => compose(apn, values)).toThrow(message);
  });

  test('a scaled number is exact both ways', () => {
    expect(toWire(gain, '5.5')).toBe('055');
    const halves = fc.integer({ min: 0, max: 60 }).map((steps) => String(steps / 2));
    fc.assert(
      fc.property(halves, (value) => fromWire(gain, toWire(gain, value)) === value),
      { seed: 1 },
    );
  });

  test.each([
    [ipv4, '10.0.0.255', '10.0.0.256'],
    [netmask, '255.255.240.0', '255.0.255.0'],
  ])('addresses are checked', (type, good, bad) => {
    expect(toWire(param('a', 'A', type), good)).toBe(good);
    expect(() => toWire(param('a', 'A', type), bad)).toThrow('must be');
  });
});

describe('a line is looked up', () => {
  test('whatever its case and spaces', () => {
    expect(matchLine(catalog, ' at+apn = 1, 0, "a,b"')?.args).toEqual(['1', '0', '"a,b"']);
    expect(commands.map(readLineOf)).toEqual([null, null, 'AT+KEY?']);
  });

  test('what a form composes is found again', () => {
    const name = fc.stringMatching(/^[ -!#-~]{1,20}$/);
    const found = (value) => matchLine(catalog, compose(apn, { cid: '2', name: value }))?.args[2] === `"${value}"`;
    fc.assert(fc.property(name, found), { seed: 1 });
  });

  test('only a number that is surely wrong is refused', () => {
    const refusal = (line) => rangeRefusal(matchLine(catalog, line));
    expect(refusal('AT+APN=9')).toMatch('from 1 to 8');
    expect(refusal('AT+APN=1,7')).toMatch('one of 0 (IPv4), 1 (IPv6)');
    expect(['AT+APN=1,00', 'AT+APN=x', 'AT+APN=9,0,"a",4'].map(refusal)).toEqual([undefined, undefined, undefined]);
  });
});

describe('secrets', () => {
  test.each([
    ['AT+PIN="1234"', `AT+PIN=${MASK}`],
    ['at+pin="12', `at+pin=${MASK}`],
    ['AT+APN=1;+PIN=1234;+APN=2', `AT+APN=1;+PIN=${MASK};+APN=2`],
    ['ATE0+PIN=1234', `ATE0+PIN=${MASK}`],
  ])('%s is masked', (line, masked) => {
    expect(redactLine(catalog, line)).toBe(masked);
    expect(touchesSecret(catalog, line)).toBe(true);
  });

  test('a secret in a reply is masked in its lines and its data', () => {
    const exchange = { command: 'AT+KEY?', lines: ['+KEY: 5eC2e7'], data: { key: '5eC2e7' }, error: null };
    expect(redactExchange(catalog, exchange)).toMatchObject({ lines: [MASK], data: { key: MASK } });
  });
});
