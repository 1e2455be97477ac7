import { expect, test } from 'vitest';
import { consoleApi } from '#shared/api/console';
import { rig } from '../../testing/rig';

test("polls do not change the window's status, but for its counters once a second", async () => {
  const site = await rig('axell', { nodes: 2, logEntries: 5, cable: { baud: 9600 } });
  const seen = [];
  const follow = async (since) => {
    const { changes, cursor } = await site.console.api(consoleApi.watch, { since });
    seen.push(...(changes.connections ?? []));
    return follow(cursor);
  };
  await site.clock.advance(20_000);
  void follow(0);
  await site.clock.advance(20_000);
  expect(new Set(seen.map(({ stance }) => stance.kind))).toEqual(new Set(['idle']));
  expect(seen.length).toBeLessThanOrEqual(21);
  site.connection.unit.poller.setActive(false);
  await site.clock.advance(5000);
  expect(seen.at(-1).rxBytes).toBe(site.status.rxBytes);
});
