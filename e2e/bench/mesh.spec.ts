import type { Page } from '@playwright/test';
import { percentile, report } from '../support/figures';
import { connect, expect, test, typeInTerminal } from '../support/window';

/** The time between frames, at the 95th percentile. */
async function frameMs(window: Page, forMs: number): Promise<number> {
  const gaps = await window.evaluate<number[]>(`(async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const gaps = [];
    for (let start = await frame(), last = start; last - start < ${forMs}; last += gaps.at(-1)) gaps.push((await frame()) - last);
    return gaps;
  })()`);
  return percentile(gaps, 0.95);
}

test('the plot of 32 reporting nodes stays fluid', async ({ window, simulate }) => {
  const idleMs = await frameMs(window, 3000);
  const radio = await simulate('mesh?nodes=32&lively=no');
  await radio.control('gather');
  await connect(window, radio.target, 'mesh');
  await window.getByRole('tab', { name: 'Signal' }).click();
  await typeInTerminal(window, 'AT^DRPR=1\n');
  await expect(window.getByRole('button', { name: /RSRP.*of 62/ })).toBeVisible();
  const busyMs = await frameMs(window, 30_000);
  report({
    name: 'Frame time while plotting 32 mesh nodes, 95th percentile',
    measured: `${busyMs.toFixed(1)} ms`,
    baseline: `${idleMs.toFixed(1)} ms on the start screen`,
    value: busyMs / idleMs,
    unit: '×',
    target: { atMost: 2 },
  });
});
