import { expect, test } from 'vitest';
import { formatDuration, formatMeasure } from '#shared/format';
import { sortedBy } from './sort';

test('words sort as a person would sort them, with the unknown last either way', () => {
  const names = ['Exit 10', null, 'exit 2', 'Adit', null];
  expect(sortedBy(names, (name) => name)).toEqual(['Adit', 'exit 2', 'Exit 10', null, null]);
  expect(sortedBy(names, (name) => name, true)).toEqual(['Exit 10', 'exit 2', 'Adit', null, null]);
});

test.each([
  [-83, 'dBm', '-83 dBm'],
  [0.1 + 0.2, '%', '0.3 %'],
  [0.000_42, '%', '0.00042 %'],
  [1430.125, '', '1430.125'],
])('%d %s reads as %s', (value, unit, words) => {
  expect(formatMeasure(value, unit)).toBe(words);
});

test('durations keep their two largest units while the first is small', () => {
  expect([45, 200, 7500, 950_000].map((seconds) => formatDuration(seconds * 1000))).toEqual([
    '45 s',
    '3 min 20 s',
    '2 h 5 min',
    '10 d',
  ]);
});
