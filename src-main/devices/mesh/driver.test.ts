import { describe, expect, test } from 'vitest';
import { type Rig, rig, scripted } from '../../testing/rig';

const cable = { baud: 115200 };
const codes = ({ site }: Rig) => site.alarms.map(({ code, node }) => `${code} ${node}`);
const check = async (site: Rig) =>
  (await site.clock.run(site.connection.unit.driver.prove(site.connection.wire()))).findings;

async function watched(options = {}) {
  const site = await rig('mesh', { cable, ...options });
  await site.clock.advance(2000);
  return site;
}

test('the mesh is drawn from queries alone, with a clean terminal', async () => {
  const site = await watched();
  const { identity, nodes, topology, signal, alarms } = site.site;
  expect(identity.serial).toBe('4020090');
  expect(nodes.map(({ state }) => state)).toEqual(Array(8).fill('ok'));
  expect(nodes.filter(({ role }) => role === 'Control node')).toMatchObject([{ id: '4020093' }]);
  expect(topology.links.filter(({ grade }) => grade).map(({ to }) => to)).toEqual([
    '4020093',
    '4020096',
    '4020099',
    '402009C',
  ]);
  expect(topology.links.filter(({ grade }) => !grade)).toMatchObject([
    { from: '4020099', to: '402009F', state: 'up' },
    { from: '402009C', to: '40200A2', state: 'up' },
    { from: '4020099', to: '40200A5', label: '2 hops' },
  ]);
  expect(signal.filter(({ value }) => value !== null)).toHaveLength(4 * 2 * 7);
  expect(alarms).toEqual([]);
  expect(await check(site)).toEqual([]);
  expect(site.sent.split('\r').filter((line) => !/^$|\+AT$|\?$|=[23]$|CGMR/.test(line))).toEqual([]);
  expect(site.screen).toBe('');
});

test('a node that vanishes is lost, with the others intact, until it is back or forgotten', async () => {
  const site = await watched();
  site.control('leave', { node: '4020096' });
  await site.clock.advance(4000);
  expect(codes(site)).toEqual(['NODE_LOST 4020096']);
  expect(new Set(site.site.signal.filter(({ value }) => value === null).map(({ source }) => source))).toEqual(
    new Set(['4020096']),
  );
  site.control('join', { node: '4020096' });
  site.control('leave', { node: '4020093' });
  await site.clock.advance(4000);
  expect(codes(site)).toEqual(['NODE_LOST 4020093']);
  await site.act('forgetNode', { subject: '4020093' });
  expect(JSON.stringify([site.site.nodes, site.site.signal, site.site.alarms])).not.toContain('4020093');
});

test('a weak link and a high error rate are told apart', async () => {
  const site = await watched();
  site.control('obstruct', { node: '4020096', db: '40' });
  site.control('interfere', { node: '4020093', db: '23' });
  const { topology } = await site.survey();
  expect(codes(site)).toEqual(['HIGH_ERRORS 4020093', 'WEAK_LINK 4020096', 'HIGH_ERRORS 4020096']);
  expect(topology.links.find(({ to }) => to === '4020096')?.grade).toBe('poor');
});

test('a radio that has not joined calls no node lost, and joins once it has the channel and key', async () => {
  const site = await watched();
  site.control('unjoin');
  expect((await site.survey('signal')).freshness.signal?.problem).toBeUndefined();
  await site.survey();
  expect(codes(site)).toEqual(['NOT_JOINED 4020090']);
  await expect(site.act('restartRadio')).rejects.toThrow('has not joined');
  await site.send('AT^DRPS=14300,3,"23"');
  await site.type('AT^DAPI="30313233FBFA"\r', 100);
  expect(site.site.banners).toMatchObject([
    { text: 'Waiting for a radio restart: frequency, bandwidth and power; key.' },
  ]);
  await site.act('restartRadio');
  expect(codes(site)).toEqual([]);
  expect(await site.survey()).toMatchObject({ alarms: [], banners: [] });
});

describe('continuous transmission', () => {
  const values = { frequencyMhz: '1450', bandwidth: '3', powerDbm: '10', antennas: '0', tone: '1' };

  test('is checked and confirmed first, and has its banner while it lasts', async () => {
    const site = await watched();
    await expect(site.act('transmit', { values, answer: () => undefined })).rejects.toThrow('Cancelled');
    await expect(site.act('transmit', { values: { ...values, frequencyMhz: '600' } })).rejects.toThrow('not turned on');
    await expect(site.act('transmit', { values: { ...values, tone: '0', bandwidth: '2' } })).rejects.toThrow(
      '10 or 20',
    );
    expect(site.sent).not.toContain('DSONCTX=');
    await site.act('transmit', { values });
    expect(site.site.banners).toMatchObject([{ text: 'Continuous transmission is on at 1450 MHz, 10 dBm.' }]);
    await site.act('stopTransmitting');
    await site.clock.advance(7000);
    expect(site.site).toMatchObject({ banners: [], alarms: [] });
  });

  test('that was left on is an alarm until a restart has really ended it', async () => {
    const site = await rig('mesh');
    site.control('transmit');
    await site.survey();
    await site.type('AT^DSONCTX=0\r', 20_000);
    expect(codes(site)).toContain('CONTINUOUS_TX local');
    await site.type('AT+CFUN=0\r', 500);
    await site.type('AT+CFUN=1\r', 10_000);
    expect(codes(site)).toEqual([]);
  });
});

