// Each mask alone, with what it must keep as well as what it must hide. fail-closed.test.ts tries whole visits.
import { describe, expect, test } from 'vitest';
import { textOf } from '#shared/bytes';
import { redactExchange, redactForOutput, touchesSecret } from '#shared/catalog/secrets';
import { clearLength, misspellsSecret, storableLine } from '#shared/catalog/storable';
import { BareSession, SMALL_CATALOG } from '../../../testing/bare-session';
import { RecordMask, withoutNested } from './record-mask';
import { WireMask } from './wire-mask';

const NO_CATALOG = { commands: [], reports: [] };
const exchange = (command, lines = [], rest = {}) => ({
  command,
  lines,
  data: null,
  unsolicited: [],
  error: null,
  ...rest,
});

test.each([
  ['SET TAG North', 'SET TAG North'],
  ['SET LMT 30', 'SET LMT 30'],
  ['SET LMT 300', 'SET LMT 300'],
  ['SET LMT 30 1', 'SET LMT 30 1'],
  ['SET LMT 30 Zq7horse', 'SET LMT 30 ••••'],
  ['SET LMT 7391', 'SET LMT ••••'],
  ['SET PIN 12', 'SET PIN ••••'],
  ['SET ASC 1 hush', 'SET ASC 1 ••••'],
  ['SET ASC hush 1', 'SET ASC ••••'],
  ['SET PNI 7391', 'SET PNI ••••'],
  ['LOGIN hush', 'LOGIN ••••'],
  ['GET XYZ', 'GET XYZ'],
  ['Zq7horse', '••••'],
  ['SET TAG AT+CPNI=7391', 'SET TAG AT+CPNI=••••'],
  ['ATE0V1', 'ATE0V1'],
  ['AT+CSQ;+CPNI=7391', 'AT+CSQ;+CPNI=••••'],
  ['AT+CPNI=7391;+CSQ', 'AT+CPNI=••••'],
])('%s is stored as %s', (line, stored) => {
  expect(storableLine(SMALL_CATALOG, line)).toBe(stored);
});

test('a half-typed name is kept, and a secret’s name with swapped letters is noticed', () => {
  expect(['SE', 'SET PIN', 'SET PIN 1'].map((line) => clearLength(SMALL_CATALOG, line, false))).toEqual([2, 7, 8]);
  const lines = ['SET PNI 7391', 'SET PIN 7391', 'SET TGA North', 'SET PNI'];
  expect(lines.map((line) => misspellsSecret(SMALL_CATALOG, line))).toEqual([true, false, false, false]);
});

test('a known secret is masked in the command, the reply, its fields and its error', () => {
  const lines = ['SET PIN 1', 'GET PIN', 'GET ASC', 'GET TAG'];
  expect(lines.map((line) => touchesSecret(SMALL_CATALOG, line))).toEqual([true, true, true, false]);
  const refused = exchange('SET ASC 1 hush', ['hush?'], { error: { message: 'No SET ASC 1 hush' } });
  expect(redactExchange(SMALL_CATALOG, refused)).toEqual(
    exchange('SET ASC 1 ••••', ['••••'], { error: { message: 'No SET ASC 1 ••••' } }),
  );
  const read = exchange('GET ASC', ['1 hush', 'more'], { data: { slot: 1, key: 'hush' } });
  expect(redactForOutput(SMALL_CATALOG, read)).toMatchObject({
    lines: ['1 ••••', '••••'],
    data: { slot: 1, key: '••••' },
  });
  expect(redactForOutput(SMALL_CATALOG, { ...read, lines: ['1 HUSH'] }).lines).toEqual(['••••']);
  const nested = exchange('GET TAG', ['AT+CPIN=7391'], { data: { tag: 'AT+CPIN=7391' } });
  expect(redactExchange(SMALL_CATALOG, nested)).toMatchObject({
    lines: ['AT+CPIN=••••'],
    data: { tag: 'AT+CPIN=••••' },
  });
  const commands = ['SET ASC hush', 'SET TAG AT+CPIN=7391', 'SET TAG North'];
  expect(commands.map((line) => redactExchange(SMALL_CATALOG, exchange(line)).command)).toEqual([
    'SET ASC ••••',
    'SET TAG AT+CPIN=••••',
    'SET TAG North',
  ]);
});

