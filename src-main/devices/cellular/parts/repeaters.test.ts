import { expect, test } from 'vitest';
import type { Values } from '#shared/catalog/types';
import { SEND_COMMAND } from '#shared/model/sms-control';
import { runCommandLine, TARGET } from '../../../testing/command-line';
import { ManualClock } from '../../../testing/manual-clock';
import { type Answerer, type Rig, type RigOptions, rig } from '../../../testing/rig';
import { textOfSeptets } from '../../modem-simulator/character-set';
import type { Modem } from '../../modem-simulator/modem';
import { simulatorNamed } from '../../registry';
import { operate } from '../../simulator';

const REPEATER = { to: '+447700900334', repeaterId: '01-01-0334' };
const SITE = { remoteSite: simulatorNamed('axell').spec.create, nodes: 1, logEntries: 1 };

async function modemWith(options: RigOptions = SITE, simulator = '3gpp') {
  const modem = await rig(simulator, options);
  const outgoing: string[] = [];
  (modem.peer as Modem).messages.delivered.on(({ body }) => outgoing.push(textOfSeptets(body)));
  await modem.survey();
  const command = (line: string, more: Values = {}, answer?: Answerer) =>
    modem.act(SEND_COMMAND, { values: { ...REPEATER, line, waitS: '20', ...more }, answer });
  return { modem, outgoing, command };
}

const receiveIn = ({ clock, peer }: Rig, ms: number, from: string, text: () => string) =>
  clock.after(ms, () => (peer as Modem).messages.receive(from, text()));
const replies = ({ site }: Rig) =>
  site.tables.find(({ id }) => id === 'smsCommands')?.rows.map(({ cells }) => cells.reply);

test.each(['3gpp', 'sony-ericsson'])(
  'through %s, a command is confirmed as it will go, and its reply decoded',
  async (name) => {
    const { outgoing, command } = await modemWith(SITE, name);
    const asked: string[] = [];
    const answer: Answerer = (question) => asked.push(JSON.stringify(question)) > 0;
    expect(await command('GET LMT', {}, answer)).toMatchObject({
      message: expect.stringContaining('20 min'),
      data: { lines: ['20'], data: { idleMin: 20 } },
    });
    expect(outgoing).toEqual([expect.stringMatching(/^01-01-0334 \d{5} GET LMT$/)]);
    expect(asked).toEqual([expect.stringContaining(outgoing[0] ?? '')]);
  },
);

test('a write is unverified, a refusal is the repeater’s, and a danger is named', async () => {
  const { modem, outgoing, command } = await modemWith();
  expect(await command('SET TAG Exit 9')).toMatchObject({ outcome: 'unverified' });
  expect(await command('GET TAG', { repeaterId: '' })).toMatchObject({ data: { data: { tag: 'Exit 9' } } });
  await expect(command('GET XYZ')).rejects.toThrow('Error: Unknown attribute');
  let said = '';
  const decline: Answerer = (question) => {
    said = JSON.stringify(question);
    return undefined;
  };
  await expect(command('SET RCH 0', {}, decline)).rejects.toThrow('Cancelled');
  await modem.clock.advance(10_000);
  expect(said).toMatch(/heartbeat/i);
  expect(outgoing).toHaveLength(3);
});

test.each([
  ['reboot', 'Only GET, SET and ACT'],
  ['SET ROP Zq7horse', 'secret'],
  ['GET SNMP RWCOMMUNITY', 'secret'],
  ['SET LMT 500', '99'],
  ['SET TAG Łódź', 'plain'],
])('%s is not sent', async (line, why) => {
  const { modem, command } = await modemWith();
  await expect(command(line)).rejects.toThrow(why);
  expect(modem.sent).not.toContain('CMGS');
});

test('silence is not sent again, and neither an old text, a stranger’s nor a late reply is taken for the answer', async () => {
  const { modem, outgoing, command } = await modemWith({});
  receiveIn(modem, 0, REPEATER.to, () => 'Old words');
  await modem.clock.advance(100);
  receiveIn(modem, 8000, '+447700900456', () => 'Exit 7');
  await expect(command('GET TAG')).rejects.toThrow('No reply came within 20 s');
  receiveIn(modem, 8000, '07700900334', () => `${outgoing[0]?.slice(0, 16)} Late name`);
  await expect(command('GET MDL')).rejects.toThrow('No reply came');
  expect(outgoing).toHaveLength(2);
  expect(replies(modem)).toEqual(['None yet', expect.stringContaining('Late name')]);
});

