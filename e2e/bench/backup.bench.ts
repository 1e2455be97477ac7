// On the real clock, through serialport and a paced pty, with the simulator as another process.
import { expect, onTestFinished } from 'vitest';
import { createConsole } from '#main/console/console';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { settingsApi } from '#shared/api/settings';
import { simulate } from '../support/cli';
import { report, timeMs } from '../support/figures';
import { testWith } from '../support/needs';

const BAUD = 9600;
const BITS_PER_BYTE = 10;
const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;

testWith('pty')('a controller’s backup', async () => {
  const { target } = await simulate('axell?lively=no', 'pty', BAUD);
  const about = { version: '0.0.0', host: 'cli', home: scratchFolder() } as const;
  const { api, connections, jobs, close } = createConsole({ clock: systemClock, about });
  onTestFinished(close);
  const profile = { target, device: 'axell', line: { baud: BAUD } };
  const on = { connection: await api(connectionApi.open, { profile, watch: false }) };
  await api(connectionApi.ready, on);
  await api(connectionApi.logIn, { ...on, user: 'axell', password: 'axell' });
  await api(connectionApi.survey, on);

  const connection = connections.get(on.connection);
  const [rxBefore, exchangesBefore] = [connection.status.rxBytes, connection.traffic.items.length];
  let id = '';
  const tookMs = await timeMs(async () => {
    id = await api(settingsApi.backUp, on);
    await jobs.get(id).ended;
  });
  expect(jobs.get(id).view.state).toMatchObject({ kind: 'done', result: { data: { gaps: [] } } });
  const commands = connection.traffic.items.slice(exchangesBefore).flatMap((it) => ('command' in it ? it.command : []));
  expect(commands.filter((line) => /ALARMCONFIG|GET (ALA|ASE|ACL)/.test(line))).toEqual(['ALARMCONFIG']);
  expect(new Set(commands).size).toBe(commands.length);

  // Commands are echoed, so what is received is the whole of each exchange.
  const wireMs = ((connection.status.rxBytes - rxBefore) * BITS_PER_BYTE * 1000) / BAUD;
  report({
    name: `Backup of a controller at ${BAUD} baud`,
    measured: seconds(tookMs),
    baseline: `wire time of its ${commands.length} exchanges ${seconds(wireMs)}`,
    value: tookMs / wireMs,
    unit: '×',
    target: { atMost: 1.2 },
  });
});
