import { expect, test } from 'vitest';
import { rig } from '../../testing/rig';

test('the type number and both versions are shown beside what the standard gives', async () => {
  const { facts, firmware, signal } = await (await rig('ublox')).survey();
  expect(facts.flatMap((group) => group.facts).find(({ id }) => id === 'typeNumber').text).toBe('LEXI-R10401D-00B-00');
  expect(firmware.map(({ version }) => version)).toEqual(['01.00', 'A00.02']);
  expect(signal.map(({ metric }) => metric)).toContain('rsrp');
});

test('a PIN is masked, though the general chapter has no +CPIN', async () => {
  const r = await rig('ublox');
  r.control('lock-sim', { code: 'pin' });
  await r.clock.advance(1000);
  await r.type('AT+CPIN="1234"\r', 1000);
  expect(r.exchanges.find(({ origin }) => origin === 'typed').command).toBe('AT+CPIN=••••');
});

test('a stored UCS2 is a finding, which its setting puts right', async () => {
  const r = await rig('ublox');
  const { driver } = r.connection.unit;
  const findings = async () => (await r.check()).findings.map(({ id }) => id);
  await r.send('AT+CSCS="UCS2"');
  expect(await findings()).toEqual(['character-set']);
  await r.clock.run(driver.settings.list(r.connection.wire()));
  for (const line of driver.settings.lines('characterSet', { charset: 'IRA' })) await r.send(line);
  expect(await findings()).toEqual([]);
});
