import 'net-snmp';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { PUT_BACK } from '#shared/model/trap';
import { runCommandLine, TARGET } from '../../../testing/command-line';
import { meddledRig } from '../../../testing/lies';
import { type Answerer, type Rig, type RigOptions, rig, scratchFolder } from '../../../testing/rig';
import { Technician } from '../../../testing/walk-rig';

const SMALL = { nodes: 1, logEntries: 1, watch: false };
const values = { host: '127.0.0.1' };

async function controller(lines: string[] = [], options: RigOptions = {}): Promise<Rig> {
  const site = await rig('axell', { ...SMALL, ...options });
  for (const line of lines) expect((await site.send(line)).error).toBeNull();
  await site.survey();
  return site;
}

async function destinations(site: Rig): Promise<string[]> {
  const found: string[] = [];
  for (const name of ['DEV', 'CDE', 'RAD', 'RPO', 'ADD', 'SNMP TRAPCOMMUNITY']) {
    const { data } = await site.clock.run(site.connection.wire().send(`GET ${name}`));
    found.push(JSON.stringify(data));
  }
  return found;
}

const stored = (home: string) => JSON.parse(readFileSync(join(home, 'trap-tests.json'), 'utf8'));
const FULL = [2, 3, 4, 5, 6, 7, 8].flatMap((number) => [
  `SET DEV ${number} ETH:TCP`,
  `SET RAD ${number} 10.20.0.${number}`,
  `SET RPO ${number} 23`,
  `SET SNMP TRAPCOMMUNITY ${number} Zq7horse`,
  `SET CDE ${number} 1`,
]);

test.each([
  ['a free destination', [], /Destination 2 is free/],
  ['one that is off, when none is free', [...FULL, 'SET CDE 5 0'], /Destination 5 is switched off/],
  ['the last, when all are in use', FULL, /Destination 8 is IN USE.*10\.20\.0\.8 gets no alarm/],
])('it borrows %s, after asking, and puts it back', async (_, lines, said) => {
  const site = await controller(lines);
  const before = await destinations(site);
  site.sent = '';
  const answer: Answerer = (question) => {
    expect(question).toMatchObject({ consequence: expect.stringMatching(said) });
    expect(site.sent).not.toMatch(/SET|ACT/);
    return true;
  };
  expect(await site.act('testTraps', { values, answer })).toMatchObject({
    outcome: 'verified',
    message: expect.stringMatching(/A trap came from 127\.0\.0\.1.*no proof for the site’s own destination/),
  });
  expect(await destinations(site)).toEqual(before);
  expect(stored(site.connection.home)).toEqual({ version: 1, tests: [] });
});

test('a lone SMS destination keeps its number while there are two', async () => {
  const site = await controller(['SET DEV 1 MC55I:SMS', 'SET ADD 2 +447700900123', 'SET MAD 2']);
  const before = await destinations(site);
  await site.act('testTraps', { values });
  expect(site.sent).toMatch(/SET RAD 1 \+447700900123\r.*SET DEV 2 ETH:SNMP\r.*SET DEV 2 -:-\r.*SET RAD 1 10\.20/s);
  expect(await destinations(site)).toEqual(before);
});

test('nothing is written if the person declines, or if it cannot be stored', async () => {
  const site = await controller();
  await expect(site.act('testTraps', { values, answer: () => undefined })).rejects.toThrow('Cancelled');
  const blockTheFile: Answerer = () => {
    mkdirSync(join(site.connection.home, 'trap-tests.json'));
    return true;
  };
  await expect(site.act('testTraps', { values, answer: blockTheFile })).rejects.toThrow('trap-tests.json');
  expect(site.sent).not.toMatch(/SET|ACT/);
});

test('a controller that sends no trap fails the test, and is put back', async () => {
  const site = await controller(['SET SRV snmp 0 161']);
  const before = await destinations(site);
  await expect(site.act('testTraps', { values })).rejects.toThrow(/No trap came.*Destination 2 is as it was/);
  expect(await destinations(site)).toEqual(before);
});

