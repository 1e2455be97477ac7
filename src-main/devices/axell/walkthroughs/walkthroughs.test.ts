import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { meddledRig } from '../../../testing/lies';
import { type RigOptions, rig, scratchFolder } from '../../../testing/rig';
import { Technician } from '../../../testing/walk-rig';

async function technician(simulator: string, options: RigOptions = {}): Promise<Technician> {
  return new Technician(await rig(simulator, { watch: false, logEntries: 4, ...options }));
}

const NO_EXTRAS = { wiring: { door: 'no' }, users: { addAccount: 'no', changeAdmin: 'no' } };

test('a fibre system is installed from a site plan, in the manual’s order, and no password is stored', async () => {
  const home = scratchFolder();
  const person = await technician('axell', { nodes: 6, home });
  const site = person.rig;
  const plan = { site: 'Tunnel South', ipAddress: '10.30.0.9', netmask: '255.255.252.0', gateway: '10.30.0.1' };
  await person.start('fibre-system', 'afresh', { ...plan, alarmDestination: '10.20.0.7', attenuationDb: '11' });
  await person.walk({ 'input-level': { inputDbm: '4' }, add: { repeaters: '8' } }, 'links');

  const poor = await person.do('links');
  expect(poor?.checks[1]).toMatchObject({ verdict: 'fails', evidence: ['Cross passage 4 (5TTR): 87.2 %'] });
  site.control('fibre', { state: 'mend', node: '5TTR' });
  site.control('clear', { code: 'EX1', node: '56FR' });
  await person.walk({ 'master-downlink': { 'ATD 1.attenuationDb': '12' } }, 'repeater/8J77');
  expect((await person.do('repeater/8J77'))?.checks.at(-1), 'the factory’s name').toMatchObject({ verdict: 'fails' });
  await person.walk({
    'repeater/8J77': { 'TAG.tag': 'Exit 8' },
    'repeater/8J71': { 'TAG.tag': 'Exit 9' },
    'master-uplink': { 'ATU 2.attenuationDb': '9' },
    wiring: { input2: 'yes', relay: 'yes' },
    'door-open': () => site.control('door', { state: 'open' }),
    'door-closed': () => site.control('door', { state: 'closed' }),
    'input-2-fault': () => site.control('input', { pin: '2', level: 'high' }),
    'input-2-rest': () => site.control('input', { pin: '2', level: 'low' }),
    'relay-seen': { relaySeen: 'yes' },
    method: { method: 'ethernet' },
    'add-user': { 'addUser.user': 'night-shift', 'addUser.password': 'owl-4711', 'addUser.again': 'owl-4711' },
    'admin-password': { 'changeAdminPassword.password': 'lark-0815', 'changeAdminPassword.again': 'lark-0815' },
  });

  const lines = site.sent.split(/[\r\n]+/);
  const inOrder = [
    /^SET TAG Tunnel South/,
    /^SET ATD 1 12/,
    /56FR.*OLA|OLA.*56FR/,
    /56FR.*ATD 11/,
    /^ACT OLA 1:1/,
    /^SET ATU 2 9/,
    /^SET NIC eth0 STATIC 10.30.0.9 255.255.252.0 10.30.3.255/,
    /^SET ASC 10.20.0.7/,
  ].map((pattern) => lines.findIndex((line) => pattern.test(line)));
  expect(inOrder).not.toContain(-1);
  expect(inOrder).toEqual(inOrder.toSorted((a, b) => a - b));
  expect(lines, 'both fibres of the dual-fed node').toEqual(expect.arrayContaining(['ACT OLA 1:5', 'ACT OLA 1:6']));
  expect(await person.run()).toMatchObject({ finishedAt: expect.any(Number), plannedSite: 'Tunnel South' });
  const files = readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const stored = files.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')).join();
  expect(stored).toContain('night-shift was added');
  expect(stored).not.toMatch(/owl-4711|lark-0815/);
});

test('an off-air repeater gets no gain that its isolation does not allow', async () => {
  const person = await technician('axell-repeater');
  await person.start('off-air-repeater');
  await person.walk({ 'donor-level': { donorDbm: '-70' }, isolation: { isolationDb: '80' } }, 'plan-gain');
  const greedy = await person.do('plan-gain', { fullGainDb: '85', downlink: '20', uplink: '19' });
  expect(greedy?.checks.map(({ verdict, wanted }) => [verdict, wanted])).toEqual([
    ['holds', 'at most 65 dB'],
    ['fails', 'at most 65 dB'],
  ]);
  await expect(person.open('on-air')).rejects.toThrow('"Choose the gain" comes first');
  expect(person.rig.sent).not.toMatch(/SET AT[DU]|SET RMM 0/);

  await person.walk({
    ...NO_EXTRAS,
    'plan-gain': { uplink: '20' },
    method: { method: 'gprs' },
    gprs: { 'GPR APN.apn': 'internet', 'destination 1.address': '10.20.0.5', 'destination 1.port': '23' },
  });
  expect(person.rig.sent).toMatch(/SET RMM 1.*SET ATD 20.*SET ATU 20.*SET RMM 0/s);

  await person.do('isolation', { isolationDb: '75' });
  expect(await person.run()).toMatchObject({ finishedAt: null });
  expect((await person.open())?.key).toBe('plan-gain');
});