test.each(['typed', 'sent'])('the connection follows a baud change that is %s', async (how) => {
  const site = await watched();
  if (how === 'typed') await site.type('AT^DUBR=38400\r', 50);
  else await site.send('AT^DUBR=38400');
  expect(await site.send('AT^DUBR?')).toMatchObject({ data: { baud: 38400 } });
  expect((await site.send('AT^DUBR=300')).ok).toBe(false);
  expect(site.status.line?.baud).toBe(38400);
  expect(site.exchanges.filter(({ error }) => error?.kind === 'timeout')).toEqual([]);
});

test('reports that the person turns on reach both terminal and panels, and one of unknown layout is shown raw', async () => {
  const site = await watched();
  await site.type('AT^DRPR=1\r', 2000);
  site.sent = '';
  site.control('obstruct', { node: '4020096', db: '40' });
  site.control('report', { line: '^DRPRI: 0,14300,"-71"' });
  await site.clock.advance(10_000);
  expect(site.sent).not.toContain('DRPR');
  expect(site.screen).toContain('^DRPRI: 0,14300,16');
  expect(codes(site)).toContain('WEAK_LINK 4020096');
  expect(site.site.facts.at(-1)).toMatchObject({ panel: 'signal', facts: [{ text: '^DRPRI: 0,14300,"-71"' }] });
});

test('a measurement too long for a key to wait is fetched only while it is looked at', async () => {
  const site = await rig('mesh', { cable: { baud: 9600 } });
  await site.clock.advance(30_000);
  expect(site.sent.match(/DRPR=2/g)).toHaveLength(1);
  await site.attend(['signal']);
  await site.clock.advance(10_000);
  expect(site.sent.match(/DRPR=2/g)?.length).toBeGreaterThan(3);
});

test('the site check finds a deaf antenna, no cipher and a channel that a restart would change', async () => {
  const site = await watched();
  site.control('antenna', { port: '2', db: '25' });
  for (const line of ['AT^DCIAC=0', 'AT^DRPC=14400,3', 'AT^DSONSBR=66,14200,14650']) await site.send(line);
  expect((await check(site)).map(({ id }) => id)).toEqual([
    'no-cipher',
    'stored-channel',
    'restart',
    'plan/presets',
    'antenna/2',
  ]);
  Object.assign(site.cable?.faults ?? {}, { dead: true });
  expect((await check(site)).map(({ severity }) => severity)).toContain('indeterminate');
});

describe('other firmware', () => {
  const REPORT =
    '0,14300,16,0,"192.168.1.13",4020096,1,"-61",88,"-84","+17",420,"+10",52000,2,9000000,20,50,18,50,11,2,1,"+21","+12"';
  const radio = (more: Record<string, string>) => {
    const replies: Record<string, string> = {
      'AT^DACS?': '^DACS: 0,1\nOK',
      'AT^DRPR?': '^DRPR: 0\nOK',
      'AT^DIPAN=2': '^DIPAN: 1,4020096\nOK',
      'AT^DSONIPNN=3': '^DSONIPNN: 2,1\nA023456,170.168.1.56\n4020096,192.168.1.13\nOK',
      'AT+CGMR': 'V3.1\nOK',
      ...more,
    };
    return scripted((line) => `\n${replies[line] ?? 'ERROR'}\n`.replaceAll('\n', '\r\n'));
  };

  test.each([
    ['under its own prefix', { 'AT^DRPR=2': `^DRPR: ${REPORT}\nOK` }],
    ['after the OK', { 'AT^DRPR=2': `OK\n^DRPRI: ${REPORT}` }],
    ['only as reports', { 'AT^DRPR=1': `OK\n^DRPRI: ${REPORT}` }],
  ])('gives measurements %s', async (_, replies) => {
    const site = await rig('mesh', { peer: radio(replies), watch: false });
    const { signal, identity, firmware, freshness } = await site.survey();
    expect(signal).toContainEqual(
      expect.objectContaining({ source: '4020096', metric: 'rsrp', value: -84, grade: 'good' }),
    );
    expect([identity.serial, firmware[0]?.version]).toEqual(['A023456', 'V3.1']);
    expect(Object.values(freshness).flatMap(({ problem }) => problem ?? [])).toEqual([]);
    await site.clock.run(site.connection.close());
    expect(site.sent.match(/DRPR=[01]/g)).toEqual('AT^DRPR=1' in replies ? ['DRPR=1', 'DRPR=0'] : null);
  });
});
