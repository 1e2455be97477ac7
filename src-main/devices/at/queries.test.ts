import { expect, test } from 'vitest';
import { modemBook, standard } from '../cellular/catalog';
import { adopt } from '.';
import { atLanguage } from './language';
import { formsOf, linesOf, queriesOf, reportsOf } from './queries';

const ask = queriesOf(standard);
const line = linesOf(standard);
const language = atLanguage(modemBook(standard));
const heard = (command: string, lines: string[] = [], error = null as { kind: string; message: string } | null) =>
  language.observationsIn({
    command,
    lines,
    error,
    ok: !error,
    data: null,
    unsolicited: [],
    origin: 'typed',
    at: 1,
    durationMs: 1,
  });

test('a query is spelt by its catalog', () => {
  const [lock, network] = [ask('AT+CLCK=', { facility: 'SC', mode: 2 }), ask('AT+CREG?')];
  expect([lock, network, ask('ATI'), ask('AT+CSCS=?')].map(({ name, line }) => [name, line])).toEqual([
    ['AT+CLCK', 'AT+CLCK="SC",2'],
    ['AT+CREG', 'AT+CREG?'],
    ['ATI', 'ATI'],
    ['AT+CSCS', 'AT+CSCS=?'],
  ]);
});

test('a write is no query, and what is misspelt is refused', () => {
  expect(() => ask('AT+CFUN=', { fun: 0 })).toThrow('no form');
  expect(() => ask('AT+CRGE?')).toThrow('no form');
  expect(() => line('AT+CFUN=', { fnu: 1 })).toThrow('Level is needed');
  expect(() => ask('AT+CLCK=', { facility: 'SC', mode: 1 })).toThrow('must be');
});

test('the values choose among the forms of one head', () => {
  expect(line('AT+COPS=', { mode: 3, format: 2 })).toBe('AT+COPS=3,2');
  expect(line('AT+CMGS=', { to: '+4670123' })).toBe('AT+CMGS="+4670123"');
  expect(line('AT+CLCK=', { facility: 'SC', mode: 0, password: '4711' })).toBe('AT+CLCK="SC",0,"4711"');
  expect(line('AT+CGDCONT=', { cid: 2, type: 'IP', apn: 'm2m' })).toBe('AT+CGDCONT=2,"IP","m2m"');
  expect(line('ATE', { echo: 0 })).toBe('ATE0');
  expect(formsOf(standard)('AT+COPS=').label).toBe('Choose');
});

test("a family's book narrows the standard's form", () => {
  const narrowed = adopt(standard, { '+CFUN': { params: { fun: [0, 1] } }, '+CSQ': '2.1' });
  expect(() => linesOf(standard, modemBook(narrowed))('AT+CFUN=', { fun: 4 })).toThrow('must be one of 0');
});

test('a report has its data under its own name alone', () => {
  const report = { line: '+CMTI: "SM",3', data: language.decodeReport?.('+CMTI: "SM",3') ?? null };
  expect(reportsOf(standard)('+CMTI', report)?.index).toBe(3);
  expect(reportsOf(standard)('+CDSI', report)).toBeUndefined();
});

test('a typed read is observed as its query spells it', () => {
  expect(heard('at+creg ?;+clck="sc", 02', ['+CREG: 0,5', '+CLCK: 1'])).toMatchObject([
    { command: 'AT+CREG?', verb: 'read', keep: true, data: { stat: 5 } },
    { command: 'AT+CLCK="SC",2', verb: 'read', keep: true, data: { status: 1 } },
  ]);
});

test.each(['AT+CPIN="4711"', 'AT+CLCK="SC",2,"4711"', 'AT+CLCK="SC",0,4711', 'AT+CPNI="4711"'])(
  '%s leaves no PIN',
  (typed) => {
    expect(JSON.stringify(heard(typed))).not.toContain('4711');
  },
);

test('a refusal is laid at no command of a chain, and spoils a list that it cuts short', () => {
  const refusal = { kind: 'ERROR', message: 'ERROR' };
  expect(heard('AT+CSQ;+CPIN?;+CREG?', ['+CSQ: 9,99'], refusal)).toMatchObject([{ command: 'AT+CSQ', error: null }]);
  expect(heard('AT+CGACT?', ['+CGACT: 1,1'], refusal)).toMatchObject([{ data: null, error: refusal }]);
  expect(language.lacks(refusal)).toBe(true);
  expect(language.lacks({ kind: 'CME', code: 14, message: 'SIM busy' })).toBe(false);
});
