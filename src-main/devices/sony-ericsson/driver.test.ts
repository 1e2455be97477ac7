import { expect, test } from 'vitest';
import { checkValues } from '#shared/catalog/lines';
import { type Rig, rig, scripted } from '../../testing/rig';

const factsOf = (phone: Rig) =>
  Object.fromEntries(phone.site.facts.flatMap(({ facts }) => facts).map(({ id, text }) => [id, text]));

test.each(['sony-ericsson', 'ericsson'])('detection tells %s from its namesake', async (name) => {
  const phone = await rig(name, { profile: { device: undefined } });
  expect(phone.connection.unit.device.name).toBe(name);
});

test('the overview has the battery, memories and versions, and nothing was refused', async () => {
  const phone = await rig('sony-ericsson');
  await phone.survey();
  expect(factsOf(phone)).toMatchObject({
    product: 'Sony Ericsson K750i',
    battery: '86 %',
    charging: 'Charging',
    batteryC: '29 °C',
    phoneC: '31 °C',
    batteryMv: '4088 mV',
    profile: 'Normal',
    memory: '20.5 MB free of 34.0',
  });
  expect(phone.site.firmware).toContainEqual({ component: 'hardware', version: 'P1B' });
  expect(phone.exchanges.filter(({ ok }) => !ok).map(({ command }) => command)).toEqual([]);
  expect(phone.site.alarms).toEqual([]);
});

test('battery reports are borrowed for one reading, and stay out of the terminal', async () => {
  const phone = await rig('sony-ericsson');
  await phone.clock.advance(10_000);
  expect(phone.sent).toContain('AT*EBCA=1\r');
  expect(phone.screen).not.toContain('EBCA');
  expect((await phone.send('AT*EBCA?')).data).toEqual({ reporting: 0 });
});

test('reports that the person turned on stay on, and feed the panel', async () => {
  const phone = await rig('sony-ericsson');
  await phone.type('AT*EBCA=1\r', 200_000);
  phone.control('battery', { percent: '50', celsius: '52', charger: 'in' });
  await phone.clock.advance(2000);
  expect(factsOf(phone).batteryC).toBe('52 °C');
  expect(phone.site.alarms).toMatchObject([{ code: 'not-charging', text: 'Waiting: too hot or cold to charge' }]);
});

test('a phone that gives its battery only as a report is read too, and a missing sensor is unknown', async () => {
  const replies: Record<string, string> = {
    'AT*EBCA?': '\r\n*EBCA: 0\r\n\r\nOK\r\n',
    'AT*EBCA=1': '\r\nOK\r\n\r\n*EBCA: 3900,0,0,40,0,-5,0,7,0,60,0,0,0,0\r\n',
  };
  const phone = await rig('sony-ericsson', { peer: scripted((line) => replies[line] ?? '\r\nOK\r\n') });
  await phone.clock.advance(10_000);
  expect(factsOf(phone)).toMatchObject({
    batteryMv: '3900 mV',
    batteryC: null,
    phoneC: '-5 °C',
    charging: 'No charger',
  });
  expect(phone.sent).toContain('AT*EBCA=0\r');
});

test('names keep the letters that the GSM character set codes as controls', async () => {
  const phone = await rig('sony-ericsson');
  await phone.survey();
  await phone.send('AT+CPBW=,"112",,"Åsa_Léon @ [4]"');
  expect((await phone.send('AT+CPBR=2')).data).toMatchObject({ entries: [{ name: 'Åsa_Léon @ [4]' }] });
});

test('every setting reads as values that can be written back', async () => {
  const phone = await rig('sony-ericsson');
  const { settings } = phone.connection.unit.driver;
  const wire = phone.connection.wire(new AbortController().signal);
  const own = (await phone.clock.run(settings.list(wire))).filter(({ screen }) => screen === 'phone');
  const read = () =>
    phone.clock.run(
      settings.read(
        wire,
        own.map(({ id }) => id),
      ),
    );
  const before = await read();
  await phone.send('AT*EAPS=3;+CRSL=255;*EMWS=2,1;+CLAN="sv";*EWDT=15');
  expect(await read()).toMatchObject({
    ringVolume: { values: { level: '255' } },
    'magicWord/2': { values: { on: '1' } },
  });
  for (const { id, params } of own) {
    expect(checkValues(params, before[id].values)).toEqual({});
    for (const line of settings.lines(id, before[id].values, undefined)) expect((await phone.send(line)).ok).toBe(true);
  }
  expect(await read()).toEqual(before);
});

test.each(['AT+CMUX=0', 'AT+CPROT=0'])('after %s the panels send nothing', async (line) => {
  const phone = await rig('sony-ericsson');
  await phone.survey();
  await phone.type(`${line}\r`, 300_000);
  expect(phone.sent.endsWith(`${line}\r`)).toBe(true);
});

test('a listing of commands, and a ring in the middle of +CLIP?, are told from their surroundings', async () => {
  const clip = '\r\n+CLIP: "0706123456",129\r\n\r\n+CLIP: 1,1\r\n\r\nOK\r\n';
  const ringing = await rig('sony-ericsson', { peer: scripted({ 'AT+CLIP?': clip }), watch: false });
  expect(await ringing.send('AT+CLIP?')).toMatchObject({
    data: { provision: 1 },
    unsolicited: ['+CLIP: "0706123456",129'],
  });
  const phone = await rig('sony-ericsson', { watch: false });
  expect((await phone.send('AT*')).lines).toHaveLength(240);
});
