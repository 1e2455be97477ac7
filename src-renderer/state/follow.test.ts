import { afterEach, expect, test, vi } from 'vitest';
import { follow, useStalls } from './follow';

afterEach(() => void vi.useRealTimers());

test('a view that gets no news is reported, and goes on from its cursor once it can', async () => {
  vi.useFakeTimers();
  let broken = false;
  const taken: number[] = [];
  const stop = follow({
    fetch: async (since) => (broken ? Promise.reject(new Error('Too long')) : { cursor: since + 1 }),
    take: ({ cursor }) => taken.push(cursor),
    gapMs: 100,
  });
  await vi.advanceTimersByTimeAsync(50);
  broken = true;
  await vi.advanceTimersByTimeAsync(500);
  expect(useStalls.getState()).toEqual([]);
  await vi.advanceTimersByTimeAsync(1000);
  expect(useStalls.getState()).toMatchObject([{ problem: { message: 'Too long' } }]);

  broken = false;
  await vi.advanceTimersByTimeAsync(600);
  expect([taken, useStalls.getState()]).toEqual([[1, 2], []]);

  broken = true;
  await vi.advanceTimersByTimeAsync(3000);
  expect(useStalls.getState()).toHaveLength(1);
  stop();
  expect(useStalls.getState()).toEqual([]);
});
