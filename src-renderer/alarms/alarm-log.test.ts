import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import type { Alarm, Severity } from '#shared/model/site';
import { episodesOf, isUncleared } from './episodes';
import { alarmsCsv } from './export';
import { NO_FILTER, searchable } from './filter';

function entry(event: number, severity: Severity, minute: string, more: Partial<Alarm> = {}): Alarm {
  const door = { node: '56FR', code: 'DOO', title: 'Door open', text: 'Door', condition: '56FR/DOO' };
  return { key: String(event), event, severity, time: `2026-03-02T04:${minute}:00`, ...door, ...more };
}

const nameOf = (node) => (node === '56FR' ? 'Exit 7' : (node ?? ''));
const pairs = (log: Alarm[]) => episodesOf(log).map((one) => [one.entry.event, one.clear?.event, one.lastedMs]);

test('a raise is paired with its own clear, in whatever order they were read', () => {
  const elsewhere = { node: '4JF3', condition: '4JF3/DOO' };
  const log = [
    entry(1, 'major', '00'),
    entry(2, 'major', '01', elsewhere),
    entry(3, 'cleared', '05'),
    entry(4, 'major', '09'),
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(log, { minLength: log.length }), (read) => {
      expect(pairs(read)).toEqual([
        [4, undefined, null],
        [2, undefined, null],
        [1, 3, 300_000],
      ]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('one clear ends a condition that was raised twice', () => {
  expect(pairs([entry(1, 'major', '00'), entry(2, 'major', '01'), entry(3, 'cleared', '02')])).toEqual([
    [2, 3, 60_000],
    [1, 3, 120_000],
  ]);
});

test('neither a clear with no raise nor an event counts as uncleared', () => {
  const log = [entry(1, 'cleared', '00'), entry(2, 'warning', '01', { condition: undefined }), entry(3, 'major', '02')];
  expect(episodesOf(log).map(isUncleared)).toEqual([true, false, false]);
});

test('a clock that was set back gives a clear, and no duration', () => {
  const log = [entry(1, 'major', '30', { sequence: 1 }), entry(2, 'cleared', '00', { sequence: 2 })];
  expect(pairs(log)).toEqual([[1, 2, null]]);
});

test.each([
  [{ query: 'exit DOOR' }, [1]],
  [{ query: '2026-03-02 04:07' }, [3]],
  [{ kind: 'major' }, [3, 1]],
  [{ kind: 'uncleared' }, [4, 3]],
  [{ kind: 'unacknowledged' }, [4]],
  [{ node: '4JF3', kind: 'minor' }, [3]],
])('the filter %o leaves events %j', (filter, events) => {
  const log = [
    entry(1, 'major', '00', { acknowledged: true }),
    entry(2, 'cleared', '05'),
    entry(3, 'critical', '07', { node: '4JF3', condition: 'b' }),
    entry(4, 'warning', '08', { title: 'Hot', text: '', code: 'TEM', condition: 'c', acknowledged: false }),
  ];
  const found = searchable(episodesOf(log), nameOf)({ ...NO_FILTER, ...filter });
  expect(found.map((one) => one.entry.event)).toEqual(events);
});

test("the export has a row for each episode, and the device's text is no formula", () => {
  const log = [entry(1, 'major', '00', { text: '=1+1, "x"' }), entry(2, 'cleared', '05')];
  const { data } = Papa.parse(alarmsCsv(episodesOf(log), nameOf), { header: true, skipEmptyLines: true });
  expect(data).toMatchObject([
    { Time: '2026-03-02 04:00:00', Node: 'Exit 7', "Device's text": `'=1+1, "x"`, 'Lasted (s)': '300' },
  ]);
});
