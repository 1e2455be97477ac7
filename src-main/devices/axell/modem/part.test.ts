import { expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import type { Connection } from '../../../console/connection/connection';
import { type Rig, rig, scripted } from '../../../testing/rig';

async function checking() {
  const site = await rig('axell', { nodes: 1, cable: { baud: 115200 } });
  let child: Connection | undefined;
  site.console.connections.added.on((added) => {
    child = added;
  });
  const job = await site.call(connectionApi.act, { ...site.on, action: 'checkModem' });
  const { view } = site.console.jobs.get(job);
  await site.clock.until(() => site.console.jobs.get(job).view.state.kind === 'asking');
  site.console.jobs.get(job).answer(true);
  await site.clock.until(() => child?.panels.site.freshness.signal, 30_000);
  return { site, job: view.id, modem: child as Connection };
}

async function expectPrompt(site: Rig) {
  expect(await site.send('GET RID')).toMatchObject({ lines: ['01-01-0334'] });
}

test("the cellular panels run on the controller's modem, which is left as it was found", async () => {
  const { site, job, modem } = await checking();
  expect(modem.panels.site).toMatchObject({
    identity: { model: 'MC55i' },
    signal: [{ metric: 'rssi', value: expect.any(Number) }],
  });
  expect(site.status.paused).toBe('the modem is being checked');
  await site.clock.run(modem.close());
  expect(await site.finish(job)).toEqual({ outcome: 'verified', message: 'The controller has its modem back.' });
  expect(site.sent).toContain('AT+CMEE=0\r\x1b---');
  expect(site.screen).not.toMatch(/AT\+|ACCESS/);
  await expectPrompt(site);
});

test('Cancel escapes too, and does not run what was half typed', async () => {
  const { site, job, modem } = await checking();
  modem.type(bytesOf('AT+CFUN=0'));
  await site.clock.advance(1000);
  site.console.jobs.get(job).cancel();
  await site.finish(job).catch(() => {});
  expect(site.sent).toContain(`AT+CFUN=0\x1b${'\b'.repeat(9)}---`);
  await expectPrompt(site);
});

test("three dashes in the modem's terminal close its tab", async () => {
  const { site, job, modem } = await checking();
  modem.type(bytesOf('---'));
  await site.finish(job);
  expect(site.sent.match(/---/g)).toHaveLength(1);
  await expectPrompt(site);
});

test("closing the controller's tab escapes first", async () => {
  const { site } = await checking();
  await site.call(connectionApi.close, site.on);
  expect(site.sent).toMatch(/AT\+CMEE=0\r.---/);
});

test('a pulled cable is followed by the escape once it is back', async () => {
  const { site, job } = await checking();
  site.unplug();
  await site.clock.advance(20_000);
  site.plug();
  await site.finish(job);
  await expectPrompt(site);
});

test.each([
  ['a controller that refuses', 'Error: Modem is busy.\r\nAXELL WIRELESS>', 'Error: Modem is busy.', 0],
  ['a silent modem', '', 'The modem does not answer', 3],
])('%s is named', async (_, reply, message, escapes) => {
  const replies = (line: string) =>
    line === 'ACCESS MODEM'
      ? `\r\n${reply}`
      : line === 'AT'
        ? ''
        : `\r\n${line === 'GET RID' ? '01-01-0334\r\n' : ''}AXELL WIRELESS>`;
  const site = await rig('axell', { peer: scripted(replies), watch: false });
  await expect(site.act('checkModem')).rejects.toThrow(message);
  expect(site.sent.match(/---/g)?.length ?? 0).toBe(escapes);
});
