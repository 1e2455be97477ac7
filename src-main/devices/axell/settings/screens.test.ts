import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import { rig } from '../../../testing/rig';

async function screen(id, node?, name = 'axell') {
  const site = await rig(name, { nodes: 2, logEntries: 0 });
  await site.survey();
  await site.attend([`settings/${id}`], node);
  await site.clock.advance(1000);
  const rows = async (table) => {
    await site.clock.advance(2000);
    return site.site.tables.find((one) => one.id === table)?.rows.map((row) => row.id);
  };
  const fact = (wanted) =>
    site.site.facts
      .flatMap(({ panel, facts }) => (panel.startsWith('settings') ? facts : []))
      .find((one) => one.id === wanted);
  return { site, rows, fact };
}

const giving = (password) => (question) => (question.kind === 'password' ? password : true);

describe('users', () => {
  const values = { user: 'Marvin', access: 'read', password: 'Wibba45', again: 'Wibba45' };

  test('one is added to a node with its password, promoted and deleted', async () => {
    const { site, rows } = await screen('users', '56FR');
    const answer = giving('useradmin');
    await site.act('addUser', { subject: '56FR', values, answer });
    expect(await rows('accounts')).toContain('Marvin on 56FR');
    await site.act('promoteUser', { subject: 'Marvin on 56FR', values: { rights: '-rw -web' }, answer });
    expect((await site.send('GET UAI 3', { node: '56FR' })).lines).toEqual(['Marvin ReadWrite']);
    expect((await site.send('GET UAC')).lines).toEqual(['2']);
    await site.act('deleteUser', { subject: 'Marvin on 56FR', answer });
    expect(await rows('accounts')).toHaveLength(2);
    expect(JSON.stringify([site.exchanges, site.screen])).not.toContain('Wibba45');
  });

  test('a wrong password is tried once', async () => {
    const { site } = await screen('users');
    await expect(site.act('addUser', { values, answer: giving('wrong1') })).rejects.toThrow('Wrong password');
    expect(site.sent.match(/wrong1/g)).toHaveLength(1);
  });

  test('our own password needs the old one, and two new ones that agree', async () => {
    const { site } = await screen('users');
    const change = (again) =>
      site.act('changePassword', { subject: 'axell', values: { password: 'fresh1', again }, answer: giving('axell') });
    await expect(change('fresh2')).rejects.toThrow('differ');
    expect((await change('fresh1')).message).toBe('Password changed.');
  });
});

describe('nodes', () => {
  test('are detected, added as standby, and deleted', async () => {
    const { site, rows } = await screen('nodes');
    expect((await site.act('detectNodes')).message).toContain('8J77, 8J71');
    await site.act('addNode', { subject: '8J71', values: { feed: 'standby' } });
    expect(site.sent).toContain('ACT NODE ADD 8J71 0 1:4 1 57600 STANDBY\r');
    await site.act('deleteNode', { subject: '56FR' });
    await site.clock.advance(20_000);
    expect(await rows('nodeList')).toEqual(['624T', '8J71']);
  });

  test('both fibres of a dual-fed one leave the same rack', async () => {
    const { site } = await screen('nodes');
    const add = (secondPort) => site.act('addNode', { subject: '8J77', values: { feed: 'dual', secondPort } });
    await expect(add('2:1')).rejects.toThrow('same rack');
    await add('1:6');
    expect(site.sent).toContain('ACT NODE ADD 8J77 0 1:3 1 57600 DUALFED 1:6\r');
  });

  test.each([
    ['typing EXIT', (tab) => tab.type(bytesOf('exit\r'))],
    ['closing its tab', (tab) => void tab.close()],
    [
      'closing it in a trace',
      async (tab, clock) => [tab.type(bytesOf('trace modem\r')), await clock.advance(500), void tab.close()],
    ],
  ])('a node’s terminal is left by %s, and the node answers again', async (_, leave) => {
    const { site } = await screen('nodes');
    const tabs = [];
    site.console.connections.added.on((tab) => tabs.push(tab));
    const job = await site.call(connectionApi.act, { ...site.on, action: 'openNodeTerminal', subject: '624T' });
    await site.clock.advance(10);
    site.console.jobs.get(job).answer(true);
    await site.clock.advance(3000);
    const [tab] = tabs;
    await site.call(connectionApi.logIn, { connection: tab.id, user: 'axell', password: 'axell' });
    await site.clock.advance(3000);
    expect([tab.panels.site.identity.name, site.site.identity.name]).toEqual(['Platform 1', 'Tunnel North']);
    await leave(tab, site.clock);
    expect((await site.finish(job)).message).toContain('Logged out of Platform 1');
    expect((await site.send('GET TAG', { node: '624T' })).lines).toEqual(['Platform 1']);
  });

  test('a lost node’s terminal is refused in the master’s words', async () => {
    const { site } = await screen('nodes');
    site.control('fibre', { state: 'cut', node: '2' });
    await expect(site.act('openNodeTerminal', { subject: '624T' })).rejects.toThrow('No reply from node');
    expect((await site.send('GET TAG')).lines).toEqual(['Tunnel North']);
  });
});