test('a record holds no value of an unknown command: not repeated, read back, or quoted later', () => {
  const mask = new RecordMask(SMALL_CATALOG);
  const store = (...given) => mask.entry({ type: 'exchange', ...exchange(...given) });
  const rest = { unsolicited: ['Got Zq7horse'], error: { message: 'Zq7horse is bad' }, data: { said: 'zq7h' } };
  expect(store('SET XYZ Zq7horse', ['bad zq7h', 'try later', 'key: abc'], rest)).toMatchObject({
    command: 'SET XYZ ••••',
    lines: ['••••', 'try later', 'key: ••••'],
    data: { said: '••••' },
    unsolicited: ['Got ••••'],
    error: { message: '•••• is bad' },
  });
  expect(store('AT+XAPN=1', ['+XAPN: 1,"me","hush"']).lines).toEqual(['••••']);
  expect(store('AT+CSTT?', ['+CSTT: "web","me","hush"']).lines).toEqual(['••••']);
  expect(['GET XYZ', 'GET PSK', 'GET ABC'].map((line) => store(line, ['abc']).lines[0])).toEqual([
    '••••',
    '••••',
    'abc',
  ]);
  expect(store('GET TAG', ['key: 7'], { data: { tag: 'x' } })).toMatchObject({ lines: ['key: 7'], data: { tag: 'x' } });
  expect(store('GET ASC', ['••••'], { data: { user: 'hush' } }).data).toEqual({ user: '••••' });
  expect(mask.entry({ type: 'note', text: 'At Zq7horse' }).text).toBe('At ••••');
  expect(mask.entry({ type: 'report', line: 'password x' }).line).toBe('password ••••');
  expect(mask.event({ type: 'job', message: 'At Zq7horse' }).message).toBe('At ••••');
  const ended = mask.event({ type: 'line', command: 'SET XYZ Zq7horse', text: 'Not Zq7horse' });
  expect(ended).toEqual({ type: 'line', command: 'SET XYZ ••••', text: 'Not ••••' });
  expect(withoutNested({ a: 'AT+CPNI=7391', b: 'AT+CFUN=0' })).toEqual({ a: 'AT+CPNI=••••', b: 'AT+CFUN=0' });
});

/** Plays steps: `>keys` are typed, `=kind` is the engine's new state, `…` is a pause, and the rest is heard. */
async function stored(catalog, steps: string[]) {
  const line = new BareSession({ catalog });
  const kept = { tx: '', rx: '' };
  const mask = new WireMask(line.session, 'wire', ({ direction, bytes }) => (kept[direction] += textOf(bytes)));
  for (const step of steps) {
    if (step === '…') await line.settle(1100);
    else if (step.startsWith('>')) line.type(step.slice(1));
    else if (step.startsWith('=')) line.engine.become({ kind: step.slice(1) });
    else line.hear(step);
  }
  mask.close();
  line.hear('unheard');
  return [kept.tx, kept.rx];
}

