import { expect, onTestFinished, test } from 'vitest';
import { fault } from '#shared/problem';
import { simulatorNamed } from '../../devices/registry';
import { createCable } from '../../links/cable';
import { closingAs } from '../../links/link';
import { ManualClock } from '../../testing/manual-clock';
import { scratchFolder } from '../../testing/rig';
import { createConsole } from '../console';

/** A connection whose every opening is counted, and fails while `refusal` is set. */
function dial(name, { refusal, mayDieSilently = false } = {}) {
  const clock = new ManualClock();
  const { device, spec } = simulatorNamed(name);
  const simulator = spec.create({ clock, loggedIn: true, nodes: 2, logEntries: 5 });
  const line = { refusal, opened: 0, deviceOff: false, cable: undefined };
  const open = async () => {
    line.opened++;
    if (line.refusal) throw fault(line.refusal, 'Refused.');
    line.cable = createCable(clock, { dead: line.deviceOff });
    const { near, far } = line.cable;
    far.closed.on(simulator.attach(far));
    return { ...closingAs(near, near.closed), mayDieSilently };
  };
  const about = { version: '0.0.0', host: 'browser', home: scratchFolder() };
  const services = createConsole({ clock, about, openerOf: () => open });
  onTestFinished(() => clock.run(services.close()));
  const connection = services.connections.open({ target: 'COM3', device: device.name }, { watch: true, detect: false });
  return { clock, line, connection, state: () => connection.status.link };
}

test.each(['port-busy', 'port-forbidden'])('%s: tried once a second until the cause is gone', async (refusal) => {
  const { clock, line, state } = dial('axell', { refusal });
  await clock.advance(60_500);
  expect([line.opened, state()]).toMatchObject([61, { kind: 'reconnecting', problem: { kind: refusal } }]);
  line.refusal = undefined;
  await clock.until(() => state().kind === 'open');
  expect(line.opened).toBe(62);
});

test.each(['port-missing', 'login-refused', 'host-key'])('%s at the first try waits for a person', async (refusal) => {
  const { clock, line, state } = dial('axell', { refusal });
  await clock.advance(60_000);
  expect([line.opened, state().kind]).toEqual([1, 'failed']);
});

test.each(['axell', '3gpp', 'mesh', 'cross'])(
  '%s: a TCP peer that dies silently is opened again, and probed',
  async (name) => {
    const { clock, line, connection, state } = dial(name, { mayDieSilently: true });
    await clock.until(() => connection.status.stance.kind === 'idle');
    await clock.advance(30_000);
    line.cable.faults.dead = true;
    line.refusal = 'unreachable';
    await clock.advance(60_000);
    expect(state()).toMatchObject({ kind: 'reconnecting', problem: { kind: 'unreachable' } });

    line.refusal = undefined;
    const heard = connection.status.rxBytes;
    await clock.advance(10_000);
    expect(connection.status).toMatchObject({ link: { kind: 'open' }, notice: null });
    expect(connection.status.rxBytes).toBeGreaterThan(heard);
  },
);

test.each([
  ['a terminal server is opened once more', true, 2],
  ['a serial port is left open', false, 1],
])('when the device itself is silent, %s', async (_words, mayDieSilently, opened) => {
  const { clock, line, connection, state } = dial('3gpp', { mayDieSilently });
  await clock.until(() => connection.status.stance.kind === 'idle');
  await clock.advance(30_000);
  line.cable.faults.dead = true;
  line.deviceOff = true;
  await clock.advance(600_000);
  expect([line.opened, state().kind]).toEqual([opened, 'open']);
});

test('a logout is not undone, unless a job is waiting for the device to restart', async () => {
  const { clock, line, connection, state } = dial('axell');
  const logOut = async () => {
    await clock.until(() => state().kind === 'open');
    connection.keeper.interrupt({ kind: 'logged-out', message: 'It ended the session.' });
    await clock.advance(10_000);
  };
  await logOut();
  expect([line.opened, state().kind]).toEqual([1, 'failed']);

  await clock.run(connection.reopen());
  connection.startJob(
    { title: 'Upgrade' },
    ({ signal }) => new Promise((end) => signal.addEventListener('abort', () => end())),
  );
  await logOut();
  expect([line.opened, state().kind]).toEqual([3, 'open']);
});
