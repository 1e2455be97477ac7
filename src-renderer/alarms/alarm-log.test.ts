import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import type { Alarm, Severity } from '#shared/model/site';
import { episodesOf, isUncleared, withRepeatsCounted } from './episodes';
import { alarmsCsv } from './export';
import { NO_FILTER, searchable } from './filter';
import { NO_NEWS, withReading } from './news';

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

test.each([
  [{ from: '2026-03-02' }, [4, 3, 2]],
  [{ to: '2026-03-02' }, [4, 2, 1]],
  [{ from: '2026-03-02', to: '2026-03-02' }, [4, 2]],
  [{ hideLogins: true }, [4, 3, 1]],
])('%o leaves events %j, and never hides one with no time', (filter, events) => {
  const log = ['2026-03-01T23:59:59', '2026-03-02T23:59:59', '2026-03-03T00:00:00', null].map((time, at) =>
    entry(at + 1, 'major', '00', { time, sequence: at, login: at === 1 }),
  );
  const found = searchable(episodesOf(log), nameOf)({ ...NO_FILTER, ...filter });
  expect(found.map((one) => one.entry.event)).toEqual(events);
});

test("repeats are counted for each node's alarm, under the newest", () => {
  const elsewhere = { node: '4JF3', condition: 'b' };
  const log = [
    entry(1, 'major', '00'),
    entry(2, 'cleared', '01'),
    entry(3, 'major', '02', elsewhere),
    entry(4, 'major', '03'),
  ];
  const rows = withRepeatsCounted(episodesOf(log));
  expect(rows.map((row) => [row.entry.event, row.repeats?.times, row.repeats?.first.event, isUncleared(row)])).toEqual([
    [4, 2, 1, true],
    [3, 1, 3, true],
  ]);
});

test.each([
  ['what was open on arrival is not new', ['1', '1'], ''],
  ['one that is raised is, and stays when it clears', ['1', '12', '1'], '2'],
  ['nor is one that a failed first read missed', ['!', '12'], ''],
  ['nor one that comes back after a failed read', ['12', '1!', '123'], '3'],
  ['one that clears and comes again is', ['1', '', '1', '', '1'], '1'],
])('new alarms: %s', (_name, readings, unseen) => {
  const sites = readings.map((reading) => ({
    alarms: [...reading.replace('!', '')].map((event) => entry(Number(event), 'major', '00')),
    freshness: { alarms: { at: 0, ...(reading.endsWith('!') && { problem: { kind: 'timeout', message: '' } }) } },
  }));
  expect(
    sites
      .reduce(withReading, NO_NEWS)
      .unseen.map(({ key }) => key)
      .join(''),
  ).toBe(unseen);
});

test("the export has a row for each episode, and the device's text is no formula", () => {
  const log = [entry(1, 'major', '00', { text: '=1+1, "x"' }), entry(2, 'cleared', '05')];
  const { data } = Papa.parse(alarmsCsv(episodesOf(log), nameOf), { header: true, skipEmptyLines: true });
  expect(data).toMatchObject([
    { Time: '2026-03-02 04:00:00', Node: 'Exit 7', "Device's text": `'=1+1, "x"`, 'Lasted (s)': '300' },
  ]);
});