describe('the bytes of a plain terminal', () => {
  const ls = ['>ls\r', 'ls\r\nfile\r\n$ '];

  test.each([
    ['echoed keys', ['$ ', '>l', 'l', '>s -la\r', '\x1b[1ms -la\r\n'], 'ls -la\r', '$ l\x1b[1ms -la\r\n'],
    ['keys with no echo', ['? ', '>hush\r', '\r\n$ ', '…', ...ls], '****\rls\r', '? \r\n$ ls\r\nfile\r\n$ '],
    ['a key that turns up by chance', ['>s', 'also'], '*', 'also'],
    ['an echo that is too late', ['>hush', '…', 'hush'], '****', 'hush'],
    [
      'an echoed answer',
      ['Password: ', '>hush', 'hush', '>\r', '\r\n$ ', ...ls],
      '****\rls\r',
      'Password: ****\r\n$ ls\r\nfile\r\n$ ',
    ],
    [
      'an answer after a log line',
      ['Password: ', '\r\nup\r\n', '>abc\r', 'abc\r\nok\r\n', '>ls', 'ls'],
      '***\rls',
      'Password: \r\nup\r\n***\r\nok\r\nls',
    ],
    ['a keyword before a prompt', ['bad password\r\n$ ', ...ls], 'ls\r', 'bad password\r\n$ ls\r\nfile\r\n$ '],
    ['a pasted login', ['login: ', '>tech\rabc\r', 'tech\r\nabc\r\n$ '], 'tech\r***\r', 'login: tech\r\n***\r\n$ '],
    ['a paste after su', ['$ ', '>su\rabc\r', 'su\r\n', 'abc\r\n# '], 'su\r***\r', '$ su\r\n***\r\n# '],
    [
      'a repeated answer',
      ['PIN: ', '>hush\r', '\r\nup\r\nhu', 'sh\r\nno hush\r\n'],
      '****\r',
      'PIN: \r\nup\r\n****\r\nno ****\r\n',
    ],
    [
      'text after a keyword',
      ['the sec', 'ret', '=a', 'b\r\nnext key: c\nend'].map((it) => it.replace('=', ':')),
      '',
      'the secret:**\r\nnext key: *\nend',
    ],
    ['a corrected keyword', ['secrx\b \bet abc\r\n'], '', 'secrx\b \bet ***\r\n'],
  ])('%s', async (_, steps, tx, rx) => {
    expect(await stored(NO_CATALOG, steps)).toEqual([tx, rx]);
  });
});

describe('the bytes of a device with a catalog', () => {
  const typed = (keys: string, reply: string) => ['# ', '=typing', `>${keys}`, '=running', reply, '=idle'];

  test.each([
    [
      'a known command',
      typed('SET TAG North\r', 'SET TAG North\r\nkey: 7\r\n# '),
      'SET TAG North\r',
      '# SET TAG North\r\nkey: 7\r\n# ',
    ],
    [
      'an unknown one',
      typed('GET XYZ\r', 'GET XYZ\r\nkey: 7\r\nok\r\n# '),
      'GET XYZ\r',
      '# GET XYZ\r\nkey: *\r\nok\r\n# ',
    ],
    [
      'its values',
      [...typed('SET XYZ hush\r', 'SET XYZ hush\r\nno hush\r\n# '), 'up'],
      'SET XYZ ****\r',
      '# SET XYZ ****\r\n** ****\r\n# up',
    ],
    ['an echo after the prompt', ['>hush1\r', '=idle', 'hush1', '…', '=idle', 'up'], '*****\r', '*****up'],
    ['a read of a secret’s name', typed('GET PSK\r', 'GET PSK\r\nhush\r\n# '), 'GET PSK\r', '# GET PSK\r\n****\r\n# '],
    ['a recalled line', ['# ', '=typing', '>\x1b[A', 'hush', '>ab'], '\x1b****', '# ****'],
    ['a nested command', typed('GET TAG\r', 'AT+CPNI=7391\r\n'), 'GET TAG\r', '# AT+CPNI=****\r\n'],
    [
      'a nested login',
      ['=away', '>hush\r', '\r\n$ ', '>GET TAG\r', 'GET TAG\r\n'],
      '****\rGET TAG\r',
      '\r\n$ GET TAG\r\n',
    ],
    ['a line that a prompt has ended', ['>SET', '=idle', '>SET TAG North\r'], 'SETSET TAG North\r', ''],
  ])('%s', async (_, steps, tx, rx) => {
    expect(await stored(SMALL_CATALOG, steps)).toEqual([tx, rx]);
  });
});
