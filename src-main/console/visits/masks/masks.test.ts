// Each mask alone, with what it must keep as well as what it must hide. fail-closed.test.ts tries whole visits.
import { describe, expect, test } from 'vitest';
import { textOf } from '#shared/bytes';
import { redactExchange, redactForOutput, touchesSecret } from '#shared/catalog/secrets';
import { clearLength, misspellsSecret, storableLine } from '#shared/catalog/storable';
import { choice, integer, param, text } from '#shared/catalog/values';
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

describe('a secret among other values', () => {
  const [user, key] = [param('user', 'User', text()), param('key', 'Key', text(), { secret: true })];
  const slot = param('slot', 'Slot', integer({ min: 1, max: 9 }));
  const command = (head, separator, params, reply = []) => ({
    name: head,
    forms: [{ head, separator, params, reply }],
  });
  const logins = { name: 'logins', fields: [{ name: 'user' }, { name: 'key', secret: true }] };
  const catalog = {
    reports: [],
    address: '^@\\w+ ',
    commands: [
      command('AT+AUTH=', ',', [slot, user, key]),
      command('AT+KEY=', ',', [key, slot]),
      command('AT+AUTH?', ',', [], [logins]),
      command('AT+NET=', ',', [param('net', 'Net', choice({ GSM900: 'GSM' })), user]),
      command('AT+IP=', ',', [param('ip', 'Address', text({ pattern: '[\\d.]+', expects: 'an address' }))]),
      command('ADD ', ' ', [user, { ...user, optional: true }, key]),
    ],
  };

  test.each([
    ['AT+AUTH=1,me,hush', 'AT+AUTH=1,••••,••••', 'AT+AUTH=1,••••'],
    ['AT+KEY=hush,1;', 'AT+KEY=••••,1;', 'AT+KEY=••••'],
    ['AT+KEY=7;+AUTH=1,me,hush', 'AT+KEY=••••;+AUTH=1,••••,••••', 'AT+KEY=••••'],
    ['ADD me hush', 'ADD me ••••', 'ADD ••••'],
    ['ADD me you hush', 'ADD •••• •••• ••••', 'ADD ••••'],
    ['AT+NET=gsm900,me', 'AT+NET=gsm900,me', 'AT+NET=gsm900,me'],
    ['AT+NET=GSM9,me', 'AT+NET=GSM9,me', 'AT+NET=••••'],
    ['AT+IP=10.1.2.3', 'AT+IP=10.1.2.3', 'AT+IP=10.1.2.3'],
    ['AT+IP=hush', 'AT+IP=hush', 'AT+IP=••••'],
    ['@56FR AT+IP=hush', '@56FR AT+IP=hush', '@56FR AT+IP=••••'],
    ['ATE0+IP=hush', 'ATE0+IP=hush', 'ATE0+IP=••••'],
    ['AThush7391+IP=1', 'AThush7391+IP=1', '••••'],
  ])('%s is listed as %s, and stored as %s', (line, listed, stored) => {
    expect([redactExchange(catalog, exchange(line)).command, storableLine(catalog, line)]).toEqual([listed, stored]);
  });

  test('a half-typed value is kept only while it can still become a choice', () => {
    const lines = ['AT+NET=gsm9', 'AT+NET=hush', 'AT+NET=GSM9,m'];
    expect(lines.map((line) => clearLength(catalog, line, false))).toEqual([11, 7, 7]);
    expect([misspellsSecret(catalog, 'AT+ATUH=1,me,hush'), touchesSecret(catalog, 'AT+IP=1;+KEY=2')]).toEqual([
      true,
      true,
    ]);
  });

  test('each of a list’s secrets is masked, and all lines go unless each was found', () => {
    const data = {
      logins: [
        { user: 'me', key: 'hu' },
        { user: 'you', key: 'hush' },
        { user: 'it', key: null },
      ],
    };
    const output = (lines) => redactForOutput(catalog, exchange('AT+AUTH?', lines, { data }));
    expect(output(['me,hu', 'you,hush'])).toMatchObject({
      lines: ['me,••••', 'you,••••'],
      data: { logins: [{ user: 'me', key: '••••' }, { key: '••••' }, { key: null }] },
    });
    expect(output(['me,hu you,HUSH']).lines).toEqual(['••••']);
    const one = redactExchange(catalog, exchange('AT+AUTH?', [], { data: { logins: { key: 'hush' } } }));
    expect(one.data).toEqual({ logins: { key: '••••' } });
    const nested = exchange('GET TAG', ['first', 'AT+CPIN=7391']);
    expect(redactExchange(SMALL_CATALOG, nested).lines).toEqual(['first', 'AT+CPIN=••••']);
  });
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
async function stored(catalog, steps: string[], source = 'wire') {
  const line = new BareSession({ catalog });
  const kept = { tx: '', rx: '' };
  const mask = new WireMask(line.session, source, ({ direction, bytes }) => (kept[direction] += textOf(bytes)));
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

test.each([
  ['a value typed key by key', SMALL_CATALOG, ['=typing', '>SET LMT 7', '>391', '>5'], 'SET LMT 7****', ''],
  [
    'a name put right with DEL',
    SMALL_CATALOG,
    ['=typing', '>SET TAG\x7f\x7f\x7fPNI ', '>hush'],
    'SET TAG\x7f\x7f\x7fPNI ****',
    '',
  ],
  ['the echo of a recalled line', SMALL_CATALOG, ['=typing', '>\x10', 'SET PIN 1'], '\x10', '*** *** *'],
  ['a reply, once the echo is overdue', SMALL_CATALOG, ['>hush1\r', '…', '=idle', 'up'], '*****\r', 'up'],
  [
    'an answer and its echo, key by key',
    NO_CATALOG,
    ['PIN:', '>a', 'a', '>b', 'b', '>\r', '\r\n'],
    '**\r',
    'PIN:**\r\n',
  ],
  [
    'an answer whose echo is split',
    NO_CATALOG,
    ['PIN:\r\n', '>abc\r', 'a', 'bc', '\r', '\nok'],
    '***\r',
    'PIN:\r\n***\r\nok',
  ],
  ['an answer typed ahead', NO_CATALOG, ['$ ', '>su\r', '>abc\r', 'su\r\nabc\r\n'], 'su\r***\r', '$ su\r\n***\r\n'],
  ['a command typed ahead', NO_CATALOG, ['$ ', '>cd\rls\r', 'cd\r\nls\r\n'], 'cd\rls\r', '$ cd\r\nls\r\n'],
  ['one echo for two keys', NO_CATALOG, ['>a', '>a', 'a'], 'a*', 'a'],
  ['a secret in three chunks', NO_CATALOG, [`key: ${'a'.repeat(300)}`, 'b', 'c'], '', `key: ${'*'.repeat(302)}`],
])('%s is stored alike from the wire and from the screen', async (_, catalog, steps, tx, rx) => {
  for (const source of ['wire', 'screen']) expect(await stored(catalog, steps, source)).toEqual([tx, rx]);
});
