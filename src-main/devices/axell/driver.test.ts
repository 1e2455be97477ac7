import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { matchLine } from '#shared/catalog/lines';
import { rig, scripted } from '../../testing/rig';
import { axellCatalog } from './catalog';
import { clockOf } from './device-clock';
import { commandsDuring, factOf, nodeFact, visit } from './test-site';

const states = ({ site }) => Object.fromEntries(site.nodes.map(({ id, state }) => [id, state]));
const quality = ({ site }, node) =>
  site.signal.find(({ source, metric }) => source === node && metric === 'linkQuality');
const controller = (replies) =>
  scripted((line) => `${line}\r\n${line ? `${replies[line] ?? 'Error: Unknown attribute.'}\r\n` : ''}AXELL WIRELESS>`);

describe('Overview', () => {
  test('a master', async () => {
    const site = await visit();
    expect(site.site.identity).toEqual({ model: 'OMU-M', name: 'Tunnel North', id: '01-01-0334', serial: '4JF3' });
    expect(factOf(site, 'unacknowledged')?.value).toBe(2);
    expect(factOf(site, 'input2')).toMatchObject({ label: 'Flood alarm', value: false });
    expect(factOf(site, 'clockOffsetS')).toMatchObject({ value: 0, tone: 'good' });
    expect(site.connection.unit.driver.idleLogoutMs).toBe(20 * 60_000);
  });

  test('a repeater on its own is its only node, and is asked nothing about a system', async () => {
    const site = await visit('axell-repeater');
    expect(states(site)).toEqual({ '7QX2': 'ok' });
    expect(factOf(site, 'clockOffsetS')).toMatchObject({ value: expect.closeTo(-420, -1), tone: 'warning' });
    expect(factOf(site, 'gps')?.value).toBe('59.3612;17.9711');
    // Only asking tells which levels a model has.
    expect(site.exchanges.flatMap(({ ok, command }) => (ok ? [] : command))).toEqual(['GET OLV', 'GET PTL']);
  });

  test('follows the door and an input', async () => {
    const site = await visit();
    await site.attend(['overview']);
    site.control('door', { state: 'open' });
    site.control('input', { pin: '2', level: 'high' });
    await site.clock.advance(7000);
    expect(factOf(site, 'door')).toMatchObject({ text: 'Open', tone: 'bad' });
    expect(factOf(site, 'input2')?.text).toBe('Alarm, voltage present');
    expect(factOf(site, 'relay')?.value).toBe(true);
  });

  test('an attribute that the firmware lacks is unknown, costs nothing else, and is not asked again and again', async () => {
    const site = await visit();
    await site.attend(['overview']);
    site.control('lack', { name: 'DST' });
    const sent = await commandsDuring(site, () => site.clock.advance(60_000));
    expect(factOf(site, 'door')).toMatchObject({ text: null, problem: { next: expect.stringContaining('lack') } });
    expect(sent.filter((line) => line === 'GET DST')).toHaveLength(1);
    expect(site.site.freshness.overview.problem).toBeUndefined();
  });

  test('garbage is unknown with its reply at hand, and unread alarms are not "none"', async () => {
    const peer = controller({ 'GET MDL': 'BSR424', 'GET CTM': '4#.8', 'GET DST': '', 'GET RMM': '7', 'GET EX1': '-' });
    const site = await visit('axell', { peer, watch: false });
    expect(factOf(site, 'temperatureC')).toMatchObject({ text: null, raw: '4#.8' });
    for (const id of ['door', 'rfMuted', 'input1', 'unacknowledged']) {
      expect(factOf(site, id), id).toMatchObject({ text: null, value: null });
      expect(factOf(site, id)?.tone, id).toBeUndefined();
    }
    expect(site.site.nodes).toMatchObject([{ state: 'unknown' }]);
    expect(site.site.freshness.alarms.problem).toBeDefined();
  });

  test('midnight between the date and the time is not a day’s error', () => {
    const at = new Date(2026, 2, 2, 23, 59, 59, 500).getTime();
    const date = { data: { date: '2026-03-02' }, at };
    expect(clockOf(date, { data: { time: '00:00:01' }, at: at + 2000 })).toEqual({
      time: '2026-03-03T00:00:01',
      offsetS: 0,
    });
  });
});