test('Cancel puts it back', async () => {
  const site = await controller(['SET SRV snmp 0 161']);
  const before = await destinations(site);
  site.cable?.far.received.on(() => {
    if (site.sent.endsWith('ACT HBT\r')) site.console.jobs.get('job-1').cancel();
  });
  await expect(site.act('testTraps', { values })).rejects.toThrow('Cancelled');
  expect(await destinations(site)).toEqual(before);
});

test('a controller that accepts the way back and does nothing stays on record', async () => {
  const { site, meddle } = await meddledRig('axell', SMALL);
  await site.survey();
  meddle(async ({ line: command }, send) =>
    /^SET (CDE 2 0|DEV 2 -)/.test(command)
      ? { command, lines: [], error: null, unsolicited: [], startedAt: 0 }
      : send(),
  );
  await expect(site.act('testTraps', { values })).rejects.toThrow('may still point at this laptop');
  expect(site.site.banners).toMatchObject([{ action: PUT_BACK }]);
});

async function cutOff(after: string, lines: string[] = []) {
  const home = scratchFolder();
  const first = await controller(lines, { home });
  const before = await destinations(first);
  const undo = first.cable?.far.received.on(() => {
    if (!first.sent.includes(after)) return;
    undo?.();
    first.unplug();
  });
  first.sent = '';
  await expect(first.act('testTraps', { values })).rejects.toThrow('may still point at this laptop');
  first.plug();
  await first.call(connectionApi.close, first.on);
  const connection = first.console.connections.open(first.connection.profile, { watch: false, detect: false });
  const next: Rig = Object.assign(first, { connection, on: { connection: connection.id } });
  await next.call(connectionApi.ready, next.on);
  await next.survey();
  return { home, before, next };
}

test.each([
  ['SET DEV 2', []],
  ['ACT HBT', []],
  ['SET RAD 8', FULL],
])('after a cable pulled at %s, the next connection offers to put it back', async (line, lines) => {
  const { home, before, next } = await cutOff(line, lines);
  expect(JSON.stringify(stored(home))).not.toContain('Zq7horse');
  expect(next.site.banners).toMatchObject([{ action: PUT_BACK }]);
  expect((await next.check()).findings).toContainEqual(expect.objectContaining({ id: 'trap-test-left' }));
  expect(await next.act(PUT_BACK)).toMatchObject({ outcome: 'verified' });
  expect(await destinations(next)).toEqual(before);
  expect(next.site.banners).toEqual([]);
});

test('it is not offered on another controller, nor forced on a destination that has been set up since', async () => {
  const { home, next } = await cutOff('ACT HBT');
  const other = await rig('axell-repeater', { ...SMALL, home });
  expect((await other.survey()).banners).toEqual([]);
  await next.send('SET RAD 2 10.20.0.77');
  next.sent = '';
  expect(await next.act(PUT_BACK)).toMatchObject({ message: expect.stringContaining('left as it is') });
  expect(next.sent).not.toContain('SET');
});

test('the command line warns of it, and puts it back only when told to', async () => {
  const { home, before, next } = await cutOff('ACT HBT');
  await next.call(connectionApi.release, next.on);
  const run = (...args: string[]) =>
    runCommandLine(next.clock, (link) => link.closed.on(next.peer.attach(link)), [...args, '--device', 'axell'], home);
  expect((await run('send', TARGET, 'GET TAG', '--yes')).stderr).toMatch(/destination 2 may still point.*put-back/);
  expect((await run('traps', 'put-back', TARGET)).stdout).toBe('Verified. Destination 2 is as it was.\n');
  await next.call(connectionApi.reopen, next.on);
  await next.call(connectionApi.ready, next.on);
  expect(await destinations(next)).toEqual(before);
});

test('alarm-reporting offers it for SNMP', async () => {
  const person = new Technician(await rig('axell', { nodes: 1, logEntries: 1 }));
  await person.start('alarm-reporting');
  await person.walk({
    method: { method: 'snmp' },
    traps: { 'destination 1.address': '10.20.0.9', 'destination 1.community': 'traps-7' },
    'trap-offer': { trapTest: 'yes' },
    'trap-test': { 'testTraps.host': '127.0.0.1' },
  });
  expect((await person.record('trap-test'))?.messages).toEqual([expect.stringMatching(/^Verified\. A trap came/)]);
});
