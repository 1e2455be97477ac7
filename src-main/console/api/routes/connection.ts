import { connectionApi as api } from '#shared/api/connection';
import { badInput } from '#shared/problem';
import { operate } from '../../../devices/simulator';
import { sendLine, startAction } from '../../connection/requests';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ connections }) => [
  handle(api.open, ({ profile, ...how }) => connections.open(profile, how).id),
  handle(api.ready, ({ connection }, signal) => connections.get(connection).ready(signal)),
  handle(api.release, ({ connection }) => connections.get(connection).release()),
  handle(api.close, ({ connection }) => connections.get(connection).close()),

  handle(api.reopen, async ({ connection: id }) => {
    const connection = connections.get(id);
    if (connection.status.notice?.kind !== 'other-device') return connection.reopen();
    // Nothing that was read from the first device may pass for the second's.
    await connection.close();
    const { id: _saved, name: _name, ...profile } = connection.profile;
    connections.open(profile, { watch: connection.setup.watch, detect: false });
  }),

  handle(api.logIn, ({ connection: id, user, password }, signal) => {
    const connection = connections.get(id);
    const { driver, device } = connection.unit;
    if (!driver.logIn) throw badInput(`${device.label} has no login.`);
    return driver.logIn(connection.wire(signal), user, password);
  }),

  handle(api.type, ({ connection, bytes }) => connections.get(connection).type(bytes)),
  handle(api.send, ({ connection, ...request }, signal) => sendLine(connections.get(connection), request, signal)),
  handle(api.act, ({ connection, action, subject, values }) =>
    startAction(connections.get(connection), action, subject, values),
  ),

  handle(api.attend, ({ connection: id, panels, node }) => {
    const connection = connections.get(id);
    connection.attention = { panels, node };
    connection.presence.seen();
    if (connection.status.device) connection.unit.poller.wake();
  }),

  handle(api.keepWatching, ({ connection: id, on }) => {
    const connection = connections.get(id);
    connection.presence.keepWatching = on;
    connection.presence.seen();
    connection.changed();
  }),

  handle(api.survey, async ({ connection: id, panels }, signal) => {
    const connection = connections.get(id);
    await connection.unit.poller.survey(connection.wire(signal), panels);
    return connection.panels.site;
  }),

  handle(api.catalog, ({ connection }, signal) => {
    const { unit } = connections.get(connection);
    // It waits its turn as a panel does: nobody has asked for it in so many words.
    return unit.driver.catalog?.(unit.wire(signal, 'panel')) ?? unit.device.catalog;
  }),

  handle(api.simulate, ({ connection, control, values }) => {
    const { demo } = connections.get(connection).setup;
    if (!demo) throw badInput('This connection is not to a built-in simulator.');
    operate(demo.simulator, control, values);
  }),

  handle(api.site, (input, signal) => connections.get(input.connection).panels.board.read(input, signal)),
  handle(api.alarmLog, (input, signal) => connections.get(input.connection).panels.alarmLog.read(input, signal)),
  handle(api.samples, (input, signal) => connections.get(input.connection).panels.samples.read(input, signal)),
  handle(api.terminal, (input, signal) => connections.get(input.connection).scrollback.read(input, signal)),
  handle(api.traffic, (input, signal) => connections.get(input.connection).traffic.read(input, signal)),
  handle(api.typed, (input, signal) => connections.get(input.connection).typed.read(input, signal)),
  handle(api.wire, (input, signal) => connections.get(input.connection).wireLog.read(input, signal)),
];

export default routes;
