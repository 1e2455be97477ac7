import { describe, expect, test } from 'vitest';
import { checkApi } from '#shared/api/check';
import { settingsApi } from '#shared/api/settings';
import { verdictOn } from '#shared/model/finding';
import { devices } from '../../devices/registry';
import { rig, scripted } from '../../testing/rig';
import { checkSite, onlyReads } from './site-check';

const check = async (site) => (await site.finish(await site.call(checkApi.start, site.on))).data.findings;
const ids = async (site) => (await check(site)).map(({ id }) => id);
const simulators = devices.flatMap(({ simulators }) => simulators.map(({ name }) => name));

/** A plain `ERROR` to one of these says that the unit lacks it, which is no finding. */
const OPTIONAL = ['AT+CCLK?', 'AT+CLCK="SC",2', 'AT+CSCA?', 'AT+CPMS?', 'AT^DAOCNDI?'];

/** The unit, as its check sees it while `line` gets no usable answer. */
function refusing(site, line) {
  const wire = site.connection.wire();
  const send = wire.send.bind(wire);
  const { session } = site.connection.unit;
  wire.send = async (sent, options) => {
    if (sent !== line) return send(sent, options);
    const error = { ...(OPTIONAL.includes(line) ? { kind: 'CME', code: 100 } : { kind: 'ERROR' }), message: 'Refused' };
    const nothing = { lines: [], data: null, unsolicited: [], origin: 'job', at: site.clock.now(), durationMs: 0 };
    const exchange = { command: line, node: options?.node, ok: false, error, ...nothing };
    session.exchanges.emit(exchange);
    return exchange;
  };
  return site.clock.run(checkSite(site.connection.unit, wire)).then(({ findings }) => findings);
}

test.each(simulators)('%s is only read, all of it, and each finding has evidence and a fix', async (name) => {
  const site = await rig(name, { watch: false });
  const findings = await check(site);
  const { catalog } = site.connection.unit.device;
  expect(site.exchanges.length).toBeGreaterThan(10);
  expect(site.exchanges.filter(({ command }) => !onlyReads(catalog, command))).toEqual([]);
  expect(findings.filter(({ severity }) => severity === 'indeterminate')).toEqual([]);
  expect((await site.check()).checklist.length).toBeGreaterThan(0);

  const screens = (await site.call(settingsApi.screens, site.on)).map(({ id }) => `settings/${id}`);
  for (const { evidence, fix } of findings) {
    expect(evidence[0] && fix.text).toBeTruthy();
    expect([...site.site.panels, ...screens]).toContain(fix.panel);
  }
});

test.each([
  ['3gpp', 'AT+CFUN=4', 'radio-off'],
  ['3gpp', 'AT+CGACT=0,1', 'no-data'],
  ['3gpp', 'AT+CCLK="04/01/01,00:00:00+00"', 'clock'],
  ['sequans', 'AT+SQNAUTOCONNECT=0', 'no-auto-connect'],
  ['cross', '{CM1}', 'converter/muted'],
  ['mesh', 'AT^DCIAC=0', 'no-cipher'],
])('%s after %s has the finding %s', async (name, line, id) => {
  const site = await rig(name, { watch: false });
  expect(await ids(site)).toEqual([]);
  expect(await site.send(line)).toMatchObject({ ok: true });
  expect(await ids(site)).toContain(id);
});

test('a test transmission comes first', async () => {
  const site = await rig('mesh', { watch: false });
  site.control('transmit');
  expect((await check(site))[0]).toMatchObject({ severity: 'critical', text: 'Continuous transmission left on' });
});

describe('what cannot be read is said, though an earlier check read it', () => {
  const NEEDED = {
    axell: ['GET RMM', 'GET OAC', 'GET NAN'],
    '3gpp': ['AT+CFUN?', 'AT+CCLK?', 'AT+CPIN?', 'AT+CLCK="SC",2', 'AT+CSCA?', 'AT+CPMS?', 'AT+CGACT?'],
    mesh: ['AT^DACS?', 'AT^DSONCTX?', 'AT^DCIAC?', 'AT^DRPC?', 'AT^DRPS?', 'AT^DRPR=2', 'AT^DAOCNDI?'],
    cross: ['{SA}', '{SM}', '{SE}', '{SB}', '{SV}'],
  };
  const cases = Object.entries(NEEDED).flatMap(([name, lines]) => lines.map((line) => [name, line]));
  test.each(cases)('%s %s', async (name, line) => {
    const site = await rig(name, { watch: false, nodes: 2 });
    await check(site);
    await site.clock.advance(5000);
    const unread = (await refusing(site, line)).filter(({ severity }) => severity === 'indeterminate');
    expect(unread).not.toEqual([]);
    for (const { evidence, fix } of unread) expect(evidence[0] && fix.text).toBeTruthy();
  });
});

test('a driver that tries to write is stopped before the wire', async () => {
  const site = await rig('axell', { watch: false });
  site.connection.unit.driver.prove = (wire) => wire.hold('a test', (held) => held.ask('SET RMM 0'));
  await expect(check(site)).rejects.toThrow('only reads');
  expect(site.sent).not.toContain('RMM');
});

test.each(['3gpp', 'mesh'])('a silent %s fails the check soon, and passes nothing', async (name) => {
  const site = await rig(name, { watch: false, peer: scripted({}) });
  const start = site.clock.now();
  await expect(check(site)).rejects.toThrow('did not finish');
  expect(site.clock.now() - start).toBeLessThan(60_000);
});

test.each(['axell', 'sequans', 'mesh', 'cross'])('a pulled cable leaves %s with no result', async (name) => {
  const site = await rig(name, { cable: { baud: 9600 }, nodes: 2 });
  await check(site);
  const job = await site.call(checkApi.start, site.on);
  expect(await site.call(checkApi.start, site.on)).toBe(job);
  await site.clock.advance(20);
  site.unplug();
  await expect(site.finish(job)).rejects.toMatchObject({ problem: { kind: 'disconnected' } });
  expect(await site.call(checkApi.last, site.on)).toBeNull();
});

test('a result is out of date after a write or a new alarm, and not after a read', async () => {
  const site = await rig('axell', { nodes: 2 });
  const outdated = async () => (await site.call(checkApi.last, site.on)).outdated;
  await check(site);
  await site.type('GET TAG\r', 30_000);
  expect(await outdated()).toBe(false);
  await site.type('SET TAG North\r', 1000);
  expect(await outdated()).toBe(true);
  await check(site);
  expect(await outdated()).toBe(false);
  site.control('raise', { code: 'DOO' });
  await site.clock.advance(30_000);
  expect(await outdated()).toBe(true);
});

test.each([
  [[], 'Yes: the check found nothing wrong.'],
  [['warning', 'minor'], 'Your call: 2 things to look at.'],
  [['indeterminate'], 'Not known: 1 thing that could not be read.'],
  [['major', 'warning', 'indeterminate'], 'Not yet: 1 thing to put right, 1 to look at, 1 that could not be read.'],
])('the verdict on %j', (severities, text) => {
  expect(verdictOn(severities.map((severity) => ({ severity }))).text).toBe(text);
});
