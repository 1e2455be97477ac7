import { expect, test } from 'vitest';
import { rig } from '../testing/rig';
import { Technician } from '../testing/walk-rig';

const technician = async (simulator: string): Promise<Technician> =>
  new Technician(await rig(simulator, { watch: false }));

test.each(['3gpp', 'sequans', 'ublox', 'sony-ericsson'])('a locked %s modem is brought online', async (family) => {
  const person = await technician(family);
  person.rig.control('lock-sim');
  await person.start('modem-online', 'afresh', { apn: 'm2m.example' });
  await person.walk({ pin: { 'enterPin.pin': '1234' }, reach: { 'testConnection.host': 'example.com' } }, 'site-check');
  expect(await person.record('pin')).toMatchObject({ outcome: 'passed', answers: [{ text: '••••' }] });
  expect(await person.record('apn')).toMatchObject({ outcome: 'passed' });
  expect((await person.record('reach'))?.outcome).toBe(family === 'sequans' ? 'done' : 'not-needed');
  expect(person.rig.sent).toContain('"m2m.example"');
});

test('a radio joins only with the mesh’s channel and key', async () => {
  const person = await technician('mesh');
  person.rig.control('unjoin');
  await person.start('join-mesh');
  await person.walk({}, 'join');
  const channel = { 'channel.frequencyMhz': '1430', 'channel.bandwidth': '3', 'channel.powerDbm': '23' };
  expect(await person.do('join', channel)).toMatchObject({ outcome: 'failed' });
  await person.walk({ join: { 'key.key': '30313233FBFA' } });
  expect(JSON.stringify(await person.run())).not.toContain('30313233FBFA');
});

test('a converter stays muted until its reference is there', async () => {
  const person = await technician('cross');
  person.rig.control('reference', { state: 'off' });
  await person.start('converter');
  await person.walk({ frequency: { frequencyMhz: '2150' } }, 'reference');
  expect(await person.do('reference')).toMatchObject({ outcome: 'failed' });
  expect(person.rig.sent).not.toContain('{CM0}');
  person.rig.control('reference', { state: 'on' });
  await person.walk({ gain: { 'gain.gain': '12.5' } });
  expect(person.rig.sent).toMatch(/\{CM1\}.*\{CG125\}.*\{CM0\}/s);
});
