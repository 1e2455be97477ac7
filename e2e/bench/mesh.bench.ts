import { expect, test } from 'vitest';
import { rig } from '#main/testing/rig';
import { seriesOf } from '#shared/model/site';
import { History } from '../../src-renderer/signal/history';
import { report, timeMs } from '../support/figures';

const HOURS = Number(process.env.MESH_HOURS ?? 24);
const HOUR_MS = 3_600_000;
/** By then every bounded buffer is full. */
const FULL_AFTER_HOURS = 2;
const PLOT_STEPS = 600;

test('32 nodes report every second for a day', { timeout: 3_000_000 }, async () => {
  const site = await rig('mesh', { nodes: 32, lively: true });
  const history = new History();
  let samples = 0;
  site.connection.panels.samples.added.on((added) => {
    samples += added.length;
    history.add(added);
  });
  site.control('gather');
  await site.type('AT^DRPR=1\r', 1000);

  const heapMb = (): number => {
    globalThis.gc?.();
    return process.memoryUsage().heapUsed / 2 ** 20;
  };
  const plot = (): void => {
    for (const signal of site.site.signal.filter(({ metric }) => metric === 'rsrp')) {
      history.trace(seriesOf(signal), site.clock.now() - HOUR_MS, HOUR_MS / PLOT_STEPS, PLOT_STEPS);
    }
  };
  const hours: { heapMb: number; plotMs: number }[] = [];
  for (let hour = 0; hour < HOURS; hour++) {
    const heaps: number[] = [];
    const plots: number[] = [];
    // Buffers are trimmed in batches, so each hour is looked at several times.
    for (let look = 0; look < 6; look++) {
      await site.clock.advance(HOUR_MS / 6);
      Object.assign(site, { screen: '', sent: '' });
      heaps.push(heapMb());
      plots.push(await timeMs(plot));
    }
    hours.push({ heapMb: Math.max(...heaps), plotMs: Math.min(...plots) });
  }
  // 31 neighbours, of which one is away at times, with two ports and seven measures each.
  expect(samples).toBeGreaterThan(HOURS * 3600 * 30 * 2 * 7);
  const [early, late] = [hours[FULL_AFTER_HOURS - 1], hours.at(-1)] as [(typeof hours)[0], (typeof hours)[0]];
  report({
    name: `Memory after ${HOURS} simulated hours of 32 mesh nodes`,
    measured: `${late.heapMb.toFixed(0)} MB`,
    baseline: `${early.heapMb.toFixed(0)} MB after ${FULL_AFTER_HOURS} hours`,
    value: late.heapMb / early.heapMb,
    unit: '×',
    target: { atMost: 1.2 },
  });
  report({
    name: `Preparing an hour's plot of 62 lines after ${HOURS} simulated hours`,
    measured: `${late.plotMs.toFixed(1)} ms`,
    baseline: `${early.plotMs.toFixed(1)} ms after ${FULL_AFTER_HOURS} hours`,
    value: late.plotMs / early.plotMs,
    unit: '×',
    target: { atMost: 1.5 },
  });
});
