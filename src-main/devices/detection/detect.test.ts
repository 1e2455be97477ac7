import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { every } from '#shared/clock';
import { CLEAR_LINE } from '../../protocols/clear-line';
import { converterAt, search } from '../../testing/detection';
import { scriptedShell } from '../../testing/edited-lines';
import type { ManualClock } from '../../testing/manual-clock';
import { type Peer, Rig } from '../../testing/rig';
import { devices } from '../registry';
import { EDITOR_TRIAL } from './probes';

const simulators = devices.flatMap(({ name, line, simulators }) =>
  simulators.map((spec) => ({ family: name, usual: line.baud, name: spec.name, spec })),
);

describe.each(simulators)('$name', ({ family, usual, spec }) => {
  const peer = (loggedIn: boolean) => (clock: ManualClock) => spec.create({ clock, loggedIn });

  test.each([usual, 2400, 460800])('is found at %i baud, and is only ever read', async (baud) => {
    const found = await search(peer(true), baud);
    expect(found).toMatchObject({ device: family, baud });
    expect(found.legible).toMatch(/^(?:[\r\b\x0e\x15]|GET MDL|AT(?:I|\+CGM[IM]|[+^]\w+\?)?|\{\d*S[AV]\})*$/);
  });

  test('is found at the remembered rate without trying another', async () => {
    const found = await search(peer(false), 38400, { remembered: { device: family, baud: 38400 } });
    expect(found.device).toBe(family);
    expect(found.steps.filter((step) => !step.includes('38400'))).toEqual([]);
  });
});

