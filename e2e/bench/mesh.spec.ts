import type { Page } from '@playwright/test';
import { percentile, report } from '../support/figures';
import { connect, expect, test, typeInTerminal } from '../support/window';

const WARM_UP_MS = 10_000;
const WATCH_MS = 30_000;
/** A frame at 60 Hz is 16.7 ms, and the browser rounds its times. */
const FRAME_MS = 17;

function frameGapsMs(window: Page, forMs: number): Promise<number[]> {
  return window.evaluate<number[]>(`(async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const gaps = [];
    for (let start = await frame(), last = start; last - start < ${forMs}; last += gaps.at(-1)) gaps.push((await frame()) - last);
    return gaps;
  })()`);
}

/** The processor time of the page's longest task in each second. Other programs on the machine hardly add to it. */
function longestTasksMs(trace: Buffer): number[] {
  const events = JSON.parse(trace.toString()).traceEvents;
  const pages = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid));
  const longest = new Map<number, number>();
  for (const { name, tid, ts, tdur = 0 } of events) {
    if (!name.endsWith('RunTask') || !pages.has(tid)) continue;
    const second = Math.floor(ts / 1e6);
    longest.set(second, Math.max(longest.get(second) ?? 0, tdur / 1000));
  }
  return [...longest.values()];
}

test('the plot of 32 reporting nodes stays fluid', async ({ window, simulate, browser }) => {
  const radio = await simulate('mesh?nodes=32&lively=no');
  await radio.control('gather');
  await connect(window, radio.target, 'mesh');
  await window.getByRole('tab', { name: 'Signal' }).click();
  await typeInTerminal(window, 'AT^DRPR=1\n');
  await expect(window.getByRole('button', { name: /RSRP.*of 62/ })).toBeVisible();
  await frameGapsMs(window, WARM_UP_MS);
  await browser.startTracing(window, { categories: ['toplevel'] });
  const gaps = await frameGapsMs(window, WATCH_MS);
  const tasks = longestTasksMs(await browser.stopTracing());
  expect(tasks.length).toBeGreaterThanOrEqual(WATCH_MS / 1000);
  report({
    name: 'Time between frames while plotting 32 mesh nodes, 95th percentile',
    measured: `${gaps.filter((gap) => gap > FRAME_MS).length} of ${gaps.length} frames were late`,
    value: percentile(gaps, 0.95),
    unit: 'ms',
    target: { atMost: FRAME_MS },
  });
  report({
    name: "Processor time of each second's longest task while plotting 32 mesh nodes, 95th percentile",
    measured: `longest ${Math.max(...tasks).toFixed(1)} ms`,
    value: percentile(tasks, 0.95),
    unit: 'ms',
    target: { atMost: 16 },
  });
});
