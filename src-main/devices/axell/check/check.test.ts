import { expect, test } from 'vitest';
import { matchLine } from '#shared/catalog/lines';
import { rig, scripted } from '../../../testing/rig';
import { axellCatalog } from '../catalog';
import { commandsDuring } from '../test-site';

const check = async (site) => (await site.check()).findings;
const ids = async (site) => (await check(site)).map(({ id }) => id.replace(/^alarm\/.*/, 'alarm'));

async function inOrder() {
  const site = await rig('axell', { nodes: 2, watch: false });
  site.control('clear', { code: 'EX1', node: '1' });
  for (const line of ['SET SNMP ROCOMMUNITY r3ad', 'SET SNMP RWCOMMUNITY wr1te', 'ACT NODE ADD ALL'])
    await site.send(line);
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

test.each([
  ['@2 SET RMM 1', 'rf-muted/624T'],
  ['SET ALA DOO 4 0 4 0 0 3', 'sources-disabled/4JF3'],
  ['@1 SET ALA TEM 4 0 1 0 600 3', 'sources-disabled/56FR'],
  ['@1 SET ALA EX2 1 0 4 0 0 3', 'sources-unsent/56FR'],
  ['SET CDE 1 0', 'no-destination/4JF3'],
  ['SET ASC', 'no-destination/4JF3'],
  ['SET EEN 0', 'no-destination/4JF3'],
  ['ACT CHB', 'undelivered/4JF3'],
  ['SET GPR APN other', 'gprs-unapplied/4JF3'],
  ['SET GPR EXF noauth debug', 'gprs-debug/4JF3'],
  ['SET SNMP TRAPCOMMUNITY 1 public', 'snmp-default/4JF3'],
  ['@1 SET TIM 120000', 'clock/56FR'],
])('%s is found', async (line, id) => {
  const site = await inOrder();
  expect(await site.send(line)).toMatchObject({ ok: true });
  expect(await ids(site)).toContain(id);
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
  site.control('lack', { name: 'SPC' });
  expect(await ids(site)).toEqual(expect.arrayContaining(['node-lost/56FR', 'unread/spc/4JF3', 'unread/spc/624T']));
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
