import { describe, expect, test } from 'vitest';
import { choice, integer, param, text } from '#shared/catalog/values';
import { SMALL_CATALOG } from '../../testing/bare-session';
import { ManualClock } from '../../testing/manual-clock';
import { readBack } from './outcomes';
import { verifyLine } from './written-line';
import { compareWritten } from './written-values';

const SILENT = { error: { kind: 'timeout', message: 'No answer.' } };

/** Gives each reply in turn, and then the last again. A reply is its data, or `SILENT`. */
function wireWith(...replies) {
  const sent = [];
  const send = async (command) => {
    const reply = replies[Math.min(sent.push(command), replies.length) - 1];
    return { command, lines: [], data: reply, error: null, ...(reply === SILENT && { ...SILENT, data: null }) };
  };
  return { send, sent };
}

const endOf = (work) => work.then(({ outcome }) => outcome).catch(({ problem }) => problem.kind);

test.each([
  [[{ on: true }], 0, 'verified', 1],
  [[{ on: false }], 0, 'not-taken', 1],
  [[{ on: null }], 0, 'unverified', 1],
  [[null], 0, 'unverified', 1],
  [[SILENT], 0, 'unverified', 1],
  [[{ on: false }, SILENT, { on: true }], 5000, 'verified', 3],
  [[{ on: false }], 2000, 'not-taken', 3],
  [[{ on: false }, SILENT], 2000, 'unverified', 3],
])('an action that reads back %j within %i ms is %s', async (replies, withinMs, end, asked) => {
  const [wire, clock] = [wireWith(...replies), new ManualClock()];
  const expectation = { shows: ({ on }) => on, done: () => 'On.', undone: 'Off.', withinMs };
  expect(await clock.run(endOf(readBack({ wire, job: { clock } }, { line: 'GET A' }, expectation)))).toBe(end);
  expect(wire.sent).toHaveLength(asked);
});

describe('a line that was accepted', () => {
  const [LMT, ASC] = ['LMT', 'ASC'].map((name) => SMALL_CATALOG.commands.find((each) => each.name === name));
  const [READ, WRITE] = LMT.forms;
  const having = (read, write) => ({
    reports: [],
    commands: [
      {
        ...LMT,
        forms: [
          { ...READ, ...read },
          { ...WRITE, ...write },
        ],
      },
    ],
  });
  const verify = (command, reply, catalog = SMALL_CATALOG) => endOf(verifyLine(catalog, wireWith(reply), { command }));

  test.each([
    ['SET LMT 5', { minutes: 5 }, 'verified'],
    ['SET LMT 5', { minutes: 6 }, 'not-taken'],
    ['SET LMT 5', { minutes: null }, 'unverified'],
    ['SET LMT 5', null, 'unverified'],
    ['SET LMT 5', SILENT, 'unverified'],
    ['SET LMT 5 6', { minutes: 5 }, 'unverified'],
    ['GET LMT', { minutes: 5 }, 'unverified'],
    ['SET XYZ 5', { minutes: 5 }, 'unverified'],
    ['SET PIN 12', { pin: '12' }, 'unverified'],
    [`SET ${ASC.name} 1 hush`, { slot: 1, key: 'hush' }, 'unverified'],
    [`SET ${ASC.name} 1 hush`, { slot: 2, key: 'hush' }, 'not-taken'],
    ['SET TAG AT+CPIN=1234', { tag: 'Depot' }, 'unverified'],
  ])('%s, read back as %j, is %s', async (line, reply, end) => {
    expect(await verify(line, reply)).toBe(end);
  });

  test.each([
    ...[{ risk: 'write' }, { verb: 'run' }, { endless: true }, { elevates: true }, { cautions: [] }].map((read) => [
      read,
      {},
    ]),
    ...[{ verb: 'run' }, { readBack: false }, { restarts: true }, { endless: true }, { elevates: true }].map(
      (write) => [{}, write],
    ),
    [{ reply: [{ name: 'other' }] }, {}],
    [{ reply: [{ name: 'minutes', secret: true }] }, {}],
  ])('is not read back with a read of %j and a write of %j', async (read, write) => {
    expect(await verify('SET LMT 5', { minutes: 5, other: 5 }, having(read, write))).toBe('unverified');
  });

  const params = [param('slot', 'Slot', integer({ min: 1, max: 4 })), ...WRITE.params];
  const places = { reply: [{ name: 'list', places: { first: 1 } }] };
  const records = { reply: [{ name: 'list', fields: [{ name: 'slot' }, { name: 'minutes' }] }] };
  const row = (slot, minutes) => ({ slot, minutes });

  test.each([
    [places, { list: [9, 5, 9] }, 'verified'],
    [places, { list: [5, 9, 5] }, 'not-taken'],
    [records, { list: [row(1, 9), row(2, 5)] }, 'verified'],
    [records, { list: [row(1, 5), row(2, 9)] }, 'not-taken'],
    [records, { list: [row(1, 5)] }, 'unverified'],
    [records, { list: [row(2, 5), row(2, 9)] }, 'unverified'],
    [{ head: 'GET LMT ', params: params.slice(0, 1) }, { minutes: 5 }, 'verified'],
    [{ reply: [{ name: 'slot' }, { name: 'minutes' }] }, row(2, null), 'unverified'],
  ])('is sought in its own place of %j: %j is %s', async (read, reply, end) => {
    expect(await verify('SET LMT 2 5', reply, having(read, { params }))).toBe(end);
  });
});

