// One conversation, as programs of many kinds would write it down. The layouts are made up.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeLog } from '../../console/visits/decode-log';

const TALK = [
  ['AT+CGMM', 'ZR-41'],
  ['AT+CSQ', '+CSQ: 21,99'],
  ['AT+CGSN', '356938035643809'],
  ['AT+COPS?', '+COPS: 0,0,"North Net",7'],
];
const WANTED = [
  { command: 'AT+CGMM', data: { text: 'ZR-41' } },
  { command: 'AT+CSQ', data: { rssiDbm: -71 } },
  { command: 'AT+CGSN', data: { imei: '356938035643809' } },
  { command: 'AT+COPS?', data: { operator: 'North Net', act: 7 } },
];

const decode = (lines: string[]) => decodeLog(`${lines.join('\n')}\n`, { name: 'pasted' });
const exchangesIn = async (lines) => (await decode(lines)).entries.filter(({ type }) => type === 'exchange');
const framed = (reply) => `\r\n${reply}\r\n\r\nOK\r\n`;
const spelled = (text, cr, lf) => text.replaceAll('\r', cr).replaceAll('\n', lf);
const hex = (text) => [...Buffer.from(text)].map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
const cut = (text, size) => text.match(new RegExp(`[^]{1,${size}}`, 'g'));
const marked = (sent, received) => (command, reply) => [sent + command, received + reply, `${received}OK`];

const STAMPS = [
  () => '',
  (n) => `${String(8 + Math.floor(n / 9)).padStart(2, '0')}:59:${10 + n}.${100 + n} -> `,
  (n) => `[2031-11-30_23:59:${10 + n}:${100 + n}]`,
  (n) => `2031-11-30T23:59:${10 + n}.120+01:00 `,
  (n) => `${n < 6 ? 'Nov 30' : 'Dec  1'} 07:01:${10 + n} gate modemd[${998 + n}]: `,
  (n) => `[${String(n * 97).padStart(5)}.000120] `,
  (n) => `${n * 313 + 7} `,
  (n) => `(${n}) 11/30/31 9:05:${10 + n} ${n < 5 ? 'AM' : 'PM'}\t`,
  (n) => `I (${n * 450}) cell: `,
  (n) => `12:00:${10 + n}.${100 + n}`,
];

const LAYOUTS: Record<string, (command: string, reply: string) => string[]> = {
  bare: (command, reply) => [command, '', reply, '', 'OK'],
  arrows: marked('--> ', '<-- '),
  'arrows the other way': marked('<< ', '>> '),
  'arrows with no space': marked('>', '<'),
  words: marked('Send: ', 'Recv: '),
  tags: marked('[TX] ', '[RX] '),
  'one tag': marked('modem| ', 'modem| '),
  'marked commands, no OK': (command, reply) => [`> ${command}`, reply, ''],
  'marked replies, no OK': (command, reply) => [command, `< ${reply}`],
  'both marked, no OK': (command, reply) => [`TX ${command}`, `RX ${reply}`],
  'an echo': (command, reply) => [`=> ${command}`, `<= ${command}`, `<= ${reply}`, '<= OK'],
  'remarks between': (command, reply) => [`TX: ${command}`, 'waiting for it', `RX: ${reply}`, 'RX: OK', 'all is OK'],
  'a reply on the lines after its mark': (command, reply) => [`TX: ${command}`, 'RX: ', reply, '', 'OK'],
  'quoted, with spelled ends': (command, reply) => [
    `<dbg> [ttyS1] --> '${command}<CR>'`,
    '<dbg> [ttyS1] port is open',
    `<dbg> [ttyS1] <-- '${spelled(framed(reply), '<CR>', '<LF>')}'`,
  ],
  'escaped, with counts and kinds': (command, reply) => [
    `write ${command.length + 1} ${JSON.stringify(`${command}\r`)}`,
    `read ${reply[0] === '+' ? 'INFO' : '?'} ${reply.length} ${JSON.stringify(`\r\n${reply}\r\n`)}`,
    'read FINAL 6 "\\r\\nOK\\r\\n"',
  ],
  'JSON records': (command, reply) => [
    JSON.stringify({ way: 'tx', data: `${command}\r` }),
    JSON.stringify({ way: 'rx', data: framed(reply), by: 'uart' }),
  ],
  'traced calls': (command, reply) => [
    `write(3, ${JSON.stringify(`${command}\r`)}, 8)    = 8`,
    `read(3, ${JSON.stringify(framed(reply))}, 255) = 14`,
  ],
  'commented commands': (command, reply) => [`${command}  // as I typed it`, reply, 'OK'],
  'Python bytes': (command, reply) => [`tx b'${command}\\r'`, `rx b'${spelled(framed(reply), '\\r', '\\n')}'`],
  'a list of lines': (command, reply) => [`write: ${command}`, `response: ['${reply}', 'OK']`],
  'a script that says what it expects': (command, reply) => [
    `send (${command}^M)`,
    'expect (OK)',
    `${command}^M^M`,
    `${reply}^M`,
    '^M',
    'OK',
  ],
  'numbered and quoted': (command, reply) => [`1 "${command}"`, `2 "${reply}"`, '3 "OK"', 'Checking: OK'],
  'a stream in pieces, with its echo': (command, reply) => [
    ...cut(`${command}\r`, 5).map((piece) => `out (${piece.length}): ${spelled(piece, '<cr>', '<ln>')}`),
    ...cut(`${command}\r${framed(reply)}`, 13).map(
      (piece) => `in (${piece.length}): ${spelled(piece, '<cr>', '<ln>')}`,
    ),
  ],
  'spelled ends alone': (command, reply) => [`${command}^M`, '^M', `${reply}^M`, '^M', 'OK^M'],
  hex: (command, reply) => [`TX: ${hex(`${command}\r`)}`, ...cut(framed(reply), 16).map((part) => `RX: ${hex(part)}`)],
  'a split echo': (command, reply) => [command.slice(0, 5), command.slice(5), reply, 'OK'],
  'a command, then its echo in pieces': (command, reply) => [command, ...cut(command, 3), reply, 'OK'],
  'glued to words': (command, reply) => [`Asking (${command.length})...${command}`, reply, 'OK'],
};

