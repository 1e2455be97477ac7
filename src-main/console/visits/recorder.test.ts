import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { visitsApi } from '#shared/api/visits';
import { bytesOf } from '#shared/bytes';
import { type Recording, SiteHistory } from '#shared/model/recording';
import { devices } from '../../devices/registry';
import { STREAMS } from '../../records/visits/formats';
import { readRecording } from '../../records/visits/reader';
import { type Rig, rig, scratchFolder, scripted } from '../../testing/rig';
import { capturedText, visitFolders } from '../../testing/stored-visit';

const disk = vi.hoisted(() => ({ freeBytes: Number.POSITIVE_INFINITY }));
vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  const writeSync = (file: number, bytes: Buffer, offset: number, length: number, position: number): number => {
    if (disk.freeBytes === 0) throw Object.assign(new Error('No space left on device'), { code: 'ENOSPC' });
    const written = real.writeSync(file, bytes, offset, Math.min(length, disk.freeBytes), position);
    disk.freeBytes -= written;
    return written;
  };
  return { ...real, writeSync };
});
afterEach(() => {
  disk.freeBytes = Number.POSITIVE_INFINITY;
});

const visitOf = (site: Rig): { visit: string } => ({ visit: site.console.visits.of(site.connection.id)?.id ?? '' });
const folderOf = (site: Rig): string => visitFolders(site.console.about.home)[0] ?? '';
const recordingOf = (site: Rig): Promise<Recording> => site.call(visitsApi.recording, visitOf(site));
const plainLine = (): Promise<Rig> => rig('axell', { peer: scripted({}), profile: { device: 'terminal' } });

test('a visit holds the capture, exchanges, alarms, samples and changes, and each file says its version', async () => {
  const site = await rig('axell');
  await site.clock.advance(20_000);
  const arrival = site.site.alarms;
  await site.type('SET TAG North portal\r', 1000);
  site.control('raise', { code: 'DOO', node: '2' });
  await site.clock.advance(20_000);

  const { events, traffic, samples, frames, gaps } = await recordingOf(site);
  expect(gaps).toEqual([]);
  expect(arrival).not.toEqual([]);
  expect(events).toMatchObject([
    { type: 'arrival', alarms: arrival.map(({ key }) => ({ key })) },
    { type: 'command', command: 'SET TAG North portal', typed: true, refusal: null },
    { type: 'raised', alarm: { code: 'DOO' } },
  ]);
  expect(traffic).toEqual(site.connection.traffic.items);
  expect(samples).toEqual(site.connection.panels.samples.items);
  expect(samples).not.toEqual([]);
  const history = new SiteHistory(frames);
  expect(history.at()).toEqual({ ...site.site, actions: [] });
  expect(history.at(events[0]?.at).alarms).toHaveLength(arrival.length);
  expect(await capturedText(folderOf(site), 'tx')).toBe(site.sent);

  await site.call(visitsApi.addNote, { ...visitOf(site), text: 'Hinge is loose' });
  for (const name of fs.readdirSync(folderOf(site))) {
    expect(fs.readFileSync(join(folderOf(site), name), 'latin1').slice(0, 80), name).toMatch(/"version": ?1\b/);
  }
});

test('a reconnection stays in the same visit, and closing ends it', async () => {
  const site = await rig('3gpp');
  await site.clock.advance(5000);
  site.unplug();
  await site.clock.advance(5000);
  site.plug();
  await site.clock.until(() => site.status.paused === null);
  await site.send('AT+CGMI');
  expect((await site.call(visitsApi.list, {})).visits).toMatchObject([{ state: 'recording' }]);

  await site.clock.run(site.connection.close());
  const { visits } = await site.call(visitsApi.list, {});
  expect(visits).toMatchObject([{ state: 'ended', device: '3gpp', simulated: false }]);
  expect(await capturedText(folderOf(site), 'tx')).toBe(site.sent);
});

test.each(devices.flatMap(({ simulators }) => simulators.map(({ name }) => name)))(
  'reading %s and leaving counts as no change',
  async (name) => {
    const site = await rig(name, { watch: false, logEntries: 4 });
    await site.survey();
    await site.clock.run(site.connection.close());
    expect((await site.call(visitsApi.list, {})).visits).toMatchObject([
      { changes: 0, openAlarms: site.site.alarms.length },
    ]);
  },
);

