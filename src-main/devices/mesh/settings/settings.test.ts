import { expect, test } from 'vitest';
import type { SettingValues } from '#shared/model/settings';
import type { SettingsDriver } from '../../../procedures/settings/settings-driver';
import { type RigOptions, rig, scripted } from '../../../testing/rig';

async function opened(options: RigOptions = {}) {
  const site = await rig('mesh', options);
  const settings = site.connection.unit.driver.settings as SettingsDriver;
  const wire = site.connection.wire();
  const list = await site.clock.run(settings.list(wire));
  const read = (...ids: string[]) => site.clock.run(settings.read(wire, ids));
  const rows = (id: string) =>
    site.site.tables.find((table) => table.id === id)?.rows.map(({ cells }) => Object.values(cells).join(' '));
  return { site, settings, list, read, rows };
}

const channel = (frequencyMhz: string, bandwidth = '3') => ({ channel: { frequencyMhz, bandwidth, powerDbm: '20' } });
const only600 = { bands: { bands: '400' }, subBands: { from71: '566', to71: '678' } };

test('every setting but the key is read, and what is read can be written back', async () => {
  const { site, settings, list, read } = await opened();
  const readings = await read(...list.map(({ id }) => id));
  for (const [id, reading] of Object.entries(readings)) {
    if ('problem' in reading) expect(id).toBe('key');
    else
      for (const line of settings.lines(id, reading.values, reading.values))
        expect((await site.send(line)).ok, line).toBe(true);
  }
  expect(await read(...list.map(({ id }) => id))).toEqual(readings);
  expect(readings.channel).toEqual({ values: { frequencyMhz: '1430', bandwidth: '3', powerDbm: '23' } });
});

test.each<[SettingValues, Record<string, string>]>([
  [channel('1440'), {}],
  [channel('1435'), { channel: 'not a preset' }],
  [channel('600'), { channel: 'not turned on' }],
  [channel('900'), { channel: 'neither band' }],
  [
    { ...channel('1430', '5'), presets: { entries: '1430/8' } },
    { channel: 'only these bandwidths: 10 MHz', presets: 'only these' },
  ],
  [{ bands: { bands: '400' } }, { bands: 'No sub-band' }],
  [only600, { bands: 'It is a preset', subBands: 'It is a preset' }],
  [{ ...only600, ...channel('600'), presets: { entries: '600/47' } }, {}],
  [{ subBands: { from66: '1420', to66: '1450' } }, { subBands: '1460 MHz is outside' }],
  [{ subBands: { from66: '1420' } }, { subBands: 'both ends' }],
  [{ whitelistEntries: { entries: '00:01:02:03:04:05' } }, { whitelistEntries: 'whitelist on' }],
  [{ whitelist: { whitelist: '1' }, whitelistEntries: { entries: '00:01:02:03:04:05' } }, {}],
  [{ fixedPower: { fixed: '1', powerDbm: '' } }, { fixedPower: 'Give the power' }],
])('%j conflicts in %j', async (values, expected) => {
  const { settings } = await opened({ watch: false });
  const matchers = Object.entries(expected).map(([id, text]) => [id, expect.stringContaining(text)]);
  expect(settings.conflicts?.(values)).toEqual(Object.fromEntries(matchers));
});

test('the order of the list takes a radio to the other band', async () => {
  const { site, settings, list, read } = await opened();
  const wanted: SettingValues = { ...channel('600'), presets: { entries: '600/47' }, ...only600 };
  for (const { id } of list.filter((setting) => wanted[setting.id])) {
    for (const line of settings.lines(id, wanted[id] ?? {}, undefined))
      expect((await site.send(line)).ok, line).toBe(true);
  }
  expect(await read('presets', 'channel')).toMatchObject({
    presets: { values: wanted.presets },
    channel: { values: wanted.channel },
  });
});

test('lists are edited through their tables, by the rules', async () => {
  const { site, rows } = await opened();
  await site.act('presets/add', { values: { frequencyMhz: '1437.50', bandwidths: '8' } });
  await site.act('presets/remove', { subject: '1470' });
  expect(rows('presets')).toHaveLength(5);
  expect(rows('presets')).toContain('1437.5 10 MHz');
  await expect(site.act('presets/remove', { subject: '1430' })).rejects.toThrow('1430 MHz');
  await expect(site.act('presets/add', { values: { frequencyMhz: '600', bandwidths: '47' } })).rejects.toThrow(
    'not turned on',
  );

  const values = { mac: 'aa:01:02:03:04:05' };
  await expect(site.act('whitelistEntries/add', { values })).rejects.toThrow('Turn the whitelist on');
  await site.send('AT^DSONMWLS=1');
  await site.act('whitelistEntries/add', { values });
  expect(rows('whitelistEntries')).toEqual(['AA:01:02:03:04:05']);

  await site.act('staticRoutes/add', { values: { destination: '402009f', nextHop: '4020093' } });
  expect(site.site.topology.links).toContainEqual(expect.objectContaining({ from: '4020093', to: '402009F' }));
  await site.act('staticRoutes/remove', { subject: '402009F' });
  expect(rows('staticRoutes')).toEqual([]);

  await site.act('filters/add', {
    values: { priority: '1', id: '3', precedence: '0', protocol: '17', destinationPorts: '5060.5070' },
  });
  expect(rows('filters')).toEqual(['High 3 0 Any 17 5060.5070 Any']);
  await site.act('filters/clear');
  expect(rows('filters')).toEqual([]);
});

test('a change of channel now is stored too, and waits for nothing', async () => {
  const { site, read } = await opened();
  await site.act('retune', { values: { frequencyMhz: '1450', bandwidth: '5' } });
  expect(await read('channel')).toMatchObject({ channel: { values: { frequencyMhz: '1450', powerDbm: '23' } } });
  expect(site.site.banners).toEqual([]);
});

test('a new MAC address does not make the radio a stranger', async () => {
  const { site } = await opened();
  await site.send('AT^MACCFG=1,"CA:01:00:00:1B:07"');
  site.connection.unit.guard.doubt();
  expect((await site.send('AT^DACS?')).ok).toBe(true);
});

test('a radio with two cells is told which is meant', async () => {
  const peer = scripted((line) =>
    line === 'AT^DRPS?' ? '\r\n^DRPS: (14300,3,"20"),(14500,3,"10"),0\r\n\r\nOK\r\n' : '\r\nERROR\r\n',
  );
  const { settings, read } = await opened({ peer, watch: false });
  const { channel: values } = channel('1440');
  expect(['channel', 'secondChannel'].flatMap((id) => settings.lines(id, values, undefined))).toEqual([
    'AT^DRPS=14400,3,"20",0',
    'AT^DRPS=14400,3,"20",1',
  ]);
  expect(await read('secondChannel', 'hopping')).toMatchObject({
    secondChannel: { values: { frequencyMhz: '1450' } },
    hopping: { problem: { kind: 'ERROR' } },
  });
});