/** Answers whole frames, as the converter's manual has them. */
const framed = (replies: Record<string, string>) => (): Peer => ({
  attach(link) {
    let heard = '';
    return link.received.on((bytes) => {
      heard += textOf(bytes);
      const frame = /\{[^{]*\}$/.exec(heard)?.[0];
      if (frame) link.write(bytesOf(replies[frame] ?? ''));
    });
  },
});

const delayed =
  (ms: number, answer: (line: string) => string) =>
  (clock: ManualClock): Peer => ({
    attach: (link) =>
      scriptedShell((line) => void clock.after(ms, () => link.write(bytesOf(answer(line)))))().attach(link),
  });

const OK = '\r\nOK\r\n';
const modem = (replies: Record<string, string>) => (line: string) => {
  const command = /AT.*/.exec(line)?.[0];
  if (command === undefined) return '';
  return command === 'AT' ? OK : replies[command] ? `\r\n${replies[command]}\r\n${OK}` : '\r\nERROR\r\n';
};

describe('a device built from its manual', () => {
  test.each([
    ['a mesh radio', scriptedShell(modem({ 'AT^DACS?': '^DACS: 1,1' })), 'mesh', null],
    [
      'a mesh radio that refuses a bare AT',
      scriptedShell((line) => (line === 'AT^DACS?' ? `\r\n^DACS: 0,0\r\n${OK}` : '\r\nERROR\r\n')),
      'mesh',
      null,
    ],
    ['an unknown modem', scriptedShell(modem({ 'AT+CGMI': 'Acme', 'AT+CGMM': '+CGMM: "X-1"' })), '3gpp', 'X-1'],
    ['a modem that says OK to anything', scriptedShell((line) => (line ? OK : '')), '3gpp', null],
    ['a modem with numeric results', scriptedShell((line) => (line.startsWith('AT') ? '0\r' : '')), '3gpp', null],
    ['a slow modem', delayed(450, modem({ 'AT+CGMM': 'X-2' })), '3gpp', 'X-2'],
    [
      'a converter that acknowledges first',
      framed({ '{SV}': '>{Sv3116-7786-2150W8ver4.00}' }),
      'cross',
      '3116-7786-2150',
    ],
    ['a converter that ends with a new line', framed({ '{SV}': '{Sv3116-77ver4.00}\r\n>' }), 'cross', '3116-77'],
    ['a converter at the last address', framed({ '{31SA}': '{31SA0}>' }), 'cross', null],
    [
      'older Axell firmware',
      scriptedShell({ '': '\r\nAVITEC AB>', 'GET MDL': 'GET MDL\r\nCSR922\r\nAVITEC AB>' }),
      'axell',
      'CSR922',
    ],
  ])('%s', async (_, peer, device, model) => {
    expect(await search(peer, 9600)).toMatchObject({ device, model, baud: 9600 });
  });

  test('a mesh radio in the middle of its reports', async () => {
    const report = '\r\n^DRPRI: 0,14300,16,0,"192.168.1.13",4020096,1,"-61",88,"-84","+17",420\r\n'.repeat(20);
    const chatty = (clock: ManualClock): Peer => ({
      attach(link) {
        every(clock, 200, () => link.write(bytesOf(report)));
        return scriptedShell(modem({ 'AT^DACS?': '^DACS: 1,1' }))().attach(link);
      },
    });
    const remembered = { device: 'cross', baud: 115200 };
    expect(await search(chatty, 115200, { remembered })).toMatchObject({ device: 'mesh' });
    expect(await search(chatty, 115200)).toMatchObject({ device: 'mesh', baud: 115200, model: null });
  });
});

test.each([
  ['02', 0, 9600],
  ['17', 30, 9600],
  ['31', 30, 9600],
  ['23', 5, 38400],
])('a bus whose only unit is %s, and answers after %i ms at %i baud', async (address, ms, baud) => {
  const found = await search(converterAt(address, ms), baud, { garbage: true });
  expect(found).toMatchObject({ device: 'cross', model: '3116-77', baud });
  expect(found.legible.split(`{${address}SA}`)).toHaveLength(2);
});

test('a remembered modem is asked only for its model, and another in its place is told from it', async () => {
  const remembered = { device: 'ublox', baud: 1200, model: 'X-1', maker: 'u-blox' };
  const found = (model: string) =>
    search(scriptedShell(modem({ 'AT+CGMI': 'Acme', 'AT+CGMM': model })), 1200, { remembered });
  expect(await found('X-1')).toMatchObject({ ...remembered, legible: `${EDITOR_TRIAL}${CLEAR_LINE}\rAT+CGMM\r` });
  expect(await found('X-2')).toMatchObject({ device: '3gpp', model: 'X-2', maker: 'Acme' });
  const nameless = { remembered: { device: 'mesh', baud: 1200, model: null } };
  expect(await search(scriptedShell(modem({})), 1200, nameless)).toMatchObject({ device: '3gpp' });
});

test('a remembered unit is asked first, and a bus that has lost it is still found', async () => {
  const remembered = { device: 'cross', baud: 2400, address: '29' };
  expect(await search(converterAt('29', 5), 2400, { remembered })).toMatchObject({
    legible: `${EDITOR_TRIAL}${CLEAR_LINE}\r{29SA}{29SV}`,
  });
  expect(await search(converterAt('12', 5), 2400, { remembered })).toMatchObject({ address: '12', baud: 2400 });
});

describe('nothing but an empty line is typed at', () => {
  test.each([
    ['Axell Wireless Controller\r\nRepeater ID: 01-10-624T\r\nlogin: ', 'axell'],
    ['login: ', 'axell'],
    ['axell-omu login: ', 'axell'],
    ['gateway login: ', null],
    ['Password:', null],
    ['Username: ', null],
    ['\x1b[1mgateway\x1b[0m main> ', null],
    ['Erase the configuration? [confirm]', null],
  ])('%j', async (prompt, device) => {
    for (const ms of [0, 250]) {
      const found = await search(
        delayed(ms, () => `\r\n${prompt}`),
        9600,
      );
      expect(found).toMatchObject({ device, baud: 9600, legible: `${EDITOR_TRIAL}${CLEAR_LINE}\r` });
      expect(textOf(found.heard)).toContain(prompt);
    }
  });

  test('a login that starts its line at once and its prompt a second later', async () => {
    const slow = (clock: ManualClock): Peer => ({
      attach: (link) =>
        scriptedShell(() => {
          clock.after(1000, () => link.write(bytesOf('login: ')));
          return '\r\n';
        })().attach(link),
    });
    expect(await search(slow, 9600)).toMatchObject({ device: 'axell', legible: `${EDITOR_TRIAL}${CLEAR_LINE}\r` });
  });
});

test("a prompt like a device file's is asked that file's one read, and the answer decides", async () => {
  const shell = (answer: string) => scriptedShell((line) => `\r\n${line && answer}\x1b[1mroot@gateway\x1b[0m:~# `);
  const legible = `${EDITOR_TRIAL}${CLEAR_LINE}\runame -snrm\r`;
  expect(await search(shell('Linux gateway 6.1.0 armv7l\r\n'), 9600)).toMatchObject({ device: 'linux', legible });
  expect(await search(shell('FreeBSD gateway 14.0 arm\r\n'), 9600)).toMatchObject({ device: null, legible });
});

test('a login that rings its bell at an odd key is still given an empty line', async () => {
  const login = (): Peer => ({
    attach(link) {
      link.received.on((bytes) => bytes.includes(0x0e) && link.write(Uint8Array.of(7)));
      return scriptedShell({ '': '\r\nlogin: ' })().attach(link);
    },
  });
  expect(await search(login, 9600)).toMatchObject({ device: 'axell', legible: expect.stringMatching(/\x15\r$/) });
});

describe('with no device found, the advice fits', () => {
  const loopback = (): Peer => ({ attach: (link) => link.received.on((bytes) => link.write(bytes)) });

  test.each([
    ['silence', scriptedShell({}), 9600, /Nothing answered/, /power.*null modem.*flow control/],
    ['a loopback plug', loopback, 9600, /own characters|unreadable/, /Check/],
    ['a rate that is not standard', loopback, 14400, /unreadable/, /baud rate/],
    ['other words', scriptedShell(() => '\r\nE42 unknown request\r\n'), 19200, /E42 unknown request/, /plain terminal/],
  ])('%s', async (_, peer, baud, message, next) => {
    const { device, problem } = await search(peer, baud);
    expect(device).toBeNull();
    expect(problem).toMatchObject({ message: expect.stringMatching(message), next: expect.stringMatching(next) });
  });

  test('and the terminal still works, with what was heard', async () => {
    const site = new Rig('mesh', {
      peer: scriptedShell({ '': '\r\nswitch> ', help: '\r\nNo help.' }),
      profile: { device: undefined },
    });
    await site.clock.advance(2000);
    await site.type('help\r', 100);
    expect(site.status).toMatchObject({ device: 'terminal', notice: { kind: 'unknown-device' } });
    expect(site.screen).toBe('\r\nswitch> \r\nNo help.');
  });
});

test('a cancel ends it at once', async () => {
  const cancel = new AbortController();
  const steps: string[] = [];
  const onStep = (step: string) => steps.push(step) === 3 && cancel.abort();
  await expect(search(scriptedShell({}), 9600, { signal: cancel.signal, onStep })).rejects.toThrow('Cancelled');
  expect(steps).toEqual([
    'Listening at 9600 baud',
    'Looking for a prompt at 9600 baud',
    'Trying AT commands at 9600 baud',
  ]);
});
