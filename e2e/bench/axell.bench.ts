// All but the last run on the paced cable's own clock: they measure line time, whatever the machine's load.
import { expect, test } from 'vitest';
import { type Rig, rig } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { oldestFirst } from '#shared/model/alarm-log';
import { seededRandom } from '#shared/random';
import { craftport, simulate } from '../support/cli';
import { report, timeMs } from '../support/figures';
import { testWith } from '../support/needs';

const NODES = 24;
const ENTRIES = 2000;
const BITS_PER_BYTE = 10;

const wireMs = (bytes: number, baud: number): number => (bytes * BITS_PER_BYTE * 1000) / baud;
const bytesIn = (log: { raw?: string }[]): number => log.reduce((bytes, { raw = '' }) => bytes + raw.length + 2, 0);
const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
const logOf = (site: Rig) => oldestFirst(site.connection.panels.alarmLog.items);
const logIsRead = (site: Rig): boolean => site.site.freshness['alarms/log'] !== undefined;

async function watched(baud: number, panels: string[]): Promise<Rig> {
  const site = await rig('axell', { nodes: NODES, logEntries: ENTRIES, cable: { baud } });
  await site.attend(panels);
  await site.clock.advance(30_000);
  return site;
}

function reportLog(name: string, site: Rig, tookMs: number, baud: number): void {
  const log = logOf(site);
  expect(log).toHaveLength(ENTRIES);
  const entriesMs = wireMs(bytesIn(log), baud);
  report({
    name: `${name} at ${baud} baud (line time)`,
    measured: seconds(tookMs),
    baseline: `wire time of its entries ${seconds(entriesMs)}`,
    value: tookMs / entriesMs,
    unit: '×',
    target: { atMost: 1.15 },
  });
}

test.each([9600, 115_200])('the alarm log at %i baud, with the panels live', async (baud) => {
  const site = await watched(baud, ['alarms']);
  const start = site.clock.now();
  await site.attend(['alarms', 'alarms/log']);
  await site.clock.until(() => logIsRead(site));
  reportLog('Alarm log of 2,000 entries', site, site.clock.now() - start, baud);
});

test.each([9600, 115_200])('the alarm log at %i baud, as the command line reads it', async (baud) => {
  const site = await rig('axell', { nodes: NODES, logEntries: ENTRIES, cable: { baud }, watch: false });
  const start = site.clock.now();
  await site.survey('alarms/log');
  reportLog('Alarm log of 2,000 entries, from connecting,', site, site.clock.now() - start, baud);
});

test('Overview after a login', async () => {
  const site = await rig('axell', { nodes: NODES, cable: { baud: 9600 }, loggedIn: false });
  await site.attend(['overview']);
  await site.call(connectionApi.logIn, { ...site.on, user: 'axell', password: 'axell' });
  const start = site.clock.now();
  const facts = () => site.site.facts.flatMap((group) => (group.panel === 'overview' ? group.facts : []));
  await site.clock.until(() => site.site.freshness.overview && site.site.freshness.alarms);
  const tookMs = site.clock.now() - start;
  expect(site.site.nodes.filter(({ state }) => state !== 'unknown')).toHaveLength(NODES + 1);
  expect(site.site.alarms).toHaveLength(2);
  const filled = facts().flatMap(({ id, text }) => (text === null ? [] : id));
  await site.clock.advance(30_000);
  expect(filled).toEqual(facts().map(({ id }) => id));
  report({
    name: 'Overview filled after login, 24 nodes at 9600 baud (line time)',
    measured: `${filled.length} values, open alarms and node states in ${seconds(tookMs)}`,
    value: tookMs,
    unit: 'ms',
    target: { atMost: 2000 },
  });
});