test.each([
  ['snmp', { traps: { 'destination 1.address': '10.20.0.9', 'destination 1.community': 'traps-7' } }],
  ['ethernet', { manager: { 'destination 1.address': '10.20.0.5', 'destination 1.port': '23' } }],
  ['sms', { sms: { phone: '+447700900123', 'SMC.number': '+447700900000' } }],
])('reporting by %s is proved by a delivered heartbeat', async (method, script) => {
  const person = await technician('axell-repeater');
  await person.start('alarm-reporting');
  await person.walk({ method: { method }, addressing: { addressing: 'DYNAMIC' }, ...script });
  expect((await person.record('test-message'))?.checks).toMatchObject([
    { evidence: [expect.stringContaining('Delivered')] },
  ]);
});

test('an earlier heartbeat that was delivered proves nothing', async () => {
  const person = await technician('axell', { nodes: 1 });
  await person.start('alarm-reporting');
  await person.walk(
    { method: { method: 'ethernet' }, manager: { 'destination 1.address': '192.0.2.9' } },
    'test-message',
  );
  expect(await person.do('test-message')).toMatchObject({ outcome: 'failed', checks: [{ verdict: 'fails' }] });
});

test('a module whose serial number was mistyped fails its check', async () => {
  const person = await technician('axell-repeater');
  await person.start('replacement');
  const swap = (): void => person.rig.control('swap', { old: 'BQX2', new: '56AR' });
  await person.walk({ job: { job: 'module' }, identify: { oldSerial: 'BQX2' }, swap }, 'record');
  expect(await person.do('record', { 'replaceHardware.newSerial': '56AB' })).toMatchObject({ outcome: 'failed' });
  await person.rig.send('HARDWARE REPLACE 56AB 56AR');
  expect(await person.do('record', {}, true)).toMatchObject({ outcome: 'passed' });
});

test('a new controller gets the old one’s settings', async () => {
  const home = scratchFolder();
  const before = await technician('axell', { nodes: 1, home });
  await before.rig.send('SET TAG Old name');
  await before.rig.send('SET RCH 720');
  await before.start('replacement');
  await before.walk({ job: { job: 'old' } });

  const after = await technician('axell', { nodes: 1, home });
  await after.start('replacement');
  await after.walk({ job: { job: 'new' } }, 'site-check');
  expect((await after.record('restore'))?.changes.map(({ id }) => id).sort()).toEqual(['RCH', 'TAG']);
});

test('a new master passes only once it lists as many repeaters as the design has', async () => {
  const home = scratchFolder();
  const person = await technician('axell', { nodes: 1, home });
  await person.start('replacement');
  await person.walk({ job: { job: 'old' } });
  await person.start('replacement');
  await person.walk({ job: { job: 'new' } }, 'nodes');
  const verdicts = async (...how) => (await person.do('nodes', ...how))?.checks.map(({ verdict }) => verdict);
  expect(await verdicts({ repeaters: '2' })).toEqual(['holds', 'holds', 'holds']);
  await person.rig.send('ACT NODE DELETE 56FR');
  expect(await verdicts({}, true), 'others in its place').toEqual(['holds', 'fails', 'holds']);
  await person.rig.send('ACT NODE DELETE ALL');
  expect(await verdicts({}, true)).toEqual(['fails', 'fails', 'fails']);
});

test('a destination with no address does not pass', async () => {
  const person = await technician('axell', { nodes: 1 });
  await person.start('alarm-reporting');
  await person.walk({ method: { method: 'ethernet' } }, 'manager');
  expect(await person.do('manager', { 'destination 1.address': '' })).toMatchObject({ outcome: 'failed' });
});

test('a repeater that cannot be muted is taken to be on the air', async () => {
  const { site, meddle } = await meddledRig('axell-repeater', { logEntries: 4 });
  meddle(async ({ line }, send) => ({ ...(await send()), ...(line === 'GET RMM' && { lines: ['2'] }) }));
  const person = new Technician(site);
  await person.start('off-air-repeater');
  expect(await person.open()).toMatchObject({ key: 'cannot-mute', caution: expect.stringContaining('oscillates') });
});

test('a walkthrough refuses a unit that it is not for, and says where to turn', async () => {
  const person = await technician('axell-slave', { nodes: 3 });
  await expect(person.start('fibre-system')).rejects.toMatchObject({
    problem: {
      message: expect.stringContaining('The master of a system'),
      next: expect.stringContaining('optical master'),
    },
  });
});

test.each([
  [undefined, 'STATIC'],
  [{ site: 'Quarry', addressing: 'DYNAMIC' }, 'DYNAMIC'],
])('with the plan %j, the addressing on offer is %s', async (plan, initial) => {
  const person = await technician('axell-repeater');
  await person.start('off-air-repeater', 'afresh', plan);
  for (let sheet = await person.open(); sheet?.key !== 'method'; sheet = await person.open())
    await person.skip(sheet.key, 'Done before');
  await person.do('method', { method: 'ethernet' });
  expect((await person.open('addressing'))?.params).toMatchObject([{ initial }]);
});
