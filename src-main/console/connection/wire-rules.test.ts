// The ten rules of the wire (docs/architecture.md), on a simulated controller at 9600 baud.
import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { bytesOf, joinBytes, textOf } from '#shared/bytes';
import { rig } from '../../testing/rig';

async function visit(options = {}) {
  const site = await rig('axell', { cable: { baud: 9600 }, nodes: 4, logEntries: 20, ...options });
  await site.clock.advance(30_000);
  await site.clock.until(() => site.status.stance.kind === 'idle');
  return site;
}

const panelCount = (site) => site.exchanges.filter(({ origin }) => origin === 'panel').length;
const fact = (site, id) => site.site.facts.flatMap(({ facts }) => facts).find((each) => each.id === id);

describe('1. the person comes first', () => {
  test.each([
    ['a half-typed line', 'GET R', 'ID\r', /half typed/],
    ['a password question', 'SYSADMIN\r', '\x03', /password/],
    ['a trace', 'TRACE MODEM\r', '\x03', /TRACE MODEM is running/],
    ['a nested login', 'ACCESS NODE 1\r', 'axell\raxell\rEXIT\r', /./],
  ])('nothing is sent during %s', async (_, keys, ending, reason) => {
    const site = await visit();
    await site.type(keys, 2000);
    const { sent } = site;
    const { at } = site.site.freshness.overview;
    await site.clock.advance(25_000);
    expect(site.sent).toBe(sent);
    expect(site.status.paused).toMatch(reason);
    expect(site.site.freshness.overview.at).toBe(at);

    const before = panelCount(site);
    for (const line of ending.split(/(?<=\r)/)) await site.type(line, 3000);
    await site.clock.advance(30_000);
    expect(panelCount(site)).toBeGreaterThan(before);
  });
});

describe('2. keys wait, briefly and in order', () => {
  test('during a read of the whole log', async () => {
    const site = await visit({ logEntries: 300 });
    await site.attend(['alarms', 'alarms/log']);
    for (let round = 0; round < 20; round++) {
      await site.clock.until(() => site.status.stance.kind === 'engaged');
      const [from, start] = [site.sent.length, site.clock.now()];
      await site.type('G');
      await site.type('ET RID\r');
      await site.clock.until(() => /GET RID\r$/.test(site.sent.slice(from)));
      expect(site.clock.now() - start).toBeLessThanOrEqual(500);
      await site.clock.advance(700);
    }
    expect(site.exchanges.filter(({ origin, ok }) => origin === 'typed' && ok)).toHaveLength(20);
  });

  test('a long reply is fetched only for the panel that shows it', async () => {
    const site = await visit();
    expect(site.sent).not.toMatch(/NODESTAT|HELP/);
    await site.attend(['signal']);
    await site.clock.advance(20_000);
    expect(site.sent).toMatch(/NODESTAT/);
  });
});

describe('3. the terminal reads as if the person were alone', () => {
  test('panel traffic is in the Traffic view alone', async () => {
    const site = await visit();
    site.screen = '';
    for (let round = 0; round < 2; round++) await site.type('GET RID\r', 20_000);
    expect(site.screen).toBe('GET RID\r\n01-01-0334\r\nAXELL WIRELESS> '.repeat(2));
    expect(panelCount(site)).toBeGreaterThan(10);
  });

  test("an event inside a panel's request is shown", async () => {
    const site = await visit();
    site.screen = '';
    site.control('sysevent', { text: 'Door opened', when: 'reply' });
    await site.clock.advance(20_000);
    expect(site.screen).toBe('\r\nSYSEVENT: Door opened\r\nAXELL WIRELESS> ');
  });
});

describe('4. typed replies feed the panels, under the right name', () => {
  test('with no poll at all', async () => {
    const site = await visit({ watch: false });
    await site.type('GET TAG\r', 1000);
    expect(site.site.identity.name).toBe('Tunnel North');
  });

  test('not under SET DNA or a nested login', async () => {
    const site = await visit();
    const { identity } = structuredClone(site.site);
    for (const line of ['SET DNA 2', 'GET TAG', 'GET RID']) await site.type(`${line}\r`, 2000);
    await site.survey();
    expect(site.site.identity).toEqual(identity);
    for (const line of ['SET DNA', 'ACCESS NODE 1', 'axell', 'axell', 'GET TAG', 'GET MDL'])
      await site.type(`${line}\r`, 3000);
    expect(site.exchanges.at(-1)).toMatchObject({ command: 'GET MDL', ok: true, node: '1' });
    expect(site.site.identity).toEqual(identity);
  });
});