describe('the rules of the wire', () => {
  test('watching only reads, and shows nothing in the terminal', async () => {
    const site = await visit();
    const screen = site.screen;
    await site.attend(['overview', 'alarms', 'alarms/log', 'alarms/heartbeats', 'nodes', 'signal', 'firmware'], '56FR');
    await site.clock.advance(30_000);
    expect(site.exchanges.filter(({ command }) => matchLine(axellCatalog, command)?.form.risk !== 'read')).toEqual([]);
    expect(site.exchanges.filter(({ data }) => !data)).toEqual([]);
    expect(site.screen).toBe(screen);
  });

  test('a quiet site is asked for no record, node entry or long reply', async () => {
    const site = await visit();
    await site.call(connectionApi.catalog, site.on);
    await site.clock.advance(120_000);
    const sent = await commandsDuring(site, () => site.clock.advance(120_000));
    expect(sent.filter((line) => /OAI|NIN|LOGDUMP/.test(line))).toEqual([]);
    expect(site.sent).not.toMatch(/HELP|NODESTAT/);
  });

  test.each(['1', '56FR', '01-10-56FR'])('a typed reply after SET DNA @%s goes to that node alone', async (address) => {
    const site = await visit();
    site.control('temperature', { celsius: '51.5', node: '56FR' });
    await site.type(`SET DNA @${address}\r`, 500);
    await site.type('get ctm\r', 70_000);
    expect(nodeFact(site, '56FR', 'temperatureC')?.value).toBe(51.5);
    expect(factOf(site, 'temperatureC')?.value).toBeLessThan(45);
    expect(site.site.identity.name).toBe('Tunnel North');
  });

  test('after a spell of noise, a late reply and a reboot, the panels are right again', async () => {
    const site = await visit('axell', { cable: { baud: 38_400 } });
    const shown = () => ({
      states: states(site),
      alarms: site.site.alarms.map(({ key }) => key),
      identity: site.site.identity,
    });
    const before = shown();
    await site.attend(['overview', 'nodes', 'signal']);
    site.cable.faults.flipEvery = 150;
    await site.clock.advance(20_000);
    site.cable.faults.flipEvery = undefined;
    site.control('late');
    await site.clock.advance(40_000);
    expect(site.exchanges.some(({ error }) => error?.kind === 'timeout')).toBe(true);
    expect(shown()).toEqual(before);
    site.control('reboot');
    await site.clock.until(() => site.status.stance.kind === 'login');
    await site.call(connectionApi.logIn, { ...site.on, user: 'axell', password: 'axell' });
    await site.survey();
    expect(factOf(site, 'uptimeS')?.value).toBeLessThan(120);
    expect(shown()).toEqual(before);
  });

  test('a typed write is read back, on a node too', async () => {
    const site = await visit();
    await site.type('SET TAG South\r', 1000);
    await site.type('@2 SET TAG Stairs\r', 1000);
    expect(site.site.nodes.slice(0, 3).map(({ name }) => name)).toEqual(['South', 'Exit 7', 'Stairs']);
  });

  test('typed replies alone fill the panels, as a saved log’s do', async () => {
    const site = await rig('axell', { watch: false, nodes: 4 });
    for (const line of [
      'GET MDL',
      'GET NIN 0',
      'GET NIN 1',
      'GET OAI 1 1',
      '@1 GET RQL',
      'GET SWV',
      'LOGDUMP ALARM 1 5',
    ]) {
      await site.type(`${line}\r`, 500);
    }
    expect(states(site)).toEqual({ '4JF3': 'ok', '56FR': 'alarm' });
    expect(site.site.alarms).toMatchObject([{ node: '56FR', code: 'EX1' }]);
    expect(quality(site, '56FR').grade).toBe('excellent');
    expect(site.site.firmware).toContainEqual({ component: 'common', version: '2.5.6' });
    expect(site.connection.panels.alarmLog.items).toHaveLength(5);
    expect(site.exchanges.every(({ origin }) => origin === 'typed')).toBe(true);
  });
});

