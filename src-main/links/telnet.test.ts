import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { ManualClock } from '../testing/manual-clock';
import { createCable } from './cable';
import { openRfc2217 } from './rfc2217';
import { openTelnet } from './telnet';
import { DO, DONT, encodeData, encodeSubnegotiation, IAC, TelnetDecoder, WILL, WONT } from './telnet-codec';

const hex = (bytes) =>
  Buffer.from(bytes)
    .toString('hex')
    .replace(/\B(?=(..)+$)/g, ' ');

function server() {
  const clock = new ManualClock();
  const { near, far, faults } = createCable(clock, { splitBytes: 2 });
  const heard = [];
  far.received.on((bytes) => heard.push(...bytes));
  const say = async (...bytes) => {
    await clock.advance(0);
    heard.length = 0;
    far.write(Uint8Array.from(bytes));
    await clock.advance(0);
    return hex(heard);
  };
  return { clock, near, far, faults, heard, say };
}

test('data survives any chunking, with commands in between', () => {
  const data = fc.array(fc.constantFrom(0, 10, 13, 65, 240, 250, 255), { maxLength: 20 });
  const survives = (pieces, binaryIn, size) => {
    const got = [];
    const decoder = new TelnetDecoder({
      binaryIn,
      data: (bytes) => got.push(...bytes),
      negotiate() {},
      subnegotiate() {},
    });
    const wire = pieces.flatMap((piece) => [
      ...encodeData(piece, binaryIn),
      IAC,
      DO,
      1,
      ...encodeSubnegotiation(44, piece),
    ]);
    for (let at = 0; at < wire.length; at += size) decoder.push(Uint8Array.from(wire.slice(at, at + size)));
    expect(got).toEqual(pieces.flat());
  };
  fc.assert(fc.property(fc.array(data), fc.boolean(), fc.integer({ min: 1, max: 9 }), survives), { seed: 1 });
});

test('a server that refuses binary mode gets CR NUL, and its own NUL is dropped', async () => {
  const { clock, near, heard, say } = server();
  const opening = openTelnet(near, 'server', clock);
  expect(await say(IAC, DONT, 0, IAC, WONT, 0, 65, 13, 0, 66)).toBe('ff fd 03');
  heard.length = 0;
  const link = await opening;
  let text = '';
  link.received.on((bytes) => {
    text += textOf(bytes);
  });
  link.write(bytesOf('A\r\n\xff\r'));
  await clock.advance(0);
  expect(hex(heard)).toBe('41 0d 0a ff ff 0d 00');
  expect(text).toBe('A\rB');
});

test('options are answered once, unknown ones with a refusal', async () => {
  const { clock, near, say } = server();
  await clock.run(openTelnet(near, 'server', clock));
  expect(await say(IAC, WILL, 1, IAC, WILL, 1)).toBe('ff fd 03 ff fd 01');
  expect(await say(IAC, DO, 39, IAC, DONT, 39, IAC, DO, 1)).toBe('ff fc 27 ff fc 01');
  expect(await say(IAC, DO, 24, ...encodeSubnegotiation(24, [1]))).toBe('ff fb 18 ff fa 18 00 56 54 31 30 30 ff f0');
});

test('silence ends the link only where probes are answered, and not behind a long upload', async () => {
  const { clock, near, say } = server();
  const link = await clock.run(openTelnet(near, 'server', clock));
  const closed = vi.fn();
  link.closed.on(closed);
  await clock.advance(600_000);
  await say(IAC, WONT, 6);
  link.write(new Uint8Array(96_000));
  await clock.advance(100_000);
  expect(closed).not.toHaveBeenCalled();
  await say(IAC, WONT, 6);
  await clock.advance(15_000);
  expect(closed.mock.calls).toMatchObject([[{ message: 'server stopped answering.' }]]);
});

