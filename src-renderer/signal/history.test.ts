import { expect, test } from 'vitest';
import type { Signal } from '#shared/model/site';
import { History } from './history';
import { fractionOf, worstOf } from './metrics';

function historyOf(values: (number | null)[]): History {
  const history = new History();
  history.add(values.map((value, second) => ({ series: 'a', at: second * 1000, value })));
  return history;
}

test('a short dip and a failed reading survive when many samples share a step', () => {
  const history = historyOf([-70, -70, -70, -70, -99, -70, -70, null, -70]);
  expect(history.trace('a', 0, 3000, 4)).toEqual([-70, -99, null, undefined]);
});

test('extremes pass over the unknown and the old', () => {
  expect(historyOf([5, 1, null, 3]).extremes('a', 1000)).toEqual({ least: 1, most: 3 });
  expect(historyOf([100]).extremes('a', 0, 99.8)).toEqual({ least: 99.8, most: 100 });
  expect(historyOf([null]).extremes('a', 0)).toBeUndefined();
});

test('the spread of many series holds each value until its next, and leaves out a failed reading', () => {
  const history = historyOf([-70, -70, null, -75]);
  history.add([{ series: 'b', at: 1000, value: -90 }]);
  expect(history.spread(['a', 'b'], 0, 1000, 4)).toEqual([
    [-70, -90, -90, -90],
    [-70, -70, -90, -75],
  ]);
});

test('a day of samples keeps the last hour, and little more', () => {
  const history = historyOf(Array.from({ length: 86_400 }, () => 1));
  const keptS = (history.latestAt - (history.firstAt('a') ?? 0)) / 1000 + 1;
  expect(keptS).toBeGreaterThanOrEqual(3600);
  expect(keptS).toBeLessThanOrEqual(4000);
  history.forgetBefore(history.latestAt + 1);
  expect(history.firstAt('a')).toBeUndefined();
});

test('where less is better, the gauge and the worst follow the scale', () => {
  const loss = (value: number | null): Signal => ({
    source: 'a',
    metric: 'loss',
    label: '',
    unit: '',
    value,
    scale: [140, 60],
  });
  expect(worstOf([loss(80), loss(null), loss(120)])?.value).toBe(120);
  expect([150, 120, 50].map((value) => fractionOf(value, [140, 60]))).toEqual([0, 0.25, 1]);
});