test('a bare reply that could answer either of two commands answers neither', async () => {
  const { modem, command } = await modemWith({});
  await expect(command('GET TAG')).rejects.toThrow('No reply came');
  receiveIn(modem, 8000, REPEATER.to, () => 'OMU-M');
  await expect(command('GET MDL')).rejects.toThrow('does not say which command it answers: OMU-M');
  receiveIn(modem, 8000, REPEATER.to, () => 'OMU-M');
  expect(await command('GET MDL')).toMatchObject({ data: { data: { model: 'OMU-M' } } });
});

test('a modem that cannot send says so', async () => {
  const { modem, command } = await modemWith();
  modem.control('lose-network');
  await modem.clock.advance(5000);
  await expect(command('GET TAG')).rejects.toMatchObject({ problem: { kind: 'CMS' } });
  expect(replies(modem)).toEqual([]);
});

test('alarms and heartbeats are read only while that is turned on, and acknowledged by SMS', async () => {
  const { modem, outgoing } = await modemWith();
  const events = () => modem.site.alarms.flatMap(({ event }) => event ?? []);
  modem.control('alarm-sms');
  await modem.attend(['alarms']);
  await modem.clock.advance(30_000);
  expect(events()).not.toContain(18);

  await modem.act('watchSmsAlarms');
  expect(events()).toEqual([18]);
  await modem.attend([]);
  modem.control('alarm-sms');
  modem.control('incoming-sms', { from: REPEATER.to, text: '01-01-0334 20 STATE 020326 090000 14 14' });
  await modem.clock.advance(2000);
  expect(events()).toEqual([19]);
  expect(modem.site.tables.find(({ id }) => id === 'smsHeartbeats')?.rows).toHaveLength(1);

  const subject = modem.site.alarms.find(({ event }) => event === 19)?.key;
  await expect(modem.act('acknowledge', { subject, answer: () => undefined })).rejects.toThrow('Cancelled');
  expect(await modem.act('acknowledge', { subject })).toMatchObject({ outcome: 'unverified' });
  await modem.clock.advance(10_000);
  expect(outgoing).toEqual([expect.stringMatching(/^01-01-0334 \d{5} ACT ACK 00019$/)]);
  expect(modem.site.alarms.find(({ key }) => key === subject)?.acknowledged).toBeUndefined();

  await modem.act('stopSmsAlarms');
  modem.control('alarm-sms');
  await modem.clock.advance(30_000);
  expect(events()).toEqual([19]);
});

test('alarms reads an unread alarm only with --read-new', async () => {
  const clock = new ManualClock();
  const modem = simulatorNamed('3gpp').spec.create({ clock });
  operate(modem, 'alarm-sms');
  const alarms = async (...flags: string[]) => {
    const args = ['alarms', TARGET, '--device', '3gpp', '--json', ...flags];
    return JSON.parse((await runCommandLine(clock, (link) => link.closed.on(modem.attach(link)), args)).stdout);
  };
  expect(await alarms()).not.toContainEqual(expect.objectContaining({ event: 18 }));
  expect(await alarms('--read-new')).toContainEqual(expect.objectContaining({ event: 18 }));
});

test('the command line sends nothing unconfirmed, and prints each reply as send does', async () => {
  const clock = new ManualClock();
  const modem = simulatorNamed('3gpp').spec.create({ clock, ...SITE });
  const sms = (...args: string[]) =>
    runCommandLine(clock, (link) => link.closed.on(modem.attach(link)), [
      ...['sms', TARGET, REPEATER.to, '--id', REPEATER.repeaterId, '--device', '3gpp', '--json'],
      ...args,
    ]);
  expect(await sms('SET TAG Changed')).toMatchObject({ stdout: '', stderr: expect.stringContaining('Add --yes') });
  const { stdout } = await sms('GET TAG', 'ACT ACK 17', 'GET XYZ', 'GET MDL', '--yes');
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { command: 'GET TAG', ok: true, data: { tag: 'Tunnel North' } },
    { ok: true, outcome: 'unverified' },
    { ok: false, error: { kind: 'ERROR' } },
  ]);
});