describe('a chain of commands', () => {
  const entry = (name, write = {}) => {
    const [common, level] = [{ separator: ',' }, param('level', 'Level', integer({ min: 0, max: 9 }))];
    const read = { ...common, verb: 'read', head: `${name}?`, params: [], reply: [{ name: 'level' }], risk: 'read' };
    const set = { ...common, verb: 'set', head: `${name}=`, params: [level], reply: [], risk: 'write', ...write };
    return { name, forms: [read, set] };
  };
  const catalog = { reports: [], commands: [entry('AT+A'), entry('AT+B'), entry('AT+C', { readBack: 'AT+B' })] };
  const [ONE, TWO] = [{ level: 1 }, { level: 2 }];

  test.each([
    ['AT+A=1;+B=2', [ONE, TWO], 'verified', 'AT+A? AT+B?'],
    ['AT+A=1;+B=2', [ONE, ONE], 'not-taken', 'AT+A? AT+B?'],
    ['AT+A=1;+B=2', [ONE, SILENT], 'unverified', 'AT+A? AT+B?'],
    ['AT+A=1;+B?', [ONE], 'verified', 'AT+A?'],
    ['AT+A=2;+A=1', [ONE], 'unverified', ''],
    ['AT+A=1;+UNKNOWN=1', [ONE], 'unverified', ''],
    ['AT+C=1', [ONE], 'verified', 'AT+B?'],
    ['AT+C=1', [TWO], 'not-taken', 'AT+B?'],
  ])('%s, read back as %j, is %s', async (command, replies, end, asked) => {
    const wire = wireWith(...replies);
    expect([await endOf(verifyLine(catalog, wire, { command })), wire.sent.join(' ')]).toEqual([end, asked]);
  });

  test('is not verified by a reply that came with an error', async () => {
    const send = async () => ({ ...SILENT, lines: [], data: ONE });
    expect(await endOf(verifyLine(catalog, { send }, { command: 'AT+A=1' }))).toBe('unverified');
  });
});

const [NAME, GAIN, MODE] = [text(), integer({ min: 0, max: 30, unit: 'dB' }), choice({ 0: 'Off', 1: 'On' })];

test.each([
  [NAME, 'Depot', 'Depot', 'same'],
  [NAME, 'Depot', 'North', 'differs'],
  [NAME, 'Depot', '', 'differs'],
  [NAME, 'Depot', 'DEPOT', 'doubtful'],
  [NAME, 'Depot North', 'Depot', 'doubtful'],
  [NAME, '-', 'none', 'doubtful'],
  [NAME, 'Łódź', 'North', 'doubtful'],
  [NAME, '5', 5, 'doubtful'],
  [NAME, 'Depot', 'North', 'doubtful', { raw: 'depot' }],
  [GAIN, '05', 5, 'same', { unit: 'dB' }],
  [GAIN, '5', 6, 'differs'],
  [GAIN, '5', 5, 'doubtful', { unit: 'dBm' }],
  [GAIN, '5', 'five', 'doubtful'],
  [GAIN, 'max', 5, 'doubtful'],
  [GAIN, '5', [5], 'doubtful'],
  [choice({ IP: 'IPv4', IPV6: 'IPv6' }), 'ip', 'IP', 'same'],
  [choice({ IP: 'IPv4', IPV6: 'IPv6' }), 'IP', 'IPV6', 'differs'],
  [MODE, '1', true, 'same'],
  [MODE, '1', 0, 'differs'],
  [MODE, '1', 7, 'doubtful'],
  [MODE, '7', 1, 'doubtful'],
  [
    MODE,
    '1',
    'live',
    'same',
    {
      choices: [
        { value: 'dead', label: 'Off' },
        { value: 'live', label: 'On' },
      ],
    },
  ],
])(
  'case %#: a written value is the same only where both sides are understood',
  (type, given, held, kind, field = {}) => {
    expect(compareWritten({ type }, given, field, held, field.raw ?? '').kind).toBe(kind);
  },
);
