import { createSocket } from 'node:dgram';
import { expect, onTestFinished, test } from 'vitest';
import { trapsApi } from '#shared/api/traps';
import { sendTrap } from '../../../devices/axell/simulator/traps';
import { systemClock } from '../../../links/system-clock';
import { scratchFolder } from '../../../testing/rig';
import { createConsole } from '../../console';

test('listens only when asked, counts garbage, and keeps only the end of a flood', async () => {
  const { api, close } = createConsole({
    clock: systemClock,
    about: { version: '0', host: 'cli', home: scratchFolder() },
  });
  onTestFinished(close);
  expect((await api(trapsApi.status, { since: 0 })).address).toBeNull();
  await expect(api(trapsApi.listen, { host: 'example', port: 0 })).rejects.toThrow('not an IP address');
  await api(trapsApi.listen, { host: '127.0.0.1', port: 0 });
  let status = await api(trapsApi.status, { since: 0 });
  const port = status.address?.port ?? 0;

  const destination = { device: 'ETH:SNMP', enabled: true, address: '127.0.0.1', port: String(port), community: 'Zq7' };
  for (let sent = 0; sent < 400; sent++) {
    sendTrap(destination, 'x'.repeat(8000));
    status = await api(trapsApi.status, { since: status.cursor });
  }
  const { items, skipped } = await api(trapsApi.received, { since: 0 });
  expect(items.length + skipped).toBe(400);
  expect(JSON.stringify(items).length).toBeLessThan(2_200_000);
  expect(JSON.stringify(items[0])).not.toContain('Zq7');

  const stranger = createSocket('udp4');
  stranger.send('no trap', port, '127.0.0.1', () => stranger.close());
  expect(await api(trapsApi.status, { since: status.cursor })).toMatchObject({ received: 400, malformed: 1 });
  await api(trapsApi.stop, {});
  await api(trapsApi.listen, { host: '127.0.0.1', port });
});