test('an input’s level is live, and a node’s is kept apart from the master’s', async () => {
  const { site, fact } = await screen('inputs', '624T');
  site.control('input', { pin: '2', level: 'high', node: '624T' });
  await site.clock.advance(2000);
  expect(fact('level2').text).toBe('Voltage');
  await site.attend(['settings/inputs']);
  await site.clock.advance(2000);
  expect(fact('level2').text).toBe('No voltage');
});

test('a master’s levels are by rack and slot, with the node that each fibre feeds', async () => {
  const { site, fact } = await screen('site');
  site.control('fibre', { state: 'cut', node: '2' });
  await site.clock.advance(4000);
  expect(site.site.tables.find(({ id }) => id === 'fibreLevels').rows.slice(0, 2)).toMatchObject([
    { cells: { port: '1:1', node: 'Exit 7 (56FR)', OLV: '-1.2', PTL: '-32.0' }, tone: undefined },
    { cells: { port: '1:2', node: 'Platform 1 (624T)', OLV: '<-25', PTL: '<-70' }, tone: 'bad' },
  ]);
  expect(fact('ILV 1')).toMatchObject({ label: 'Input, rack 1', text: '-5.0 dBm' });
  await site.attend(['settings/site'], '56FR');
  await site.clock.advance(2000);
  expect(fact('PTL').text).toBe('-32.0 dBm');
});

test('a silent trace lasts until it is stopped, and leaves the line usable', async () => {
  const { site } = await screen('modem');
  const id = await site.call(connectionApi.act, { ...site.on, action: 'traceModem' });
  await site.clock.advance(60_000);
  expect(site.console.jobs.get(id).view.output).toContain('Starting modem trace.');
  site.console.jobs.get(id).cancel();
  expect((await site.finish(id)).message).toBe('Stopped.');
  expect((await site.send('GET LMT')).lines).toEqual(['20']);
});

test('the clock is set from the laptop, and a date that is right is left alone', async () => {
  const { site, fact } = await screen('site', undefined, 'axell-repeater');
  expect(fact('clock').text).toContain('behind');
  await site.act('setClock');
  await site.clock.advance(2000);
  expect(fact('clock').text).toContain('in step');
  expect(site.sent).not.toContain('SET DAT');
});

test('a reset goes to the node that is shown, and its confirmation names it', async () => {
  const { site } = await screen('site', '56FR');
  const answer = ({ consequence }) => consequence.startsWith('On Exit 7 (56FR)') || undefined;
  await site.act('resetModules', { subject: '56FR', answer });
  expect(site.sent.match(/[^\r]*ACT RHW/g)).toEqual(['@56FR ACT RHW']);
});

test('a replaced module shows in the list and in the log', async () => {
  const { site, rows } = await screen('inventory');
  await site.act('replaceHardware', { subject: '4711', values: { newSerial: '56ar' } });
  expect(await rows('hardware')).toContain('56AR');
  expect(await rows('hardwareLog')).toHaveLength(1);
});
