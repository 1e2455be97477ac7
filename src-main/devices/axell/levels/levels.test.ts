import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { settingsApi } from '#shared/api/settings';
import { describeLevel } from '#shared/model/levels';
import { LimitsFile } from '../../../records/design';
import { meddledRig } from '../../../testing/lies';
import { type Rig, scratchFolder } from '../../../testing/rig';
import { Technician } from '../../../testing/walk-rig';
import axell from '../device';
import { commandsDuring, visit } from '../test-site';

const levelOf = ({ site }: Rig, source: string, metric: string, channel?: string) =>
  site.signal.find((it) => it.source === source && it.metric === metric && it.channel === channel);

test('a fibre’s levels are those of the node that it feeds, from both of its ends', async () => {
  const site = await visit('axell', { watch: false });
  expect(levelOf(site, '4JF3', 'inputLevel', 'Rack 1')).toMatchObject({ value: -5, unit: 'dBm', grade: 'good' });
  expect(levelOf(site, '4JF3', 'uplinkAttenuation', 'Rack 2')).toMatchObject({ value: 6, unit: 'dB' });
  expect(levelOf(site, '56FR', 'opticalLevel', 'Downlink')).toMatchObject({ value: -1.2, limits: { least: -15 } });
  expect(levelOf(site, '56FR', 'pilotLevel', 'Uplink')).toMatchObject({ value: -32, grade: 'good' });
  expect(levelOf(site, '4JF3', 'opticalLevel', 'Slot 1:5'), 'not added').toMatchObject({ grade: undefined });
});

test('a level below detection is never a number, and a lost node keeps none of its own', async () => {
  const site = await visit();
  site.control('fibre', { state: 'cut', node: '56FR' });
  await site.survey();
  const uplink = levelOf(site, '56FR', 'opticalLevel', 'Uplink');
  expect(uplink).toMatchObject({ value: null, belowDetection: -25, grade: 'poor' });
  expect(describeLevel(uplink)).toBe('Below detection');
  expect(describeLevel(levelOf(site, '56FR', 'opticalLevel', 'Downlink'))).toBeNull();
});

test('the nodes’ levels are read only while somebody looks at them', async () => {
  const site = await visit();
  const ofNodes = async () => (await commandsDuring(site, () => site.clock.advance(70_000))).join();
  expect(await ofNodes()).not.toMatch(/@\w+ GET OLV/);
  await site.attend(['signal']);
  expect(await ofNodes()).toMatch(/@56FR GET OLV.*@5TTR GET OLV/);
});

test('the check records each level, and holds it to the person’s limits', async () => {
  const home = scratchFolder();
  const site = await visit('axell', { watch: false, nodes: 2, home });
  const claimIds = async () => (await site.check()).claims.map(({ id }) => id).join();
  expect(await claimIds(), 'nobody has entered these').not.toMatch(/planned|isolation|attenuation/);

  await new LimitsFile(home, axell).change({ optical: { least: -1 } });
  const { claims, findings, levels } = await site.check();
  expect(claims.find(({ id }) => id === 'optical-level/56FR')?.state).toBe('fails');
  expect(findings.map(({ text }) => text)).toContain(
    'Exit 7 (56FR): Optical level, uplink is -1.2 dBm, and it must be at least -1 dBm',
  );
  expect(levels.filter(({ source }) => source === '56FR').map(({ metric }) => metric)).toEqual([
    ...['opticalLevel', 'pilotLevel'],
    ...['inputLevel', 'opticalLevel', 'pilotLevel', 'downlinkAttenuation', 'uplinkAttenuation'],
  ]);

  writeFileSync(join(home, 'limits.json'), '{');
  expect((await site.check()).claims.find(({ id }) => id === 'pilot-level/56FR')).toMatchObject({
    state: 'unknown',
    detail: expect.stringContaining('limits.json'),
  });
});

test('a standby node’s dark fibre is no finding', async () => {
  const { site, meddle } = await meddledRig('axell', { nodes: 12, logEntries: 2 });
  meddle(async ({ line, node }, send) => {
    const reply = await send();
    const darken = (text: string) => text.split(' ').with(11, '<-25').join(' ');
    return line === 'GET OLV' && !node ? { ...reply, lines: reply.lines.map(darken) } : reply;
  });
  expect((await site.check()).findings.filter(({ id }) => id.includes('7A42'))).toEqual([]);
  expect(levelOf(site, '7A42', 'opticalLevel', 'Uplink')).toMatchObject({ belowDetection: -25, grade: undefined });
});

test('an off-air repeater leads with its donor level', async () => {
  const site = await visit('axell-repeater', { watch: false });
  expect(site.site.signal.filter(({ leads }) => leads)).toMatchObject([
    { metric: 'inputLevel', label: 'Donor level', value: -62, grade: 'good' },
  ]);
});

test('the walkthrough’s isolation gives a margin that follows the attenuation, and a claim', async () => {
  const site = await visit('axell-repeater', { watch: false });
  const person = new Technician(site);
  await person.start('off-air-repeater');
  const gain = { fullGainDb: '85', downlink: '22', uplink: '21' };
  await person.walk(
    { 'donor-level': { donorDbm: '-70' }, isolation: { isolationDb: '80' }, 'plan-gain': gain },
    'on-air',
  );
  expect(levelOf(site, '7QX2', 'inputLevel').limits.least).toBe(-70);
  expect(levelOf(site, '7QX2', 'isolationMargin')).toMatchObject({ value: 16, grade: 'good' });
  await site.send('SET ATU 10');
  expect((await site.check()).findings.map(({ text }) => text)).toContain(
    'Quarry Road (7QX2): Isolation margin is 5 dB, and it must be at least 15 dB',
  );
});

test('a repaired fibre is graded on what has happened since, and a standby node is no error', async () => {
  const site = await visit('axell', { nodes: 12, watch: false, logEntries: 2 });
  const gradesAfter = async (ms: number) => {
    await site.clock.advance(ms);
    await site.send('NODESTAT');
    await site.send('GET SST', { node: '5TTR' });
    return ['busErrorRate', 'packetErrors'].map((metric) => levelOf(site, '5TTR', metric).grade);
  };
  expect(await gradesAfter(0), 'counted since start-up').toEqual([undefined, undefined]);
  expect((await gradesAfter(280_000))[0]).toBe('poor');
  site.control('fibre', { state: 'mend', node: '5TTR' });
  await site.act('restartCounting');
  expect(await gradesAfter(280_000)).toEqual(['excellent', 'excellent']);
  expect(levelOf(site, 'Bus 0', 'busErrorRate').grade).toBe('excellent');
  expect(site.site.signal.filter(({ source, unit }) => source === '7A42' && unit === '%')).toEqual([]);

  const backup = await site.finish(await site.call(settingsApi.backUp, { ...site.on, withNodes: true }));
  expect(backup.data).toMatchObject({ units: 12, gaps: [] });
});
