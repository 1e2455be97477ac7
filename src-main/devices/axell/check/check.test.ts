import { expect, test } from 'vitest';
import { matchLine } from '#shared/catalog/lines';
import { rig, scripted } from '../../../testing/rig';
import { axellCatalog } from '../catalog';
import { commandsDuring, putInOrder } from '../test-site';

const check = async (site) => (await site.check()).findings;
const ids = async (site) => (await check(site)).map(({ id }) => id.replace(/^alarm\/.*/, 'alarm'));

async function inOrder() {
  const site = await rig('axell', { nodes: 2, watch: false });
  await putInOrder(site);
  return site;
}

test('a site in order has no finding, and is only read', async () => {
  const site = await inOrder();
  const sent = await commandsDuring(site, async () => expect(await check(site)).toEqual([]));
  expect(sent.filter((line) => matchLine(axellCatalog, line)?.form.risk !== 'read')).toEqual([]);
});

test('the demo site: worst first, each with evidence and a fix, and no community among them', async () => {
  const findings = await check(await rig('axell', { watch: false }));
  expect(findings.map(({ id, severity }) => `${severity} ${id.replace(/^alarm\/.*/, 'alarm')}`)).toEqual([
    'major poor-link/5TTR',
    'minor alarm',
    'minor nodes-unadded/4JF3',
    'warning alarm',
    'warning mixed-firmware',
    'warning snmp-default/4JF3',
  ]);
  for (const { evidence, fix } of findings) expect(evidence[0] && fix.text).toBeTruthy();
  expect(JSON.stringify(findings)).not.toMatch(/public|private/);
});

const fibre = (state) => (site) => site.control('fibre', { state, node: '1' });
const sending = (lines) => async (site) => {
  for (const line of lines.split('; ')) expect(await site.send(line)).toMatchObject({ ok: true });
  await site.clock.advance(10_000);
};

test.each([
  ['rf-on/624T', '@2 SET RMM 1', 'rf-muted/624T'],
  ['sources-on/4JF3', 'SET ALA DOO 4 0 4 0 0 3', 'sources-disabled/4JF3'],
  ['sources-on/56FR', '@1 SET ALA TEM 4 0 1 0 600 3', 'sources-disabled/56FR'],
  ['sources-on/56FR', '@1 SET ALA EX2 1 0 4 0 0 3', 'sources-unsent/56FR'],
  ['destinations/4JF3', 'SET CDE 1 0', 'no-destination/4JF3'],
  ['destinations/4JF3', 'SET ASC', 'no-destination/4JF3'],
  ['destinations/4JF3', 'SET EEN 0', 'no-destination/4JF3'],
  ['destinations/4JF3', 'SET DEV 2 ETH:TCP; SET CDE 2 1', 'bad-destination/4JF3'],
  ['delivered/4JF3', 'ACT CHB', 'undelivered/4JF3'],
  [
    'delivered/4JF3',
    'SET DEV 2 ETH:TCP; SET RAD 2 deaf.invalid; SET RPO 2 23; SET CDE 2 1; ACT HBT',
    'undelivered/4JF3',
  ],
  ['delivered/4JF3', 'SET RCH 60', 'heartbeat-overdue/4JF3'],
  ['heartbeats-on/4JF3', 'SET RCH 0', 'no-heartbeat/4JF3'],
  ['gprs-applied/4JF3', 'SET GPR APN other', 'gprs-unapplied/4JF3'],
  ['gprs-quiet/4JF3', 'SET GPR EXF noauth debug', 'gprs-debug/4JF3'],
  ['own-communities/4JF3', 'SET SNMP TRAPCOMMUNITY 1 public', 'snmp-default/4JF3'],
  ['right-time/56FR', '@1 SET TIM 120000', 'clock/56FR'],
  ['nodes-added/4JF3', 'ACT NODE DELETE 3', 'nodes-unadded/4JF3'],
  ['no-alarm/4JF3', (site) => site.control('door', { state: 'open' }) ?? site.clock.advance(5000), 'alarm'],
  ['no-alarm/624T', (site) => site.control('raise', { code: 'PW1', node: '2' }), 'alarm'],
  ['sound-link/56FR', fibre('degrade'), 'poor-link/56FR'],
  ['in-contact/56FR', fibre('cut'), 'node-lost/56FR'],
])('%s holds on a site in order, and fails after %s', async (id, damage, finding) => {
  const site = await inOrder();
  expect((await site.check()).claims).toContainEqual(expect.objectContaining({ id, state: 'holds' }));
  await (typeof damage === 'string' ? sending(damage) : damage)(site);
  const { claims, findings } = await site.check();
  expect(claims).toContainEqual(expect.objectContaining({ id, state: 'fails' }));
  expect(findings.map((each) => each.id.replace(/^alarm\/.*/, 'alarm'))).toContain(finding);
});

