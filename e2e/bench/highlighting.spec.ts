import { median, report, timeMs } from '../support/figures';
import { expect } from '../support/window';
import { test, trace, untilShown } from './terminal-bench';

test.skip(process.platform !== 'linux', "needs socat's ptys");

test('highlighting costs a flood little', async ({ host: { page, open }, line }) => {
  const device = await line('ours');
  await open(device.path);
  const marks = page.locator('.terminal-marks > i');
  const times: Record<'on' | 'off', number[]> = { on: [], off: [] };
  let on = true;
  // On, off, off, on and so forth, so that neither always goes first. The first flood only warms up.
  for (let round = -1; round < 10; round++) {
    if (on !== [-1, 0, 3].includes(round % 4)) {
      await page.getByRole('button', { name: 'Terminal menu' }).click();
      await page.getByRole('menu').getByText('Highlighting').click();
      on = !on;
      await expect(marks.first()).toBeVisible({ visible: on });
    }
    // Every line holds two words that the usual rules mark.
    const text = trace(`r${round}`, 4_000_000).toString().replaceAll('accepted, no errors', 'refused, CRC errors');
    const ms = await timeMs(async () => {
      await device.send(Buffer.from(`${text}END-${round}.\r\n`));
      await untilShown(page, `END-${round}.`);
    });
    await expect.poll(async () => (await marks.count()) > 20).toBe(on);
    if (round >= 0) times[on ? 'on' : 'off'].push(ms);
  }
  report({
    name: 'A flood of 4 MB with highlighting on, two marks on every line',
    measured: `${median(times.on).toFixed(0)} ms`,
    baseline: `${median(times.off).toFixed(0)} ms with it off`,
    value: median(times.on) / median(times.off),
    unit: '×',
    target: { atMost: 1.2 },
  });
});