describe('accounts', () => {
  const logIn = (site, user) => site.call(connectionApi.logIn, { ...site.on, user, password: user });
  const unavailable = ({ site }) => site.actions.find(({ id }) => id === 'acknowledge').unavailable;

  test('a read-only one sees everything, and why it cannot act', async () => {
    const site = await rig('axell', { loggedIn: false, nodes: 4 });
    await logIn(site, 'viewer');
    await site.survey();
    expect(site.site.account).toEqual({ user: 'viewer', readOnly: true });
    expect(site.site.alarms).toHaveLength(2);
    expect(unavailable(site)).toMatch(/read-only/);

    site.control('logout');
    await site.clock.advance(1000);
    await logIn(site, 'axell');
    await site.survey();
    expect(site.site.account).toEqual({ user: 'axell', readOnly: false });
    expect(unavailable(site)).toBeUndefined();
  });

  test('one that was logged in already is looked up', async () => {
    expect((await visit()).site.account).toEqual({ user: 'axell', readOnly: false });
  });

  test('a login to a node changes neither the account nor the master’s values', async () => {
    const site = await visit();
    for (const line of ['ACCESS NODE 1', 'viewer', 'viewer', 'GET TAG', 'SET LMT 5'])
      await site.type(`${line}\r`, 3000);
    expect(site.screen).toContain('read-only access');
    expect(site.site.identity.name).toBe('Tunnel North');
    await site.type('EXIT\r', 5000);
    expect(site.site.account).toEqual({ user: 'axell', readOnly: false });
  });
});

describe('Nodes', () => {
  test('racks, slots, standby and a second feed', async () => {
    const { site } = await visit('axell', { nodes: 12 });
    expect(site.nodes).toHaveLength(13);
    expect(site.nodes[12]).toMatchObject({ id: '7A42', state: 'standby', badges: ['Standby'] });
    expect(site.topology.layout).toBe('racks');
    expect(site.topology.links.filter(({ to }) => to === '5S45')).toMatchObject([
      { from: '4JF3', state: 'up', port: { rack: 1, slot: 6 } },
      { state: 'standby', port: { rack: 1, slot: 5 } },
    ]);
    const odd = site.firmware.filter(({ mismatch, component }) => mismatch && component === 'target');
    expect(odd.map(({ node }) => node)).toEqual(['8JYB', '8JYY']);
  });

  test('a lost node is shown lost, keeps its last alarms, and is left alone until it is back', async () => {
    const site = await visit();
    await site.attend(['nodes', 'signal'], '56FR');
    site.control('fibre', { state: 'cut', node: '56FR' });
    await site.clock.advance(15_000);
    expect(states(site)['56FR']).toBe('lost');
    expect(quality(site, '56FR')).toMatchObject({ value: null, grade: undefined });
    expect(nodeFact(site, '56FR', 'linkQuality')?.text).toBeNull();
    expect(site.site.alarms.find(({ code }) => code === 'EX1').details[0].text).toMatch(/Last known/);
    const sent = await commandsDuring(site, () => site.clock.advance(30_000));
    expect(sent.filter((line) => line.startsWith('@56FR'))).toEqual([]);

    site.control('fibre', { state: 'mend', node: '56FR' });
    await site.clock.advance(10_000);
    expect(quality(site, '56FR').value).toBeGreaterThan(99);
  });

  test('when a node is deleted, the others’ alarms and values follow them to their new numbers', async () => {
    const site = await visit();
    await site.type('ACT NODE DELETE 1\r', 5000);
    expect(states(site)).toEqual({ '4JF3': 'ok', '624T': 'ok', '624Q': 'ok', '5TTR': 'alarm' });
    expect(site.site.alarms).toMatchObject([{ node: '5TTR', code: 'RXQ' }]);
    expect(quality(site, '56FR')).toBeUndefined();
  });

  test('a node whose entry is garbled is still there, by its number', async () => {
    const peer = controller({ 'GET SNI': 'M', 'GET NCO': '0-', 'GET NST': '01-', 'GET NIN 1': '1 56þ#' });
    const site = await visit('axell', { peer, watch: false });
    expect(site.site.nodes[1]).toMatchObject({ id: '#1', name: null, state: 'alarm' });
    expect(nodeFact(site, '#1', 'common')).toMatchObject({ text: null, raw: '1 56þ#' });
  });

  test('a detail is read only while it is open', async () => {
    const site = await visit();
    expect(nodeFact(site, '624T', 'uptimeS')).toBeUndefined();
    await site.attend(['nodes'], '624T');
    await site.clock.advance(1000);
    expect(nodeFact(site, '624T', 'repeaterId')?.text).toBe('01-10-624T');
    expect(nodeFact(site, '624T', 'loggedIn')?.text).toBe('Nobody');
    expect(nodeFact(site, '4JF3', 'loggedIn')?.text).toBe('axell');
  });

  test('a slave shows the whole system through its master, and only itself once cut off', async () => {
    const site = await visit('axell-slave');
    site.control('raise', { code: 'DOO' });
    site.control('raise', { code: 'PW1', node: '0' });
    await site.clock.advance(5000);
    const open = site.site.alarms.map(({ node, code }) => `${node} ${code}`);
    expect(open.toSorted()).toEqual(['4JF3 PW1', '56FR EX1', '5TTR RXQ', '624Q DOO']);
    expect(site.site.nodes.find(({ address }) => !address).id).toBe('624Q');

    site.control('fibre', { state: 'cut' });
    await site.clock.advance(40_000);
    expect(states(site)).toEqual({
      '4JF3': 'unknown',
      '56FR': 'unknown',
      '624T': 'unknown',
      '624Q': 'alarm',
      '5TTR': 'unknown',
    });
    expect(site.site.freshness.alarms.problem).toBeUndefined();
    expect(site.site.banners).toMatchObject([{ id: 'no-master' }]);
  });
});

