import { describe, expect, test } from 'vitest';
import { settingsApi } from '#shared/api/settings';
import { cautionOf } from '#shared/catalog/cautions';
import { verdictOn } from '#shared/model/finding';
import { expectCheckCannotLie, meddledRig, outcomeWhenIgnored } from '../../testing/lies';
import { rig, scripted } from '../../testing/rig';
import { book, lineOf } from './catalog';

test('the check cannot lie', async () => {
  const cases = await expectCheckCannotLie(await meddledRig('mesh'), {
    absent: { kind: 'ERROR', message: 'ERROR' },
    refused: { kind: 'CME', code: 3, message: 'Operation not allowed' },
  });
  expect(cases).toBeGreaterThanOrEqual(80);
});

const report = ({ serial = 'B000002', port = 1, oneWay = 0, rsrp = '-80', snr = '+19', errors = 1 } = {}) =>
  `^DRPRI: 0,14400,7,${oneWay},"10.0.0.2",${serial},${port},"-60",90,"${rsrp}","${snr}",300,"+9",40000,${errors},8000000,19,50,19,50,12,2,1,"+22","+13"`;
const measured = (first = {}, second = first) => ({
  'AT^DRPR=2': `${report(first)}\n${report({ ...second, port: 2 })}`,
});
const members = (...nodes) => ({ 'AT^DSONIPNN=3': [`^DSONIPNN: ${nodes.length},1`, ...nodes].join('\n') });
const [OWN, NEAR, FAR] = ['B000001,10.0.0.1', 'B000002,10.0.0.2', 'B000003,10.0.0.3'];
const routes = (...more) => ({
  'AT^DSONRIRPT=2': ['0,B000002,1,B000002', ...more].map((route) => `^DSONRIRPT: ${route}`).join('\n'),
});
const TO_FAR = '0,B000003,2,B000002';

/** What no radio may lack. */
const LEAST = {
  'AT^DACS?': '^DACS: 0,1',
  'AT^DSONCTX?': '^DSONCTX: 0',
  'AT^DCIAC?': '^DCIAC: 3',
  'AT^DRPC?': '^DRPC: 14400,2',
  'AT^DRPS?': '^DRPS: 14400,2,"18"',
  'AT^DAOCNDI?': '^DAOCNDI: 04',
  'AT^DSONSBR?': '^DSONSBR: 66,14200,15300',
  'AT^DSONPFCFG?': '^DSONPFCFG: 2,14400,47,14500,47',
  'AT^DIPAN=2': '^DIPAN: 2,B000002,B000003',
  ...measured(),
};
const HEALTHY = {
  ...LEAST,
  'AT+CFUN?': '+CFUN:1',
  'AT^DSONSFTP?': '0,"-30"',
  'AT^DFHC?': '^DFHC:0',
  'AT^DSONMWLS?': '^DSONMWLS: 0',
  'AT^DSONSMFL?': '^DSONSMFL: 3',
  'AT^NETIFCFG?': '^NETIFCFG: 1,"10.0.0.1"',
  'AT^DSONMIRPT=2': '^DSONMIRPT: B000003',
  'AT^DSONNMF=1': '',
  ...members(OWN, NEAR, FAR),
  ...routes(TO_FAR),
};

/** A radio that answers from `rows`, as they stand at that moment, and refuses the rest. */
function standIn(rows) {
  const answer = (row) => (row === undefined ? 'ERROR' : row.includes('OK\n') ? row : `${row}\nOK`);
  const peer = scripted((line) => `\n${answer(rows[line])}\n`.replaceAll('\n', '\r\n'));
  return rig('mesh', { peer, watch: false });
}
const notHolding = ({ claims }) =>
  claims.filter(({ state, notChecked }) => state !== 'holds' && !notChecked).map(({ id, state }) => `${id} ${state}`);
const idsOf = ({ findings }) => findings.map(({ id }) => id);