test('RFC 2217: settings, signals and break, each as the server confirms it', async () => {
  const { clock, near, far, say } = server();
  const commands = [];
  const decoder = new TelnetDecoder({
    binaryIn: true,
    negotiate: (verb, option) => verb === WILL && far.write(Uint8Array.of(IAC, DO, option)),
    subnegotiate(_option, [code, ...value]) {
      commands.push(hex([code, ...value]));
      const tooFast = code === 1 && value[1] > 1;
      far.write(encodeSubnegotiation(44, [code + 100, ...(tooFast ? [0, 0, 0x25, 0x80] : value)]));
    },
  });
  far.received.on((bytes) => decoder.push(bytes));
  const line = { ...DEFAULT_LINE, dataBits: 7, parity: 'even', flow: 'rtscts' };
  const { control } = await clock.run(openRfc2217(near, 'server', line, clock));
  expect(commands.splice(0)).toEqual(['0b ff', '01 00 00 25 80', '02 07', '03 03', '04 01', '05 03']);

  await clock.run(control.setSignals({ dtr: false, rts: true }));
  await clock.run(control.sendBreak());
  expect(commands).toEqual(['05 09', '05 0b', '05 05', '05 06']);
  await expect(clock.run(control.configure({ baud: 921600 }))).rejects.toThrow('did not set baud rate');
  expect(control.settings.baud).toBe(9600);

  expect(await control.readSignals()).toBeNull();
  await say(...encodeSubnegotiation(44, [107, 0x90]));
  expect(await control.readSignals()).toEqual({ cts: true, dsr: false, dcd: true });
});

test.each([
  ['is silent', () => false],
  ['echoes', () => true],
  ['echoes all but control characters', (byte) => byte >= 32],
])('telnet to a raw port whose device %s passes bytes as they are', async (_, echoes) => {
  const { clock, near, far, heard, say } = server();
  const stopEcho = far.received.on((bytes) => far.write(bytes.filter(echoes)));
  const link = await clock.run(openTelnet(near, 'server', clock));
  await clock.advance(0);
  stopEcho();
  expect(hex(heard)).toBe(`ff fd 06 ff fb 00 ff fd 00${' 08'.repeat(9)}`);
  const got = [];
  link.received.on((bytes) => got.push(...bytes));
  await clock.advance(0);
  got.length = 0;
  await say(65, 66);
  expect(await say(IAC, DO, 1)).toBe('');
  link.write(bytesOf('me\r\xff'));
  await clock.advance(0);
  expect([hex(heard), hex(got)]).toEqual(['6d 65 0d ff', '41 42 ff fd 01']);
});

test('RFC 2217 to a raw port whose device echoes names the cause', async () => {
  const { clock, near, far } = server();
  far.received.on((bytes) => far.write(bytes));
  await expect(clock.run(openRfc2217(near, 'server', DEFAULT_LINE, clock))).rejects.toThrow('does not offer RFC 2217');
});

/** `answer` gives the value that the server names for a command, or nothing for silence. */
function openAgainst(answer) {
  const { clock, near, far } = server();
  const decoder = new TelnetDecoder({
    binaryIn: true,
    negotiate: (verb, option) => verb === WILL && far.write(Uint8Array.of(IAC, DO, option)),
    subnegotiate(_option, [code, ...value]) {
      const named = answer(code, value);
      if (named) far.write(encodeSubnegotiation(44, [code + 100, ...named]));
    },
  });
  far.received.on((bytes) => decoder.push(bytes));
  return { clock, opening: clock.run(openRfc2217(near, 'server', DEFAULT_LINE, clock)) };
}

test.each([
  ['the rate of its divider, 9615', (code, value) => (code === 1 ? [0, 0, 0x25, 0x8f] : value)],
  ['inbound flow control', (code, value) => (code === 5 ? [14] : value)],
  ['nothing for flow control', (code, value) => (code === 5 ? undefined : value)],
  ['nothing at all', () => undefined],
])('RFC 2217: a server that answers with %s is used', async (_, answer) => {
  const { control } = await openAgainst(answer).opening;
  expect(control.settings).toEqual(DEFAULT_LINE);
});

test('RFC 2217: another value is a refusal, and an unconfirmed signal is not called set', async () => {
  await expect(openAgainst((code, value) => (code === 3 ? [3] : value)).opening).rejects.toThrow('did not set parity');
  const { clock, opening } = openAgainst((code, value) => (code === 5 ? [1] : value));
  const { control } = await opening;
  await expect(clock.run(control.setSignals({ dtr: false }))).rejects.toThrow('did not confirm DTR');
});
