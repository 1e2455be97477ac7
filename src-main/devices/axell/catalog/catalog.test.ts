import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matchLine, readLineOf } from '#shared/catalog/lines';
import { rig } from '../../../testing/rig';
import { parseAxellMessage } from '../../sms/repeater-messages';
import { axellCatalog, decodeReply } from '.';

const { commands } = axellCatalog;
const readLines = commands.flatMap((command) => readLineOf(command) ?? []);
const seeded = { seed: 1, numRuns: 200 };

test('the catalog names every command of the list that comes with the manuals', (context) => {
  const list = resolve(process.env.CRAFTPORT_SHARED ?? '../shared', 'commands/axell.txt');
  if (!existsSync(list)) {
    console.warn(`Skipped the comparison with ${list}: it is not there.`);
    context.skip();
  }
  const listed = readFileSync(list, 'utf8').trim().split(/\r?\n/);
  const ofTheCommonManual = commands.filter(({ section }) => section !== undefined).map(({ name }) => name);
  expect(ofTheCommonManual.toSorted()).toEqual(listed.toSorted());
});

test('each read line leads back to its own command, and is harmless', () => {
  for (const command of commands) {
    const line = readLineOf(command);
    if (line) expect(matchLine(axellCatalog, line), line).toMatchObject({ command, form: { risk: 'read' } });
  }
});

test('what the manual makes look harmless asks first', () => {
  const lines = ['SET RID 01-01-0001', 'ACT ACK 1', 'SET MNR 3', 'SET DAT 010126', 'SET TIM 120000', 'ACCESS NODE 1'];
  for (const line of [...lines, 'BUSPAUSE 0 360', 'SET RMM 1', 'NODESTAT clear', '@3 ACT RSR']) {
    expect(matchLine(axellCatalog, line)?.form.risk, line).toBe('disruptive');
  }
});

test('every read line gets a decoded answer from a simulator', async () => {
  const unanswered = new Map([...readLines, 'ACT NODE IDENTIFY 8J77'].map((line) => [line, '']));
  for (const name of ['axell', 'axell-slave']) {
    const site = await rig(name, { watch: false });
    for (const line of [...unanswered.keys()]) {
      const { data, lines, error } = await site.send(line);
      if (data) unanswered.delete(line);
      else unanswered.set(line, error?.message ?? lines.join('\n'));
    }
  }
  expect(readLines.length).toBeGreaterThan(140);
  // Until an upgrade, a refusal is the right answer to this one.
  expect(Object.fromEntries(unanswered)).toEqual({
    'FIRMWARE FALLBACK VERIFY': expect.stringContaining('no firmware'),
  });
});

describe('decoders', () => {
  const word = fc.oneof(
    fc.constantFrom(
      '-',
      '0',
      '1',
      '-1',
      '""',
      '"',
      '"a b"',
      '1:2',
      '-:-',
      '000000',
      '010170',
      '235959',
      'WA',
      'EN',
      '%',
    ),
    fc.string({ unit: 'binary-ascii', maxLength: 6 }),
  );
  const line = fc.array(word, { maxLength: 22 }).map((words) => words.join(' '));

  test('never throw, and yield plain data with no number that is not one', () => {
    fc.assert(
      fc.property(fc.array(line, { maxLength: 2 }), (lines) => {
        for (const command of readLines) {
          JSON.stringify(decodeReply(command, lines), (key, value) => {
            if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) {
              throw new Error(`${command} gave ${value} for ${key}`);
            }
            return value;
          });
        }
        parseAxellMessage(lines.join(' '));
      }),
      seeded,
    );
  });

  test.each(['', 'þ#', 'OK', '1 2', '0x10', '1e3'])('do not take "%s" for a value', (reply) => {
    for (const name of [
      'CTM',
      'DOO',
      'DST',
      'RQL',
      'RMM',
      'LLN',
      'SUT',
      'TIM',
      'DAT',
      'SWV',
      'SCN',
      'NIN 1',
      'LIT 1',
    ]) {
      expect(decodeReply(`GET ${name}`, [reply]), name).toBeNull();
    }
  });

  const record = fc.record({
    node: fc.option(fc.integer({ min: 0, max: 48 })),
    event: fc.integer({ min: 1, max: 2 ** 31 }),
    text: fc.stringMatching(/^[\w %.,:+-]{0,20}("\w+")?[\w.]{0,10}$/),
    gps: fc.constantFrom(undefined, '', '35.17;-20.74'),
    delivered: fc.constantFrom('- -', '-', '000000 010170', '000001 010170', '120000 311299'),
    raisedBy: fc.option(fc.integer({ min: 1, max: 2 ** 31 })),
  });
  const written = ({ node, event, text, gps, delivered, raisedBy }) =>
    [
      node,
      '040820 020326',
      event,
      'DOO CTRL - 1 MA EN 0 3',
      delivered,
      `"${text}"`,
      gps === undefined ? null : `"${gps}"`,
      0,
      raisedBy ?? '-',
    ]
      .filter((part) => part !== null)
      .join(' ');

  test('read an alarm record in each of its layouts', () => {
    fc.assert(
      fc.property(record, (given) => {
        const { node, event, text, gps, delivered, raisedBy } = given;
        const deliveredAt = delivered.startsWith('12') ? '1999-12-31T12:00:00' : null;
        expect(decodeReply('GET LIT 1', [written(given)])).toMatchObject({
          item: { node, event, text, gps: gps || null, deliveredAt, raisedBy, time: '2026-03-02T04:08:20' },
        });
      }),
      seeded,
    );
  });

  test('lose only the record that was cut short', () => {
    fc.assert(
      fc.property(record, record, fc.integer({ min: 1, max: 45 }), (first, second, length) => {
        const cut = written(second).slice(0, length);
        expect(decodeReply('LOGDUMP ALARM 1 2', [written(first), cut])).toMatchObject({
          items: [{ event: first.event }],
          unreadable: [cut],
        });
      }),
      seeded,
    );
  });

  test.each([
    ['- 7A42 - "" "" "" "" 2:6 STANDBY', { inError: null, model: null, tag: null, common: null, standby: true }],
    ['0 5S45 X-S "A "B" C" "1" "2" "T 3" 1:6 DUALFED 1:5', { tag: 'A "B" C', dualFed: true, secondPort: { slot: 5 } }],
    ['0 4JF3 OMU-M "Two  spaces" "1" "2" "3" -:-', { tag: 'Two  spaces', port: { rack: null, slot: null } }],
  ])('read the node %s', (reply, item) => {
    expect(decodeReply('GET NIN 1', [reply])).toMatchObject({ item });
  });
});