test('the site check of 24 nodes', async () => {
  const [baud, delayMs] = [9600, 8];
  const site = await rig('axell', { nodes: NODES, cable: { baud, delayMs }, watch: false });
  const { session } = site.connection.unit;
  const [start, rxBefore, exchangesBefore] = [site.clock.now(), session.rxBytes, site.exchanges.length];
  const { claims } = await site.check();
  const tookMs = site.clock.now() - start;
  expect(claims.filter(({ id }) => id.startsWith('in-contact/'))).toHaveLength(NODES);
  expect(claims.filter(({ state }) => state === 'unknown')).toEqual([]);
  // Commands are echoed, so what is received is the whole of each exchange.
  const onWireMs = wireMs(session.rxBytes - rxBefore, baud);
  const exchanges = site.exchanges.length - exchangesBefore;
  const name = `Site check of 24 nodes at ${baud} baud, ${delayMs} ms each way`;
  report({
    name: `${name} (line time)`,
    measured: seconds(tookMs),
    baseline: `wire time ${seconds(onWireMs)} and ${exchanges} round trips`,
    value: tookMs / (onWireMs + exchanges * 2 * delayMs),
    unit: '×',
    target: { atMost: 1.15 },
  });
  report({
    name: `${name}, in all`,
    measured: `${claims.length} claims`,
    value: tookMs,
    unit: 'ms',
    target: { atMost: 60_000 },
  });
});

test.each(['overview', 'alarms', 'nodes', 'signal', 'firmware'])('watching a quiet site in %s', async (panel) => {
  const watchMs = 900_000;
  const site = await watched(9600, [panel]);
  await site.call(connectionApi.keepWatching, { ...site.on, on: true });
  const { session } = site.connection.unit;
  const before = session.rxBytes;
  await site.clock.advance(watchMs);
  // The device echoes all that is sent, so what it sends back is the time for which the line is ours.
  const busyMs = wireMs(session.rxBytes - before, 9600);
  report({
    name: `Line used in watching a quiet site from ${panel}, 24 nodes at 9600 baud`,
    measured: seconds(busyMs),
    baseline: seconds(watchMs),
    value: (100 * busyMs) / watchMs,
    unit: '%',
    target: { atMost: 15 },
  });
});

test.each([9600, 115_200])('a key during the log read at %i baud', async (baud) => {
  const site = await watched(baud, ['alarms']);
  const random = seededRandom(1);
  const waits: number[] = [];
  await site.attend(['alarms', 'alarms/log']);
  while (!logIsRead(site)) {
    // The worst moment is just after a request has gone out.
    const requests = site.exchanges.length;
    await site.clock.until(() => site.exchanges.length > requests + (random() < 0.5 ? 0 : 1));
    const [start, sent] = [site.clock.now(), site.sent.length];
    await site.type('%');
    await site.clock.until(() => site.sent.includes('%', sent));
    waits.push(site.clock.now() - start);
    await site.type('\x7f');
  }
  expect(logOf(site)).toHaveLength(ENTRIES);
  report({
    name: `Longest wait of a key during the log read at ${baud} baud (line time)`,
    measured: `worst of ${waits.length} keys`,
    value: Math.max(...waits),
    unit: 'ms',
    target: { atMost: 500 },
  });
});

testWith('pty')('the alarm log through a serial device node, in real time', async () => {
  const baud = 115_200;
  const { target } = await simulate(`axell?nodes=${NODES}&log=${ENTRIES}&lively=no`, 'pty', baud);
  const run = (...args: string[]) =>
    craftport([...args, '--device', 'axell', '--baud', String(baud), '--user', 'axell', '--json'], {
      CRAFTPORT_PASSWORD: 'axell',
    });
  let log: { raw: string }[] = [];
  await run('send', target, 'GET LLN');
  const startUpMs = await timeMs(() => run('send', target, 'GET LLN'));
  const wholeMs = await timeMs(async () => {
    log = (await run('alarms', target, '--log')).json as typeof log;
  });
  expect(log).toHaveLength(ENTRIES);
  const entriesMs = wireMs(bytesIn(log), baud);
  report({
    name: `Alarm log of 2,000 entries on a pty at ${baud} baud, less the program's start`,
    measured: seconds(wholeMs - startUpMs),
    baseline: `wire time of its entries ${seconds(entriesMs)}`,
    value: (wholeMs - startUpMs) / entriesMs,
    unit: '×',
    target: { atMost: 1.15 },
  });
});