describe('the site check', () => {
  const FIVE = ['B000004,10.0.0.4', 'B000005,10.0.0.5'];
  const FAULTS = [
    ['not-transmitting', 'CONTINUOUS_TX/B000001', { 'AT^DSONCTX?': '^DSONCTX: 1,14500,5,"23",0,0' }],
    ['radio-on', 'NOT_JOINED/B000001', { 'AT+CFUN?': '+CFUN:0' }],
    ['encrypted', 'no-cipher', { 'AT^DCIAC?': '^DCIAC: 0' }],
    ['channel-stored', 'stored-channel', { 'AT^DRPC?': '^DRPC: 14400,3' }],
    [
      'channel-stored',
      'stored-channel',
      { 'AT^DRPC?': '^DRPC: (14400,2),(14400,2),0', 'AT^DRPS?': '^DRPS: (14400,2,"18"),(14500,2,"18"),0' },
    ],
    ['power', 'low-power', { 'AT^DSONSFTP?': '1,"-30"' }],
    ['power', 'low-power', { 'AT^DRPS?': '^DRPS: 14400,2,"-40"' }],
    ['restarted', 'restart', {}, 'AT^DSONNMF=1'],
    ['plan', 'plan/channel', { 'AT^DSONPFCFG?': '^DSONPFCFG: 1,14500,47' }],
    ['plan', 'plan/presets', { 'AT^DSONPFCFG?': '^DSONPFCFG: 0' }],
    ['joined', 'NOT_JOINED/B000001', { 'AT^DACS?': '^DACS: 0,0' }],
    ['nodes-reachable', 'no-neighbour', { 'AT^DIPAN=2': '^DIPAN: 0', ...members(OWN), 'AT^DRPR=2': '' }],
    [
      'nodes-reachable',
      'NODE_LOST/B000003',
      { 'AT^DIPAN=2': '^DIPAN: 1,B000002', ...members(OWN, NEAR), 'AT^DSONMIRPT=2': '^DSONMIRPT: B000001' },
    ],
    ['nodes-reachable', 'unreachable', members(OWN, NEAR, FAR, FIVE[0])],
    ['addresses', 'address/B000001', members(OWN, NEAR, 'B000003,10.0.0.1')],
    ['addresses', 'address/B000003', members(OWN, NEAR, 'B000003,0.0.0.0')],
    ['whitelist', 'whitelist', { 'AT^DSONMWLS?': '^DSONMWLS: 1', 'AT^DSONMWLM?': '^DSONMWLM: 0,0' }],
    [
      'mesh-size',
      'mesh-size',
      {
        'AT^DIPAN=2': '^DIPAN: 4,B000002,B000003,B000004,B000005',
        ...members(OWN, NEAR, FAR, ...FIVE),
        ...routes(TO_FAR, '0,B000004,2,B000002', '0,B000005,2,B000002'),
      },
    ],
    ['routes', 'route/B000003', routes()],
    ['routes', 'route/B000003', routes(TO_FAR, '1,B000003,2,B000009')],
    ['routes', 'route/B000002', routes(TO_FAR, '1,B000002,2,B000003')],
    ['link/B000002', 'WEAK_LINK/B000002', measured({ rsrp: '-112' })],
    ['link/B000002', 'WEAK_LINK/B000002', measured({ snr: '-4' })],
    ['link/B000002', 'HIGH_ERRORS/B000002', measured({ errors: 30 })],
    ['link/B000002', 'ONE_WAY/B000002', measured({ oneWay: 1 })],
    ['antennas', 'antenna/1', measured({ rsrp: '-99' }, {})],
  ];
  const DOUBTS = [
    ['joined', 'unread/dacs', { 'AT^DACS?': '^DACS: 1,2' }],
    ['joined', 'unread/dacs', { 'AT^DACS?': '^DACS: 1,3' }],
    ['not-transmitting', 'unread/dsonctx', { 'AT^DSONCTX?': '^DSONCTX: 2' }],
    ['encrypted', 'unread/dciac', { 'AT^DCIAC?': '^DCIAC: 7' }],
    ['channel-stored', 'unread/drpc', { 'AT^DRPC?': '^DRPC: 14400,9' }],
    ['power', 'unread/drps', { 'AT^DRPS?': '^DRPS: 14400,2,"99"' }],
    ['plan', 'unread/bands', { 'AT^DSONPFCFG?': '^DSONPFCFG: 3,14400,47' }],
    ['nodes-reachable', 'unread/mesh', { 'AT^DIPAN=2': '^DIPAN: 3,B000002,B000003' }],
    ['nodes-reachable', 'unread/mesh', { 'AT^DIPAN=2': '^DIPAN: 3,B000002,B000003,B000004' }],
    ['nodes-reachable', 'unread/mesh', { 'AT^DSONIPNN=3': `^DSONIPNN: 3,0\n${OWN}\n${NEAR}\n${FAR}` }],
    ['control-node', 'unread/mesh', { 'AT^DSONMIRPT=2': '^DSONMIRPT: 0000000' }],
    ['neighbours-measured', 'unread/signal', { 'AT^DRPR=2': '' }],
    ['neighbours-measured', 'unread/signal', routes('0,B000003,1,B000003')],
    ['neighbours-measured', 'unread/layout', { 'AT^DRPR=2': `${report()}\n^DRPRI: 0,14400,"-71"` }],
    ['link/B000002', 'unread/link/B000002', measured({ rsrp: '+32767' })],
    ['link/B000002', 'unread/link/B000002', measured({ snr: '+77' })],
    ['link/B000002', 'unread/link/B000002', measured({ errors: 250 })],
    ['antennas', 'unread/antennas', measured({}, { rsrp: '-20' })],
  ];

  test.each([...FAULTS.map((row) => ['fails', ...row]), ...DOUBTS.map((row) => ['unknown', ...row])])(
    '%s: %s, with %s, where its healthy twin holds',
    async (state, claim, finding, changes, line) => {
      const rows = { ...HEALTHY };
      const site = await standIn(rows);
      const healthy = await site.check();
      expect(healthy.findings).toEqual([]);
      expect(healthy.claims).toContainEqual(expect.objectContaining({ id: claim, state: 'holds' }));
      Object.assign(rows, changes);
      if (typeof line === 'string') await site.send(line);
      const check = await site.check();
      expect(notHolding(check)).toContain(`${claim} ${state}`);
      expect(idsOf(check)).toContain(finding);
      if (state === 'unknown') expect(verdictOn(check.findings).kind).toBe('unknown');
      else
        expect(idsOf(check)).toEqual(
          finding === 'no-neighbour' ? [finding, 'NODE_LOST/B000002', 'NODE_LOST/B000003'] : [finding],
        );
    },
  );

  test('every claim is in those tables', async () => {
    const { claims } = await (await standIn(HEALTHY)).check();
    expect(new Set([...FAULTS, ...DOUBTS].map(([claim]) => claim))).toEqual(new Set(claims.map(({ id }) => id)));
  });

  test.each([
    ['only what no radio may lack', LEAST],
    ['no list of reachable nodes', { ...HEALTHY, 'AT^DIPAN=2': undefined }],
    ['zeros for a second cell', { ...HEALTHY, 'AT^DRPS?': '^DRPS: 14400,2,"18", ( 0,0,"0")' }],
    ['hopping, on another channel', { ...HEALTHY, 'AT^DRPC?': '^DRPC: 14500,2', 'AT^DFHC?': '^DFHC:1' }],
    ['measurements after the OK', { ...HEALTHY, 'AT^DRPR=2': `OK\n${HEALTHY['AT^DRPR=2']}` }],
    [
      'a whitelist for both nodes',
      {
        ...HEALTHY,
        'AT^DSONMWLS?': '^DSONMWLS: 1',
        'AT^DSONMWLM?': '^DSONMWLM: 2,2,"02:00:00:00:00:02","02:00:00:00:00:03"',
      },
    ],
  ])('a radio with %s is healthy', async (_, rows) => {
    expect((await (await standIn(rows)).check()).findings).toEqual([]);
  });

  test('a list of nodes with no OK after it, as in the manual, is read', async () => {
    const peer = scripted((line) => {
      const row = HEALTHY[line];
      return `\n${row ?? 'ERROR'}\n${row === undefined || line === 'AT^DSONIPNN=3' ? '' : 'OK\n'}`.replaceAll(
        '\n',
        '\r\n',
      );
    });
    expect((await (await rig('mesh', { peer, watch: false })).check()).findings).toEqual([]);
  });

  test('32 nodes at 9600 baud take under a minute', async () => {
    const site = await rig('mesh', { watch: false, nodes: 32, cable: { baud: 9600 } });
    site.control('gather');
    const start = site.clock.now();
    const { findings, claims } = await site.check();
    expect([findings, claims.filter(({ node }) => node).length]).toEqual([[], 31]);
    expect(site.clock.now() - start).toBeLessThan(15_000);
  });
});

