// What a pty cannot show, on a stand-in for an adapter. e2e/peers/serial.test.ts has the rest.
import { expect, test, vi } from 'vitest';
import { DEFAULT_LINE } from '#shared/profile';
import { ManualClock } from '../testing/manual-clock';
import { openSerial } from './serial';
import { endingOnSleep } from './sleep';

async function adapter() {
  const clock = new ManualClock();
  const port = {
    isOpen: true,
    poller: { once() {}, poll() {} },
    get: vi.fn(async () => ({ cts: true, dsr: false, dcd: true })),
    ...Object.fromEntries(['set', 'update', 'drain', 'flush', 'close'].map((name) => [name, vi.fn(async () => {})])),
  };
  const link = endingOnSleep(await openSerial('COM10', DEFAULT_LINE, clock, async () => port), clock);
  const closed = vi.fn();
  link.closed.on(closed);
  return { clock, port, link, closed };
}

test('DTR and RTS start high, and each keeps its state through the other and through a break', async () => {
  const { clock, port, link } = await adapter();
  await link.control.setSignals({ dtr: false });
  await clock.run(link.control.sendBreak());
  expect(port.set.mock.calls.flat()).toEqual([
    { dtr: true, rts: true },
    { dtr: false, rts: true, brk: false },
    { dtr: false, rts: true, brk: true },
    { dtr: false, rts: true, brk: false },
  ]);
  expect(await link.control.readSignals()).toEqual({ cts: true, dsr: false, dcd: true });
});

test('DTR and RTS are set again after a change of rate, which drops RTS on Windows', async () => {
  const { clock, port, link } = await adapter();
  await link.control.setSignals({ dtr: false });
  await clock.run(link.control.configure({ baud: 115200 }));
  expect(port.set).toHaveBeenLastCalledWith({ dtr: false, rts: true });
  expect(port.set.mock.invocationCallOrder.at(-1)).toBeGreaterThan(port.update.mock.invocationCallOrder[0]);
});

test('a pulled adapter is noticed within 2 s even when its driver leaves the read waiting', async () => {
  const { clock, port, closed } = await adapter();
  await clock.advance(600_000);
  expect(closed).not.toHaveBeenCalled();
  port.get.mockRejectedValue(new Error('Access denied'));
  await clock.advance(2000);
  expect(closed.mock.calls).toMatchObject([[{ kind: 'disconnected', message: 'COM10 was unplugged.' }]]);
  expect(port.close).toHaveBeenCalledTimes(1);
});

test('after the laptop has slept the link ends, to be opened afresh', async () => {
  const { clock, port, closed } = await adapter();
  const now = clock.now.bind(clock);
  clock.now = () => now() + 3_600_000;
  await clock.advance(2000);
  expect(closed.mock.calls).toMatchObject([[{ kind: 'disconnected', message: 'The laptop was asleep.' }]]);
  expect(port.close).toHaveBeenCalledTimes(1);
});
