import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readLineOf } from '#shared/catalog/lines';
import { testCommandList } from '../../testing/command-list';
import { rig } from '../../testing/rig';
import { catalog, STATUSES } from './catalog';
import { decode } from './language';
import { SETTINGS } from './settings';

testCommandList('cross', catalog);

const cable = { baud: 9600 };
const decoded = (command: string, line: string) => decode({ command, lines: [line], error: null });

test.each([
  ['{SF}', '{SF2150}', { frequencyMhz: 2150 }],
  ['{SF}', '{07SF2150125}', { frequencyMhz: 2150.125 }],
  ['{SG}', '{SG155}', { gainDb: 15.5 }],
  ['{SO}', '{SO-0120}', { referenceOffset: -120 }],
  ['{SE}', '{SE2}', { referenceMode: 'auto' }],
  ['{SB}', '{SB1}', { referenceInUse: 'external' }],
  ['{Ss}', '{Ss255.255.255.000}', { netmask: '255.255.255.0', fitted: true }],
  ['{SV}', '{Sv3116-7786-2150W8Qver4.00}', { model: '3116-7786-2150', options: ['W8', 'Q'], version: '4.00' }],
  ['{SD}', '{SD1}', { outputPath: 'B', fitted: true }],
  ['{SA}', '{SA7}', null],
  ['{SF}', '{SF215}', null],
])('%s answered by %s', (command, line, data) => {
  expect(decoded(command, line)).toEqual(data);
});

test.each([
  ['gain', '5', '{CG050}'],
  ['referenceOffset', '0', '{CO+0000}'],
  ['referenceOffset', '-20', '{CO-0020}'],
])('%s %s is written as %s', (id, value, line) => {
  expect(SETTINGS.find((setting) => setting.id === id).lines({ [id]: value })).toEqual([line]);
});

test('any data decodes to finite values or to unknown', () => {
  const property = fc.property(
    fc.constantFrom(...STATUSES),
    fc.string({ unit: fc.constantFrom(...'019+-.verW ') }),
    ({ name }, data) => {
      expect(Object.values(decoded(`{${name}}`, `{${name}${data}}`) ?? {})).not.toContain(Number.NaN);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 500 });
});

describe('one converter', () => {
  test.each(['before', 'after', 'none'])('answers every read, with its > placed: %s', async (where) => {
    const site = await rig('cross', { cable, watch: false });
    site.control('ack', { where });
    for (const line of catalog.commands.flatMap((command) => readLineOf(command) ?? [])) {
      expect(Object.values((await site.send(line)).data ?? { null: null }), line).not.toContain(null);
    }
  });

  test('fills the panels by reading alone, and never sends an address', async () => {
    const site = await rig('cross', { cable });
    await site.clock.advance(5000);
    expect(site.site).toMatchObject({
      identity: { model: '3116-7786-2150' },
      alarms: [],
      signal: [{ metric: 'gain', value: 15.5 }],
      firmware: [{ version: '4.00' }],
    });
    expect(site.sent).toMatch(/^(\{S\w\})+$/);
    expect(site.screen).toBe('');
  });

  test('raises its alarms, and the site check finds them', async () => {
    const site = await rig('cross', { cable });
    await site.survey();
    await site.send('{CE1}');
    site.control('reference', { state: 'off' });
    await site.act('mute');
    const { alarms, banners } = await site.survey();
    expect(alarms.map(({ title }) => title)).toEqual([
      'Summary alarm',
      'RF output muted',
      'External reference missing',
    ]);
    expect(banners).toMatchObject([{ action: 'unmute' }]);
    const { findings } = await site.check();
    expect(findings.map(({ severity }) => severity)).toEqual(['critical', 'major', 'major']);
    await site.act('unmute');
    expect(site.site.banners).toEqual([]);
  });

  test('has each set read back, which shows a value that was not taken', async () => {
    const site = await rig('cross', { cable });
    await site.survey();
    await site.type('{CG200}', 500);
    expect(site.site.signal[0]?.value).toBe(20);
    await site.type('{CG900}', 500);
    expect(site.site.signal[0]?.value).toBe(20);
  });

  test('that has lost power shows no old values, and comes back', async () => {
    const site = await rig('cross', { cable });
    await site.survey();
    site.control('power', { state: 'off' });
    await site.clock.advance(10_000);
    expect(site.site).toMatchObject({ nodes: [{ state: 'lost' }], signal: [{ value: null }] });
    site.control('power', { state: 'on' });
    await site.clock.advance(20_000);
    expect(site.site).toMatchObject({ nodes: [{ state: 'ok' }], signal: [{ value: 15.5 }] });
  });
});

describe('a bus', () => {
  const states = ({ site }: Awaited<ReturnType<typeof rig>>) => site.nodes.map(({ id, state }) => `${id} ${state}`);

  test.each([true, false])('is scanned, and an option that is not fitted is no error (watching: %s)', async (watch) => {
    const site = await rig('cross-bus', { cable, watch });
    const start = site.clock.now();
    const { nodes, freshness, signal } = await site.survey();
    expect(states(site)).toEqual(['01 ok', '02 ok', '07 ok']);
    expect(signal).toHaveLength(3);
    expect(nodes[1]?.details).toContainEqual(expect.objectContaining({ id: 'ipAddress', text: 'Option not fitted' }));
    expect(Object.values(freshness).flatMap(({ problem }) => problem ?? [])).toEqual([]);
    expect(site.clock.now() - start).toBeLessThan(watch ? 25_000 : 12_000);
    expect(await site.send('{02Si}')).toMatchObject({ ok: true, data: { fitted: false } });
  });

  test('keeps its other units when the first is switched off', async () => {
    const site = await rig('cross-bus', { cable });
    await site.survey();
    site.control('power', { unit: '01', state: 'off' });
    site.control('alarm', { unit: '07' });
    await site.clock.advance(10_000);
    expect(states(site)).toEqual(['01 lost', '02 ok', '07 alarm']);
    await site.act('muteNode', { subject: '02' });
    expect(site.sent.match(/\{\d*C[^}]*\}/g)).toEqual(['{02CM1}']);
  });

  test('shows two units with one address for what they are', async () => {
    const site = await rig('cross-bus', { cable });
    site.control('address', { unit: '07', address: '02' });
    const { alarms } = await site.survey();
    expect(alarms).toMatchObject([{ node: '02', title: 'Two units answer at once' }]);
    expect(states(site)).toEqual(['01 ok', '02 alarm']);
  });

  test('loses one value to a broken frame, and keeps the rest', async () => {
    const site = await rig('cross-bus', { cable, watch: false, profile: { address: '7' } });
    await site.survey();
    site.control('break');
    expect(await site.send('{SG}')).toMatchObject({ error: { kind: 'broken-frame' }, lines: ['{07SG'] });
    expect(site.site.nodes[2]?.facts.map(({ text }) => text)).toEqual(['1950 MHz', null, 'On', 'None']);
  });
});