describe('actions', () => {
  const MAC = '02:00:00:00:00:09';
  const FILTER = 'AT^DSONTFT=1,1,3,0,,6';
  const ACTIONS = {
    restartRadio: {},
    retune: { values: { frequencyMhz: '1430', bandwidth: '5' } },
    transmit: { values: { frequencyMhz: '1450', bandwidth: '3', powerDbm: '10', antennas: '0', tone: '1' } },
    stopTransmitting: { before: ['AT^DSONCTX=1,14500,5,"23",0,1'] },
    'presets/add': { values: { frequencyMhz: '1480', bandwidths: '47' } },
    'presets/remove': { subject: '1470' },
    'whitelistEntries/add': { before: ['AT^DSONMWLS=1'], values: { mac: MAC } },
    'whitelistEntries/remove': { before: ['AT^DSONMWLS=1', `AT^DSONMWLM=0,"${MAC}"`], subject: MAC },
    'staticRoutes/add': { values: { destination: '402009F', nextHop: '4020093' } },
    'staticRoutes/remove': { before: ['AT^DSONRICFG=0,402009F,4020093'], subject: '402009F' },
    'filters/add': { before: [FILTER], values: { priority: '1', id: '3', precedence: '0', protocol: '17' } },
    'filters/clear': { before: [FILTER] },
  };
  async function prepared(action) {
    const meddled = await meddledRig('mesh');
    for (const line of ACTIONS[action].before ?? []) await meddled.site.send(line);
    await meddled.site.survey();
    return meddled;
  }

  test('every action that sends anything is in the table', async () => {
    const { actions } = (await rig('mesh', { watch: false })).connection.unit.driver;
    expect(Object.keys(actions).sort()).toEqual(['forgetNode', ...Object.keys(ACTIONS)].sort());
  });

  test.each(Object.keys(ACTIONS))('%s is verified only where the radio acts on it', async (action) => {
    const meddled = await prepared(action);
    expect(await outcomeWhenIgnored(meddled, action, ACTIONS[action])).toBe('refused');
    const twin = await prepared(action);
    expect(await twin.site.act(action, ACTIONS[action])).toMatchObject({ outcome: 'verified' });
  });

  const answering = (replies) => async (request, send) => {
    const reply = replies[request.line];
    return reply ? { command: request.line, lines: [], unsolicited: [], error: null, startedAt: 0, ...reply } : send();
  };

  test('a transmission goes on, with its banner, where only the restart is ignored', async () => {
    const { site, meddle } = await prepared('stopTransmitting');
    meddle(answering({ 'AT+CFUN=0': {} }));
    await expect(site.act('stopTransmitting')).rejects.toThrow('never switched off');
    expect(site.site.banners).toContainEqual(expect.objectContaining({ id: 'transmitting' }));
  });

  test.each(['restartRadio', 'transmit', 'stopTransmitting'])(
    '%s is unverified where no restart can be seen',
    async (action) => {
      const { site, meddle } = await prepared(action);
      meddle(answering({ 'AT+CFUN?': { error: { kind: 'ERROR', message: 'ERROR' } } }));
      expect(await site.act(action, ACTIONS[action])).toMatchObject({ outcome: 'unverified' });
    },
  );

  test('a radio that is alone after its restart is not said to have joined', async () => {
    const site = await rig('mesh', { watch: false, nodes: 1 });
    expect((await site.act('restartRadio')).message).toBe(
      'The radio has restarted and is alone: it reaches no other node.',
    );
  });

  test('a channel that was not taken is not stored, and one that was not stored is not verified', async () => {
    const { site, meddle } = await prepared('retune');
    meddle(answering({ 'AT^DRPC=14300,5': {} }));
    await expect(site.act('retune', ACTIONS.retune)).rejects.toThrow('is on 1430 MHz, 10 MHz wide');
    expect(site.sent).not.toContain('DRPS=');
    meddle(answering({ 'AT^DRPS=14300,5,"23"': {} }));
    await expect(site.act('retune', ACTIONS.retune)).rejects.toThrow('takes it back');
  });

  test('a garbled list of filters is not an empty one', async () => {
    const { site, meddle } = await prepared('filters/clear');
    meddle(answering({ 'AT^DSONTFT?': { lines: ['^DSONTFT: ~~'] } }));
    expect(await site.act('filters/clear')).toMatchObject({ outcome: 'unverified' });
  });
});