describe('RF mute', () => {
  test('has a banner for as long as it lasts', async () => {
    const site = await visit();
    await site.act('mute');
    expect(site.site.banners).toMatchObject([{ tone: 'bad', action: 'unmute' }]);
    await site.act('unmute');
    expect(site.site.banners).toEqual([]);
  });

  test('on a node is noticed, whoever set it and whatever was read before', async () => {
    const site = await visit();
    await site.send('GET RMM', { node: '624T' });
    await site.type('@2 SET RMM 1\r', 12_000);
    expect(site.site.banners).toMatchObject([{ text: expect.stringContaining('Platform 1') }]);
    await site.act('unmuteNode', { subject: '624T' });
    expect(site.site.banners).toEqual([]);
  });
});

describe('Signal', () => {
  test('grades links and buses', async () => {
    const site = await visit('axell', { watch: false });
    await site.survey('signal');
    // Errors are counted between two readings.
    await site.clock.advance(280_000);
    await site.send('GET SST', { node: '56FR' });
    const { signal, tables } = await site.survey('signal');
    const of = (node) =>
      signal
        .filter(({ source, unit }) => source === node && unit === '%')
        .map(({ metric, grade }) => `${metric} ${grade}`);
    // The master has polled it 56 times since, and one poll was lost.
    expect(of('56FR')).toEqual(['linkQuality excellent', 'packetErrors excellent', 'busErrorRate good']);
    expect(quality(site, '5TTR')).toMatchObject({ grade: 'poor', unit: '%' });
    expect(tables.find(({ id }) => id === 'links').rows[3]).toMatchObject({ cells: { alarm: 'Raised' }, tone: 'bad' });
  });

  test('plots a pinned level, with a gap where it is too weak to measure, until it is unpinned', async () => {
    const site = await visit();
    const pinned = () => site.site.signal.filter((signal) => signal.pinned);
    await site.act('pin', { values: { attribute: 'olv' } });
    expect(pinned()[0]).toMatchObject({ source: '4JF3', metric: 'OLV', unit: 'dBm', value: expect.any(Number) });
    site.control('fibre', { state: 'cut', node: '1' });
    await site.clock.advance(6000);
    expect(pinned()[0].value).toBeNull();
    await site.act('unpin', { subject: pinned()[0].pinned });
    expect(await commandsDuring(site, () => site.clock.advance(6000))).not.toContain('GET OLV');
    expect(pinned()).toEqual([]);
  });

  test('pins what only HELP knows of, and a node’s own', async () => {
    const site = await visit();
    await site.act('pin', {
      answer: ({ params }) => ({ attribute: params[0].type.choices.find(({ value }) => value === 'FAN').value }),
    });
    await site.act('pin', { values: { attribute: 'GDL', node: '624T' } });
    expect(site.site.signal.filter(({ pinned }) => pinned)).toMatchObject([
      { metric: 'FAN', value: expect.closeTo(2300, -3) },
      { metric: 'GDL', source: '624T' },
    ]);
  });

  test.each([
    ['TAG', /no number/],
    ['XYZ', /Unknown attribute/],
    ['SNMP ROCOMMUNITY', /secret/],
    ['CTM\rACT RSR', /control character/],
  ])('refuses to pin %j', async (attribute, why) => {
    const site = await visit('axell-repeater', { watch: false });
    await expect(site.act('pin', { values: { attribute } })).rejects.toThrow(why);
  });
});

test('the model’s own attributes join the catalog with their INF text', async () => {
  const site = await visit('axell-repeater', { watch: false });
  await site.survey('commands');
  const { commands } = await site.call(connectionApi.catalog, site.on);
  expect(commands.slice(axellCatalog.commands.length)).toMatchObject([
    { name: 'FAN', notes: expect.stringContaining('Usage: GET FAN'), forms: [{ head: 'GET FAN ', risk: 'read' }] },
    { name: 'GDL' },
  ]);
});