test('neither a community nor a GPRS flag is in any claim', async () => {
  const site = await inOrder();
  await site.send('SET GPR EXF password Zq7horse');
  expect(JSON.stringify(await site.check())).not.toMatch(/Zq7horse|r3ad|wr1te/);
});

test('a slave of a site in order gets Yes, and answers for its master and the other nodes', async () => {
  const site = await rig('axell-slave', { nodes: 3, watch: false });
  site.control('clear', { code: 'EX1', node: '1' });
  await sending('@0 SET SNMP ROCOMMUNITY r3ad; @0 SET SNMP RWCOMMUNITY wr1te; @0 ACT NODE ADD ALL')(site);
  const { claims, findings } = await site.check();
  expect(findings).toEqual([]);
  expect(claims.filter(({ id }) => id.startsWith('rf-on/')).map(({ node }) => node)).toEqual([
    '624Q',
    '4JF3',
    '56FR',
    '624T',
    '8J77',
  ]);
});

test('a destination that never answers', async () => {
  const site = await inOrder();
  for (const line of ['SET ASC nowhere.invalid', 'ACT HBT']) await site.send(line);
  await site.clock.advance(60_000);
  expect(await ids(site)).toContain('undelivered/4JF3');
});

test('a lost node, and a value that cannot be read, are not passed on the strength of an earlier check', async () => {
  const site = await inOrder();
  await check(site);
  site.control('fibre', { state: 'cut', node: '1' });
  site.control('lack', { name: 'RMM' });
  expect(await ids(site)).toEqual(expect.arrayContaining(['node-lost/56FR', 'unread/rmm/4JF3', 'unread/rmm/624T']));
});

test('a slave checks its master’s reporting, and says so when it cannot', async () => {
  const site = await rig('axell-slave', { nodes: 3, watch: false });
  expect(await ids(site)).toContain('snmp-default/4JF3');
  site.control('fibre', { state: 'cut' });
  expect(await ids(site)).toContain('unread/node/4JF3');
});

test('a full disk and unvalidated firmware, on a unit that answers little else', async () => {
  const replies = {
    'GET SNI': '-',
    'GET SPC': '0.1 0.1 0.1 45.3 96.0 2.0 25.0 0 21 6 0 0',
    'GET FMW FALLBACK LIST': 'Common: 1.4.4 Target: MBF-1.1.0',
    'GET RMM': '-',
  };
  const peer = scripted((line) => `${line}\r\n${line && `${replies[line] ?? 'Error: No.'}\r\n`}AXELL WIRELESS>`);
  const found = await ids(await rig('axell', { peer, watch: false }));
  const unread = ['oac', 'rmm', 'alarmconfig', 'cde', 'tim', 'gpr-changes', 'snmp-rocommunity'];
  const expected = ['disk-full', 'firmware-unvalidated', ...unread.map((name) => `unread/${name}`)];
  expect(found).toEqual(expect.arrayContaining(expected.map((id) => `${id}/local`)));
});