test.each([
  [
    'a channel that is a preset already goes before the presets that drop the old one',
    { presets: { entries: '1440/47 1450/47 1460/47 1470/47' }, channel: { frequencyMhz: '1440' } },
    ['AT^DRPS=14400,3,"23"', 'AT^DSONPFCFG=1,14300'],
  ],
  [
    'a new channel waits for its preset',
    { presets: { entries: '1430/47 1440/47 1450/47 1460/47 1470/47 1480/47' }, channel: { frequencyMhz: '1480' } },
    ['AT^DSONPFCFG=0,14800,47', 'AT^DRPS=14800,3,"23"'],
  ],
  [
    'what may cut the radio off at once goes after what needs the mesh',
    { hopping: { hopping: '1' }, fixedPower: { fixed: '1' }, whitelist: { whitelist: '1' } },
    ['AT^DSONMWLS=1', 'AT^DFHC=1', 'AT^DSONSFTP=1,"10"'],
  ],
])('%s', async (_, wanted, lines) => {
  const site = await rig('mesh', { watch: false });
  const edits = Object.entries(wanted).map(([id, values]) => ({ id, values }));
  const { changes } = await site.call(settingsApi.plan, { ...site.on, edits });
  expect(changes.flatMap((change) => change.lines)).toEqual(lines);
});

