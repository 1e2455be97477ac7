// Data contexts through a backup, a restore and the walkthrough.
import { expect, test } from 'vitest';
import { rig } from '../../testing/rig';
import { SettingsRig } from '../../testing/settings-rig';
import { Technician } from '../../testing/walk-rig';

const WHOLE = '2,"IP","m2m.example","10.1.2.3",0,1,1,0,2';
const linesOf = ({ changes }) => changes.flatMap(({ lines }) => lines);
const contextsOf = async (modem) => (await modem.send('AT+CGDCONT?')).lines;

test('a context is restored whole, before its login, and the password is named as missing', async () => {
  const old = await SettingsRig.open('3gpp');
  await old.send(`AT+CGDCONT=${WHOLE};+CGAUTH=2,2,"me","hush";+CEMODE=0;+CPSMS=1`);
  const backup = await old.backUp();
  expect(backup).not.toContain('hush');

  const spare = await SettingsRig.open('3gpp');
  const plan = await spare.restore(backup);
  expect(linesOf(plan)).toEqual([
    `AT+CGDCONT=${WHOLE}`,
    'AT+CGAUTH=2,2,••••',
    'AT+CEMODE=0',
    expect.stringContaining('AT+CPSMS=1'),
  ]);
  expect((await spare.send('AT+CGAUTH?')).lines).toContainEqual(expect.stringContaining('2,2,"me"'));
  expect(plan.omitted).toMatchObject([{ reason: expect.stringContaining('Secrets'), labels: ['Login of context 2'] }]);
  expect(await contextsOf(spare)).toEqual(await contextsOf(old));
});

test('a new APN keeps the rest of its context, the values that we have no name for included', async () => {
  const modem = await rig('3gpp', { watch: false });
  modem.peer.port.define({ '+CGDCONT': { read: '1,"IP","internet","10.1.2.3",0,0,1,0,0,0,0,1,0', set: '' } });
  await modem.survey();
  await expect(modem.act('setApn', { values: { apn: 'iot' } })).rejects.toThrow('gives "internet"');
  expect(modem.sent).toContain('AT+CGDCONT=1,"IP","iot","10.1.2.3",0,0,1,0,0,0,0,1\r');
});

test('a restore names a context that the backup lacks, and deletes it only on request', async () => {
  const modem = await SettingsRig.open('3gpp');
  const backup = await modem.backUp();
  await modem.send(`AT+CGDCONT=${WHOLE};+CGAUTH=2,1,"me","hush"`);
  const plan = await modem.restore(backup);
  expect(linesOf(plan)).toEqual([]);
  expect(plan.omitted.flatMap(({ labels }) => labels)).toEqual(['Context 2', 'Login of context 2']);
  expect(linesOf(await modem.restore(backup, { identity: true }))).toEqual(['AT+CGAUTH=2,0', 'AT+CGDCONT=2']);
});

test('a backup names the contexts of a modem that refuses to list them', async () => {
  const modem = await SettingsRig.open('3gpp');
  modem.peer.port.define({ '+CGDCONT': { read: undefined } });
  const [{ settings }] = JSON.parse(await modem.backUp()).units;
  expect(settings['context/1'].missing).toContain('could not be read');
});

async function atTheApn(family: string, cid: string, ...before: string[]) {
  const modem = await rig(family);
  for (const line of before) await modem.send(line);
  const person = new Technician(modem);
  await person.start('modem-online');
  await person.walk({ context: { cid } }, 'apn');
  return person;
}

test('the only context of an LTE modem gets its APN by way of a detach', async () => {
  const person = await atTheApn('sequans', '1');
  expect(await person.do('apn', { 'setApn.apn': 'm2m.example' })).toMatchObject({ outcome: 'passed' });
  expect(person.rig.sent).toMatch(/CGACT=0,1\r.*CGATT=0\r.*CGDCONT=1,"IP","m2m.example"\r.*CGATT=1\r/s);
});

test("the step starts from its own context's protocol and empty APN, and cuts nothing that is right", async () => {
  const person = await atTheApn('3gpp', '2', 'AT+CGDCONT=2,"IPV4V6",""', 'AT+CGACT=1,2');
  expect(await person.do('apn')).toMatchObject({ outcome: 'passed' });
  expect(await contextsOf(person.rig)).toContain('+CGDCONT: 2,"IPV4V6","","",0,0');
  expect(person.rig.sent).not.toContain('CGACT=0');
});

test.each(['ims', 'unknown.example'])('the step does not pass with the APN %s', async (apn) => {
  const person = await atTheApn('3gpp', '1');
  expect(await person.do('apn', { 'setApn.apn': apn })).toMatchObject({ outcome: 'failed' });
});