test('5. connecting and watching change nothing', async () => {
  const site = await visit();
  for (const panel of site.site.panels) {
    await site.attend([panel]);
    await site.clock.advance(30_000);
  }
  await site.call(connectionApi.close, site.on);
  expect(panelCount(site)).toBeGreaterThan(50);
  expect(site.sent).not.toMatch(/\b(SET|ACT) /);
});

test("6. a late reply is not the next command's, and its write is not repeated", async () => {
  const site = await visit({ watch: false });
  site.control('late', { seconds: '12' });
  expect(await site.send('GET TAG')).toMatchObject({ error: { kind: 'timeout' } });
  expect(await site.send('GET MDL')).toMatchObject({ lines: ['OMU-M'] });
  site.control('late', { seconds: '12' });
  expect(await site.send('SET LMT 20')).toMatchObject({ error: { kind: 'timeout' } });
  expect(await site.send('GET LMT')).toMatchObject({ lines: ['20'] });
  expect(site.sent.match(/SET LMT/g)).toHaveLength(1);
});

test('7. what cannot be read is unknown, with the reply at hand', async () => {
  const site = await visit();
  expect(fact(site, 'door').text).not.toBeNull();
  site.control('lack', { name: 'DST' });
  await site.type('GET DST\r', 1000);
  expect(fact(site, 'door')).toMatchObject({ text: null, raw: expect.stringMatching(/Error/) });
  expect(fact(site, 'door').tone).not.toBe('good');
});

test.each(['SET TAG a\rACT RHW', 'SET TAG a\nb', 'SET TAG \x03', 'SET TAG \x1b[A', 'SET TAG “a”'])(
  '8. %j never reaches the wire',
  async (line) => {
    const site = await visit({ watch: false });
    const { sent } = site;
    await expect(site.send(line)).rejects.toMatchObject({ problem: { kind: 'bad-input' } });
    await site.clock.advance(1000);
    expect(site.sent).toBe(sent);
  },
);

test('9. no password reaches the traffic or the bytes that are kept', async () => {
  const site = await rig('axell', { cable: { baud: 9600 }, loggedIn: false });
  await site.call(connectionApi.logIn, { ...site.on, user: 'axell', password: 'qqformqq' }).catch(() => {});
  const lines = ['axell', 'qqtypedqq', 'axell', 'axell', 'SYSADMIN', 'qqadminqq', 'SET ROP qqropqq'];
  for (const line of lines) {
    for (const key of `${line}\r`) await site.type(key, 30);
    await site.clock.advance(5000);
  }
  await site.send('SET GPR ASC "qqsentqq"');
  expect(site.sent.match(/qq\w+qq/g)).toHaveLength(5);

  const { traffic, wireLog } = site.connection;
  const way = (wanted) =>
    textOf(joinBytes(wireLog.items.filter(({ direction }) => direction === wanted).map(({ bytes }) => bytes)));
  expect(JSON.stringify(traffic.items) + way('rx') + way('tx')).not.toMatch(/q[qftars]/);
  expect(way('tx')).toContain('SYSADMIN');
});

test('9. masking ends with the command that held the secret', async () => {
  const site = await rig('3gpp', { cable: { baud: 9600 } });
  for (const line of ['AT+CPIN="7777"', 'AT+CGMI']) {
    for (const key of `${line}\r`) await site.type(key, 30);
    await site.clock.advance(3000);
  }
  const heard = site.connection.wireLog.items.filter(({ direction }) => direction === 'rx');
  const text = textOf(joinBytes(heard.map(({ bytes }) => bytes)));
  expect(text.slice(text.lastIndexOf('****'))).toContain('AT+CGMI');
  expect(text).not.toContain('7777');
});

test('10. a screen that never reads holds nothing up, and costs a bounded amount', async () => {
  const site = await rig('axell', { profile: { device: 'terminal' }, peer: () => ({ attach: () => () => {} }) });
  const chunk = bytesOf(`${'x'.repeat(65_534)}\r\n`);
  for (let count = 0; count < 160; count++) site.cable.far.write(chunk);
  await site.clock.advance(1);
  expect(site.status.rxBytes).toBe(160 * chunk.length);
  const { skipped } = await site.call(connectionApi.terminal, { ...site.on, since: 0 });
  expect(site.status.rxBytes - skipped).toBe(4 * 1024 * 1024);
  expect(site.connection.wireLog.items.length).toBeLessThan(20);
});