test('closing in the middle of a reading does not make the last good one look failed', async () => {
  const site = await rig('axell', { cable: { baud: 115_200 } });
  await site.clock.advance(10_000);
  const visit = visitOf(site);
  site.connection.unit.poller.refresh('alarms');
  await site.clock.advance(1);
  await site.clock.run(site.connection.close());
  expect(site.site.freshness.alarms?.problem?.kind).toBe('disconnected');
  const { frames } = await site.call(visitsApi.recording, visit);
  expect(new SiteHistory(frames).at().freshness.alarms).toEqual({ at: expect.any(Number) });
});

test('the alarms on arrival wait for every poll that brings some', async () => {
  const site = await rig('mesh', { cable: { baud: 1200 } });
  site.control('obstruct', { node: '4020096', db: '40' });
  await site.clock.advance(60_000);
  expect(site.site.alarms).not.toEqual([]);
  expect((await recordingOf(site)).events).toMatchObject([
    { type: 'arrival', alarms: site.site.alarms.map(({ key }) => ({ key })) },
  ]);
});

test('what is a second old is on the disk, with nobody asking for it', async () => {
  const line = await plainLine();
  for (const text of ['one', 'two']) {
    line.cable?.far.write(bytesOf(text));
    await line.clock.advance(999);
  }
  expect(await capturedText(folderOf(line), 'rx')).toBe('onetwo');
});

test('files cut off at any byte read as their whole records, with no complaint', async () => {
  const site = await rig('3gpp');
  await site.clock.advance(10_000);
  const [visit, whole] = [await site.call(visitsApi.read, visitOf(site)), await recordingOf(site)];
  const copy = scratchFolder();
  const property = fc.asyncProperty(fc.double({ min: 0, max: 1, noNaN: true }), fc.nat(200), async (share, bytes) => {
    for (const name of Object.values(STREAMS)) {
      const content = fs.readFileSync(join(folderOf(site), name));
      fs.writeFileSync(join(copy, name), content.subarray(0, Math.floor(content.length * share) + bytes));
    }
    const cut = await readRecording(copy, visit);
    expect(cut.gaps).toEqual([]);
    for (const list of ['frames', 'traffic', 'samples', 'capture', 'events'] as const) {
      expect(cut[list]).toEqual(whole[list].slice(0, cut[list].length));
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 30, examples: [0.3, 0.6, 0.9].map((share) => [share, 0]) });
});

test('a full disk is shown at once, the connection goes on, and nothing is lost if room is made soon', async () => {
  const site = await rig('3gpp');
  await site.clock.advance(5000);
  const status = async () => (await site.call(visitsApi.recorder, { ...site.on, since: 0 })).changes;
  disk.freeBytes = 7;
  await site.send('AT+CGMI');
  await site.clock.advance(500);
  expect(await status()).toMatchObject({ problem: { kind: 'disk-full', next: 'Free some space.' } });
  expect(await site.send('AT+CGMM')).toMatchObject({ ok: true });

  disk.freeBytes = Number.POSITIVE_INFINITY;
  await site.clock.advance(500);
  expect(await status()).toMatchObject({ problem: null });
  expect((await recordingOf(site)).gaps).toEqual([]);
  expect(await capturedText(folderOf(site), 'tx')).toBe(site.sent);
});

test('a flood onto a full disk is dropped past a bound, and the visit says so', async () => {
  const line = await plainLine();
  await line.clock.advance(1000);
  disk.freeBytes = 0;
  for (let megabytes = 0; megabytes < 12; megabytes++) line.cable?.far.write(new Uint8Array(1_000_000).fill(0x41));
  await line.clock.advance(1000);
  disk.freeBytes = Number.POSITIVE_INFINITY;
  await line.clock.advance(1000);
  line.cable?.far.write(bytesOf('after'));
  await line.clock.advance(1000);

  const text = await capturedText(folderOf(line), 'rx');
  expect(text.length).toBeLessThan(10_000_000);
  expect(text.slice(-6)).toBe('Aafter');
  expect((await recordingOf(line)).gaps).toContainEqual(expect.stringContaining('could not be stored'));
});

test('a data folder that cannot be written costs the record, and not the connection', async () => {
  const home = scratchFolder();
  fs.writeFileSync(join(home, 'visits'), '');
  const site = await rig('3gpp', { home });
  expect(await site.send('AT+CGMI')).toMatchObject({ ok: true });
  expect(site.console.visits.of(site.connection.id)?.status.problem?.kind).toBe('unwritable');
});