test('the dangerous writes have a caution, and the harmless ones none', () => {
  const dangerous =
    `DRPS=14300,3,"20" DAOCNDI=400 DSONSBR=66,14200,14300 DSONPFCFG=1,14300 DSONSFTP=1,"-40" DFHC=0 DFHC=1
    DSONSCAP=0 DSONSCAP=2,1 DCIAC=0 DSONRICFG=0,B000003,B000002 DSONRICFG=1,B000003 DSONNMF=0 DSONSNA=1 DSONSMFL=3
    DSONSDA="10.0.0.9"`.split(/\s+/);
  const harmless =
    'DSONSFTP=0 DSONPFCFG=0,14300,47 DCIAC=2 DSONNMF=1 DSONSNA=0 DSONSMFL=0 DSONCTX=0 DRPR=1 DFHC? ELFUN=1';
  const cautioned = [...dangerous, ...harmless.split(' ')].filter((line) => cautionOf(book.catalog, `AT^${line}`));
  expect(cautioned).toEqual(dangerous);
});

test('a frequency between the bands is refused, and their edges are not', () => {
  const retune = (frequencyMhz) => () => lineOf('AT^DRPC=', { frequencyMhz });
  for (const mhz of [678.1, 900, 1419.9]) expect(retune(mhz)).toThrow('from 566 to 678 or from 1420 to 1530 MHz');
  for (const mhz of [566, 678, 1420, 1530]) expect(retune(mhz)).not.toThrow();
});