test.each(Object.keys(LAYOUTS))('%s, under any stamp', async (name) => {
  for (const stamp of STAMPS) {
    const lines = TALK.flatMap(([command, reply]) => LAYOUTS[name](command, reply)).map((line, n) => stamp(n) + line);
    expect(await exchangesIn(lines).catch((error) => error.message), lines.join('\n')).toMatchObject(WANTED);
  }
});

test('a stream gives the same values wherever it was cut', async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 7, max: 40 }), async (size) => {
      const lines = TALK.flatMap(([command, reply]) => [
        `> ${JSON.stringify(`${command}\r`)}`,
        ...cut(framed(reply), size).map((piece) => `< ${JSON.stringify(piece)}`),
      ]);
      expect(await exchangesIn(lines)).toMatchObject(WANTED);
    }),
    { seed: 18, numRuns: 20 },
  );
});

test('each reply goes to its own port’s command, however the ports are mixed', async () => {
  await fc.assert(
    fc.asyncProperty(fc.infiniteStream(fc.nat(2)), async (order) => {
      const ports = [TALK.slice(0, 2), TALK.slice(2, 3), TALK.slice(3)].map((talk, port) =>
        talk
          .flatMap(([command, reply]) => [`--> '${command}\r'`, `<-- '\r\n${reply}\r\n'`, "<-- '\r\nOK\r\n'"])
          .map((entry) => `[ttyACM${port}] ${spelled(entry, '<CR>', '<LF>')}`),
      );
      const lines = [];
      while (ports.flat().length > 0) lines.push(...ports[order.next().value].splice(0, 1));
      const read = await exchangesIn(lines);
      expect(WANTED.map(({ command }) => read.find((each) => each.command === command))).toMatchObject(WANTED);
    }),
    { seed: 18, numRuns: 30 },
  );
});

test('a repeater’s and a converter’s logs take any stamp too', async () => {
  for (const stamp of STAMPS.slice(0, -1)) {
    const stamped = (...lines) => exchangesIn(lines.map((line, n) => stamp(n) + line));
    const prompt = 'AXELL WIRELESS> ';
    expect(await stamped(`${prompt}GET TAG`, 'North', prompt)).toMatchObject([{ data: { tag: 'North' } }]);
    expect(await stamped('{CM1}', '{SG}', '{SG155}>')).toMatchObject([{ ok: false }, { lines: ['{SG155}'] }]);
  }
});

test('what was not understood is counted and quoted, less its secrets', async () => {
  const { entries, notes } = await decode([
    'Booting',
    'TX: AT+CSQ',
    'wifi password: hunter2',
    'RX: +CSQ: 21,99',
    'RX: OK',
    `raw ${hex('AT+CPIN="7391"')}`,
  ]);
  expect(notes).toEqual(['3 lines were not understood.']);
  expect(entries.flatMap(({ text }) => text ?? []).sort()).toEqual([
    'Not understood, line 1: Booting',
    'Not understood, line 3: wifi password: ••••',
    'Not understood, line 6: raw (hex)',
  ]);
});

test('a date in any stamp gives the time', async () => {
  const lines = ['AT', 'OK', 'AT', 'OK'].map((line, n) => `2031/11/30_23:59:0${n}:250 ${line}`);
  expect((await exchangesIn(lines)).map(({ at }) => at)).toEqual(
    [1, 3].map((s) => +new Date(2031, 10, 30, 23, 59, s, 250)),
  );
});

test('a long log is read whole, though its talk starts late and its maker is named last', async () => {
  const talk = TALK.flatMap(([command, reply]) => LAYOUTS.arrows(command, reply));
  const lines = [
    ...Array(9000).fill('starting'),
    ...Array(1500).fill(talk).flat(),
    ...LAYOUTS.arrows('AT+CGMI', 'u-blox'),
  ];
  const { device, entries } = await decode(lines);
  expect([device.name, entries.filter(({ ok }) => ok).length, entries.length]).toEqual(['ublox', 6001, 15_001]);
});
