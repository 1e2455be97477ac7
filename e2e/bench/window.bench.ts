// The window's own arithmetic, without a browser. window.spec.ts has what needs one.
import { expect, test } from 'vitest';
import { devices } from '#main/devices/registry';
import { hintFor, suggest } from '../../src-renderer/commands/completion';
import { History } from '../../src-renderer/signal/history';
import { median, report, timeMs } from '../support/figures';

const FRAME_MS = 16;

test('completion on the largest catalog', async () => {
  const { name, catalog } = devices.reduce((most, one) =>
    one.catalog.commands.length > most.catalog.commands.length ? one : most,
  );
  const lines = [
    ...catalog.commands.flatMap(({ forms }) => forms.map(({ head }) => head)),
    'signal quality',
    'network operator',
  ];
  const keystrokes = new Set(lines.flatMap((line) => [...line].map((_, at) => line.slice(0, at + 1))));
  let [slowestMs, offered] = [0, 0];
  for (const typed of keystrokes) {
    const answer = (): void => {
      hintFor(catalog, typed);
      offered += suggest(catalog, typed).length;
    };
    slowestMs = Math.max(slowestMs, median([await timeMs(answer), await timeMs(answer), await timeMs(answer)]));
  }
  expect(offered).toBeGreaterThan(keystrokes.size);
  report({
    name: `Completion on the largest catalog (${name}, ${catalog.commands.length} commands)`,
    measured: `slowest of ${keystrokes.size} keystrokes, each the median of 3`,
    value: slowestMs,
    unit: 'ms',
    target: { atMost: FRAME_MS },
  });
});

test("a simulated day of 32 nodes' samples in the plots", async () => {
  const history = new History();
  // Two antenna ports, seven measurements each.
  const samples = Array.from({ length: 32 * 2 * 7 }, (_, at) => ({ series: `${at}`, at: 0, value: 0 }));
  let second = 0;
  const heapAfter = (hours: number): number => {
    for (; second < hours * 3600; second++) {
      for (const sample of samples) Object.assign(sample, { at: second * 1000, value: -80 + Math.sin(second) });
      history.add(samples);
    }
    globalThis.gc?.();
    return process.memoryUsage().heapUsed / 1e6;
  };
  const [earlyMb, lateMb] = [heapAfter(2), heapAfter(24)];
  report({
    name: "The plots' memory after a simulated day of 32 mesh nodes",
    measured: `${lateMb.toFixed(0)} MB`,
    baseline: `${earlyMb.toFixed(0)} MB after two hours`,
    value: lateMb / earlyMb,
    unit: '×',
    target: { atMost: 1.2 },
  });

  const from = history.latestAt - 3_600_000;
  const draw = () => samples.slice(0, 64).map(({ series }) => history.trace(series, from, 12_000, 301));
  expect(draw()[63]?.filter((value) => typeof value === 'number')).toHaveLength(301);
  const timesMs: number[] = [];
  while (timesMs.length < 21) timesMs.push(await timeMs(draw));
  report({
    name: "Preparing an hour's plot of 64 lines at the end of that day",
    measured: 'median of 21',
    value: median(timesMs),
    unit: 'ms',
    target: { atMost: FRAME_MS },
  });
});
