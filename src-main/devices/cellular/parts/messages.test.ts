import { expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { type Rig, type RigOptions, rig } from '../../../testing/rig';
import { STATUS } from '../../modem-simulator/message-store';
import type { Modem } from '../../modem-simulator/modem';
import { simulatorNamed } from '../../registry';

const OWN_NUMBER = '+447700900123';

async function inMessages(options?: RigOptions, ...typed: string[]) {
  const modem = await rig('3gpp', options);
  for (const line of typed) await modem.type(`${line}\r`, 2000);
  await modem.attend(['messages']);
  await modem.clock.until(() => modem.site.freshness.messages);
  await modem.act('readNewMessages');
  return modem;
}

const texts = ({ site }: Rig) => site.mailbox?.messages?.map(({ text }) => text) ?? [];
const idOf = ({ site }: Rig, start: string) => site.mailbox?.messages?.find(({ text }) => text?.startsWith(start))?.id;

async function receive(modem: Rig, text: string) {
  modem.control('incoming-sms', { from: '+447700900334', text });
  await modem.clock.advance(6000);
}

async function readNew(modem: Rig) {
  await modem.clock.advance(10_000);
  await modem.act('readNewMessages');
}

const unreadIn = ({ peer }: Rig) => (peer as Modem).messages.store(0).list(STATUS.unread).length;

/** The simulator, refusing PDU mode. */
const textOnly: RigOptions['peer'] = (clock) => {
  const simulator = simulatorNamed('3gpp').spec.create({ clock });
  return {
    attach: (link) =>
      simulator.attach(
        Object.create(link, {
          write: { value: (bytes: Uint8Array) => link.write(bytes) },
          received: {
            value: {
              on: (hear: (bytes: Uint8Array) => void) =>
                link.received.on((bytes) => hear(bytesOf(textOf(bytes).replace('CMGF=0', 'CMGF=9')))),
            },
          },
        }),
      ),
  };
};

test.each([
  ['at once', { cable: { baud: 115200 } }, [], /CMGL=1/],
  ['on a slow line', { cable: { baud: 9600 } }, [], /CMGL=1/],
  [
    'when the person has chosen text mode',
    { cable: { baud: 115200 } },
    ['AT+CMGF=1'],
    /CMGF=0\rAT\+CMGL=0\rAT\+CMGF=1/,
  ],
])('lists GSM, UCS2 and multipart messages %s', async (_, options, typed, how) => {
  const modem = await inMessages(options, ...typed);
  expect(texts(modem)).toEqual([
    expect.stringContaining('ALARM'),
    expect.stringMatching(/^Access to the north tunnel.*off the air\.$/),
    'Привет! Тоннель открыт.',
    'Welcome to Test Network. Your balance is €12.50.',
  ]);
  expect(modem.site.mailbox).toMatchObject({
    memory: 'SIM',
    used: 5,
    total: 30,
    messages: [{ state: 'received' }, { parts: { found: 2, total: 2 } }, { state: 'new' }, { party: 'TestNet' }],
  });
  expect(modem.sent).toMatch(how);
  const before = modem.sent.length;
  await modem.clock.advance(60_000);
  expect(modem.sent.slice(before)).not.toMatch(/CMG[LR]/);
});

test.each(['Short, with @ and €', 'Long. '.repeat(60), 'Ж😀'.repeat(40)])(
  'sends case %# to itself, and gets it back whole',
  async (text) => {
    const modem = await inMessages();
    await modem.act('sendMessage', { values: { to: OWN_NUMBER, text } });
    await readNew(modem);
    expect(modem.site.mailbox?.messages?.[0]).toMatchObject({ text, party: OWN_NUMBER, state: 'new' });
  },
);

test.each(['Plain', 'Grüße {€}', 'Привет'])('sends %s through a modem that has only text mode', async (text) => {
  const modem = await inMessages({ peer: textOnly }, 'AT+CMGF=1');
  await modem.act('sendMessage', { values: { to: OWN_NUMBER, text } });
  expect((await modem.send('AT+CSCS?;+CSMP?')).lines).toEqual(['+CSCS: "IRA"', '+CSMP: 17,167,0,0']);
  await readNew(modem);
  expect(texts(modem)[0]).toBe(text);
});

test('a send that fails says how far it got, and is not tried again', async () => {
  const modem = await inMessages();
  modem.clock.after(1800, () => modem.control('lose-network'));
  const sending = modem.act('sendMessage', { values: { to: OWN_NUMBER, text: 'a'.repeat(400) } });
  await expect(sending).rejects.toMatchObject({
    problem: { code: 331, next: expect.stringContaining('1 of its 3 parts') },
  });
  await modem.clock.advance(60_000);
  expect(modem.sent.match(/CMGS/g)).toHaveLength(2);
});

test('deletes every part of a message, and nothing else', async () => {
  const modem = await inMessages();
  await modem.act('deleteMessage', { subject: idOf(modem, 'Access') });
  await modem.clock.advance(6000);
  expect(modem.sent.match(/CMGD=\d+/g)).toEqual(['CMGD=3', 'CMGD=4']);
  expect(texts(modem)).toHaveLength(3);
});

test('does not delete another message that has taken the place', async () => {
  const modem = await inMessages();
  const subject = idOf(modem, 'Welcome');
  await modem.attend([]);
  const store = (modem.peer as Modem).messages.store(0);
  store.remove([store.at(1)]);
  await receive(modem, 'Keep me');
  await expect(modem.act('deleteMessage', { subject })).rejects.toThrow('Another message');
  expect(modem.sent).not.toMatch(/CMGD=\d/);
  expect(unreadIn(modem)).toBe(1);
});

test('shows a message that the modem hands over without keeping', async () => {
  const modem = await inMessages({}, 'AT+CNMI=2,2');
  await receive(modem, 'Passing through');
  expect(modem.site.mailbox?.messages?.[0]).toMatchObject({ text: 'Passing through', stored: false });
});

test.each<[string, RigOptions, string[]]>([
  ['in PDU mode', {}, []],
  ['on a modem that has only text mode', { peer: textOnly }, ['AT+CMGF=1', 'AT+CSCS="UCS2"']],
])('%s, no panel and no check marks a message as read, and Alarms says that one waits', async (_, options, typed) => {
  const modem = await rig('3gpp', options);
  for (const line of typed) await modem.type(`${line}\r`, 2000);
  for (const panel of ['alarms', 'alarms/log', 'messages']) await modem.survey(panel);
  await modem.check();
  await modem.act('rereadMessages');
  expect(modem.site.alarms).toMatchObject([
    { code: 'DOO' },
    { code: 'unread-messages', text: '1 unread SMS on the modem' },
  ]);
  await modem.act(modem.site.banners[0]?.action ?? '');
  // The modem would have called it read, had anything shown it before.
  expect(modem.site.mailbox?.messages?.filter(({ state }) => state === 'new')).toHaveLength(1);
  expect(modem.site.banners).toEqual([]);
});

test('says why there are none without a SIM', async () => {
  const modem = await inMessages();
  modem.control('remove-sim');
  await modem.clock.advance(12_000);
  expect(modem.site.mailbox).toMatchObject({ messages: null, problem: { message: 'No SIM card is inserted' } });
});

test("a repeater's alarm is shown until its clear comes, and its heartbeat beside it", async () => {
  const modem = await rig('3gpp', { watch: false });
  await modem.act('readNewMessages');
  expect((await modem.survey('alarms')).alarms).toMatchObject([
    { node: '01-01-0334', event: 17, code: 'DOO', severity: 'major', title: 'Door open' },
  ]);
  await receive(modem, '01-01-0334 18 ALARM 020326 091000 DOO CL EN 0 CTRL - "Door closed"');
  await receive(modem, '01-01-0334 19 STATE 020326 091100 DYN IP=10.0.0.7');
  await readNew(modem);
  const site = await modem.survey('alarms');
  expect(site.alarms).toEqual([]);
  expect(site.tables.find(({ id }) => id === 'smsHeartbeats')?.rows).toMatchObject([
    { cells: { repeater: '01-01-0334', report: 'IP 10.0.0.7' } },
  ]);
  expect(modem.connection.panels.alarmLog.items.map(({ title }) => title)).toEqual(['Door open', 'Door closed']);
});
