import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rig, scripted } from '../../testing/rig';
import { ericssonEntries } from './catalog';

const LIST = `${process.env.CRAFTPORT_SHARED ?? '../shared'}/commands/ericsson.txt`;

test('its own commands are those of the manual', ({ skip }) => {
  skip(!existsSync(LIST), `${LIST} is not here`);
  expect(ericssonEntries.map(({ name }) => `AT${name}`)).toEqual(readFileSync(LIST, 'utf8').trim().split('\n'));
});

test('the simulator has every listed command, and refuses nothing that the panels ask', async () => {
  const phone = await rig('ericsson');
  await phone.survey();
  expect(phone.exchanges.filter(({ ok }) => !ok)).toEqual([]);
  const listed = phone.connection.unit.device.catalog.commands.map(({ name }) => name);
  expect((await phone.send('AT+CLAC')).lines).toEqual(expect.arrayContaining(listed));
});

async function connect() {
  const phone = await rig('ericsson');
  const { settings } = phone.connection.unit.driver;
  const wire = phone.connection.wire(new AbortController().signal);
  await phone.clock.run(settings.list(wire));
  const read = async (id: string) => (await phone.clock.run(settings.read(wire, [id])))[id].values;
  const write = async (id: string, values: Record<string, string>) => {
    for (const line of settings.lines(id, values, await read(id))) expect((await phone.send(line)).error).toBeNull();
    return read(id);
  };
  return { phone, write };
}

test('a melody written in either notation is shown in both', async () => {
  const { phone } = await connect();
  await phone.act('writeMelody', { subject: '2', values: { notation: 'hex', melody: 'AF 33' } });
  await phone.act('writeMelody', { subject: '8', values: { notation: 'text', melody: 'c. +#C' } });
  expect(phone.sent).toContain('AT*ESOM=2,"AF33",1\r');
  const rows = phone.site.tables.find(({ id }) => id === 'melodies')?.rows.map(({ cells }) => cells);
  expect(rows?.[1]).toEqual({ slot: 2, text: '++Ap', hex: 'af33', seconds: 0.45 });
  expect(rows?.[7]).toEqual({ slot: 8, text: 'c.+#C', hex: '4092', seconds: 0.525 });
});

test('a wrong note is named, and nothing is sent', async () => {
  const { phone } = await connect();
  const writing = phone.act('writeMelody', { subject: '1', values: { notation: 'text', melody: 'cdx' } });
  await expect(writing).rejects.toThrow('Note 3');
  expect(phone.sent).not.toContain('AT*ESOM=');
});

test('a melody that the phone cuts short is not reported as written', async () => {
  const peer = scripted((line) => `${line === 'AT*ESOM?' ? '\r\n*ESOM: 1,"cd"\r\n' : ''}\r\nOK\r\n`);
  const phone = await rig('ericsson', { peer, watch: false });
  const writing = phone.act('writeMelody', { subject: '1', values: { notation: 'text', melody: 'cde' } });
  await expect(writing).rejects.toThrow('reads back another');
});

test.each([
  ['*ESOM: "aAff"', { slot: 1, text: 'aAff', hex: '0d8d0707' }],
  ['*ESOM: 3,"af00"', { slot: 3, text: '++Ac' }],
  ['*ESOM: 3,"af",1', { text: '++A' }],
  ['*ESOM: 4,"?!",0', { slot: 4, text: null, hex: null }],
])('the answer %s', async (line, melody) => {
  const phone = await rig('ericsson', { peer: scripted({ 'AT*ESOM?': `\r\n${line}\r\n\r\nOK\r\n` }), watch: false });
  expect((await phone.send('AT*ESOM?')).data).toMatchObject({ melodies: [melody] });
});

test('the greeting keeps its text while another mode is chosen, and the character set is put back', async () => {
  const { phone, write } = await connect();
  for (const values of [
    { mode: '1', text: 'Hej Åsa @ Exit_7' },
    { mode: '0', text: 'Hej Åsa @ Exit_7' },
    { mode: '2', text: 'Spare, van 4' },
  ]) {
    expect(await write('greeting', values)).toEqual(values);
  }
  expect((await phone.send('AT+CSCS?')).data).toEqual({ charset: 'GSM' });
});

test('a melody is a setting, which can be emptied', async () => {
  const { write } = await connect();
  expect(await write('melody/3', { melody: '(b)Bbh' })).toEqual({ melody: '(b)Bbh' });
  expect(await write('melody/1', { melody: '' })).toEqual({ melody: '' });
});
