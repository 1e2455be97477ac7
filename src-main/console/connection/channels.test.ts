import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { bytesOf, textOf } from '#shared/bytes';
import { simulatorNamed } from '../../devices/registry';
import type { Link } from '../../links/link';
import { type Frame, FrameReader } from '../../protocols/mux/frames';
import { Rig, type RigOptions, rig } from '../../testing/rig';

const CABLE = { baud: 115200, delayMs: 8 };

async function multiplexed(name = '3gpp', options: RigOptions = {}): Promise<Rig> {
  const modem = await rig(name, { cable: CABLE, ...options, profile: { mux: true, ...options.profile } });
  await modem.clock.advance(options.watch === false ? 0 : 4000);
  return modem;
}

const framesIn = (sent: string): Frame[] => new FrameReader().push(bytesOf(sent)).filter((each) => 'kind' in each);
const sentOn = ({ sent }: Rig, number: number): string =>
  framesIn(sent)
    .map(({ channel, information }) => (channel === number ? textOf(information) : ''))
    .join('');

async function pollsIn(modem: Rig, ms: number): Promise<number> {
  const from = modem.clock.now();
  await modem.clock.advance(ms);
  return modem.exchanges.filter(({ origin, ok, at }) => origin === 'panel' && ok && at >= from).length;
}

/** What the modem says to a plain AT on a cable of its own. */
async function answerToAt(modem: Rig): Promise<string> {
  await modem.clock.advance(100);
  const other = await rig('3gpp', { watch: false, peer: () => modem.peer, profile: { device: 'terminal' } });
  await other.type('AT\r', 10);
  return other.screen;
}

/** The simulator, behind something that changes the bytes each way. */
function tampered(change: { toModem?(text: string): string; toHost?(text: string): string }, before = ''): RigOptions {
  const through = (bytes: Uint8Array, edit = (text: string): string => text): Uint8Array =>
    bytesOf(edit(textOf(bytes)));
  return {
    peer(clock) {
      const modem = simulatorNamed('3gpp').spec.create({ clock });
      let unsaid = before;
      const attach = (link: Link) =>
        modem.attach({
          closed: link.closed,
          drain: () => link.drain(),
          close: () => link.close(),
          write: (bytes) => unsaid === '' && link.write(through(bytes, change.toHost)),
          received: {
            on(take) {
              take(bytesOf(unsaid));
              unsaid = '';
              return link.received.on((bytes) => take(through(bytes, change.toModem)));
            },
          },
        });
      return { attach, controls: modem.controls };
    },
  };
}

describe('the panels stay live', () => {
  test.each([
    ['a half-typed line', 'AT+CG', 'typing'],
    ['a typed scan', 'AT+COPS=?\r', 'running'],
    ['a data call', 'ATD*99#\r', 'away'],
  ])('during %s', async (_, keys, kind) => {
    const modem = await multiplexed();
    await modem.attend(['signal']);
    await modem.type(keys, 100);
    expect(await pollsIn(modem, 2500)).toBeGreaterThan(0);
    expect(modem.status).toMatchObject({ stance: { kind }, paused: null });
    expect(sentOn(modem, 1).endsWith(keys)).toBe(true);
    expect(modem.screen).not.toContain('CSQ');
  });

  test('during the panel’s own scan', async () => {
    const modem = await multiplexed();
    await modem.attend(['signal']);
    await modem.act('scan');
    const scan = modem.exchanges.find(({ command }) => command === 'AT+COPS=?');
    const meanwhile = modem.exchanges.filter(({ at }) => scan && at > scan.at && at < scan.at + scan.durationMs);
    expect(meanwhile.length).toBeGreaterThan(0);
  });
});

test('a report is shown once, whether it comes on both channels or on the panels’ alone', async () => {
  const modem = await multiplexed();
  modem.control('report', { line: 'RING' });
  await modem.type('ATD*99#\r', 1000);
  modem.control('report', { line: '+CTZV: 4' });
  await modem.clock.advance(1000);
  expect(modem.screen.match(/RING|\+CTZV: 4/g)).toEqual(['RING', '+CTZV: 4']);
});

test.each([
  ['3gpp', 127],
  ['sony-ericsson', 31],
])('%s gets no frame above its %i bytes, and leaving closes down', async (name, frameBytes) => {
  const modem = await multiplexed(name);
  expect((await modem.send(`AT${'+CSQ;'.repeat(40)}+CSQ`)).lines).toHaveLength(41);
  expect(Math.max(...framesIn(modem.sent).map(({ information }) => information.length))).toBe(frameBytes);
  await modem.call(connectionApi.release, modem.on);
  expect(sentOn(modem, 2)).toMatch(/AT\+CMEE=0\r$/);
  expect(modem.sent.endsWith('\xf9\x03\xef\x05\xc3\x01\xf2\xf9')).toBe(true);
  expect(await answerToAt(modem)).toContain('OK');
});

test.each([30, 60, 100])('leaving %i ms into its start leaves the modem at AT commands', async (ms) => {
  const modem = new Rig('3gpp', { cable: CABLE, profile: { mux: true } });
  await modem.clock.advance(ms);
  await modem.call(connectionApi.release, modem.on);
  expect(await answerToAt(modem)).toContain('OK');
});

test('nothing is sent while the modem has stopped the flow, and nothing is lost', async () => {
  const modem = await multiplexed('3gpp', { watch: false });
  await modem.type('ATD*99#\r', 3000);
  modem.control('stop-flow', { seconds: '3' });
  await modem.clock.advance(100);
  await modem.type('x'.repeat(5000), 2500);
  expect(sentOn(modem, 1)).not.toContain('x');
  await modem.clock.advance(2000);
  expect(modem.screen).toContain('x'.repeat(5000));
});

test('the modem may stop every channel at once, and each of its commands is answered', async () => {
  const modem = await multiplexed('3gpp', { watch: false });
  const command = async (type: string): Promise<void> => {
    modem.cable?.far.write(bytesOf(`\xf9\x01\xef\x05${type}\x01\x93\xf9`));
    await modem.clock.advance(100);
  };
  await command('\x63');
  await modem.type('AT+CGMI\r', 500);
  expect(modem.screen).toBe('');
  await command('\xa3');
  expect(modem.screen).toContain('Craftport');
  await command('\x43');
  expect(sentOn(modem, 0).endsWith('\x61\x01\xa1\x01\x11\x03\x43')).toBe(true);
});

describe('a modem that stops the flow as it opens its channels', () => {
  function stopping(): Rig {
    const flowOff = '\xf9\x01\xef\x05\x63\x01\x93\xf9';
    const toHost = (text: string): string => (text.includes('\xf9\x0b\x73') ? text + flowOff : text);
    return new Rig('3gpp', { ...tampered({ toHost }), watch: false, profile: { mux: true } });
  }

  test('is waited for, and each command gets its own answer', async () => {
    const modem = stopping();
    modem.clock.after(3000, () => modem.cable?.far.write(bytesOf('\xf9\x01\xef\x05\xa3\x01\x93\xf9')));
    await modem.call(connectionApi.ready, modem.on);
    expect(await modem.send('AT+NONE')).toMatchObject({ ok: false, unsolicited: [] });
    expect((await modem.send('AT+CGMM')).lines).toEqual(['Simulated 3GPP modem']);
  });

  test('for good is named, and left at AT commands', async () => {
    const modem = stopping();
    await expect(modem.call(connectionApi.ready, modem.on)).rejects.toThrow('takes no data');
    expect(await answerToAt(modem)).toContain('OK');
  });
});

test('a lost SABM is sent again after T1', async () => {
  const times: number[] = [];
  const modem: Rig = new Rig('3gpp', {
    ...tampered({
      toModem: (text) => (text.startsWith('\xf9\x03\x3f') && times.push(modem.clock.now()) < 3 ? '' : text),
    }),
    profile: { mux: true },
  });
  await modem.call(connectionApi.ready, modem.on);
  expect(times.map((at) => at - (times[0] ?? 0))).toEqual([0, 100, 200]);
});

test.each([
  ['has none', (text: string) => text.replace('AT+CMUX=0', 'AT+NONE=0'), 'refused to start'],
  ['opens only one channel', (text: string) => (text.startsWith('\xf9\x0b\x3f') ? '' : text), 'did not open channel 2'],
])('a modem that %s is named, and left at AT commands', async (_, toModem, message) => {
  const modem = new Rig('3gpp', { ...tampered({ toModem }), profile: { mux: true } });
  await expect(modem.call(connectionApi.ready, modem.on)).rejects.toThrow(message);
  expect(await answerToAt(modem)).toContain('OK');
});

test('a modem that ignores the test and status messages works all the same', async () => {
  const toModem = (text: string): string => (/^\xf9\x03\xef.[\x23\xe3]/s.test(text) ? '' : text);
  const modem = await multiplexed('3gpp', { ...tampered({ toModem }), cable: {} });
  expect(await pollsIn(modem, 30_000)).toBeGreaterThan(0);
  expect(modem.sent.match(/AT\+CMUX=0/g)).toHaveLength(1);
});

test('a family that has no multiplexer is sent nothing', async () => {
  const repeater = new Rig('axell', { profile: { mux: true } });
  await expect(repeater.call(connectionApi.ready, repeater.on)).rejects.toThrow('has no multiplexer');
  expect(repeater.sent).toBe('');
});

test('the plain terminal gets the first channel', async () => {
  const modem = await multiplexed('3gpp', { profile: { device: 'terminal' } });
  await modem.type('AT+CGMI\r', 200);
  expect([sentOn(modem, 1), modem.screen]).toEqual(['AT+CGMI\r', 'AT+CGMI\r\r\nCraftport\r\n\r\nOK\r\n']);
});

test('an answer that has lost a frame is not believed, and the next is', async () => {
  let damages = 1;
  const toHost = (text: string): string =>
    text.includes('+CSQ:') && damages-- > 0 ? text.replace('\xef', '\xee') : text;
  const modem = await multiplexed('3gpp', { ...tampered({ toHost }), watch: false });
  expect(await modem.send('AT+CSQ')).toMatchObject({ ok: false, error: { kind: 'garbled' } });
  expect(await modem.send('AT+CSQ')).toMatchObject({ ok: true, data: { rssiDbm: expect.any(Number) } });
});

test('a noisy minute does not end the multiplexer', async () => {
  const modem = await multiplexed('3gpp', { watch: false });
  Object.assign(modem.cable?.faults ?? {}, { flipEvery: 60 });
  for (const endAt = modem.clock.now() + 60_000; modem.clock.now() < endAt; ) await modem.send('AT+CSQ');
  Object.assign(modem.cable?.faults ?? {}, { flipEvery: 0 });
  await modem.clock.advance(15_000);
  expect((await modem.send('AT+CGMM')).lines).toEqual(['Simulated 3GPP modem']);
  await modem.call(connectionApi.release, modem.on);
  expect(modem.connection.traffic.items.at(-1)).toMatchObject({ text: expect.stringMatching(/\d+ damaged frames/) });
  expect(modem.sent.match(/AT\+CMUX=0/g)).toHaveLength(1);
});

describe('a restart of the modem', () => {
  test('in a data call starts the multiplexer again', async () => {
    const modem = await multiplexed();
    await modem.type('ATD*99#\r', 3000);
    modem.control('restart');
    await modem.clock.advance(25_000);
    expect(modem.status).toMatchObject({ stance: { kind: 'idle' }, paused: null });
    expect(modem.screen).toContain('The modem restarted');
    expect(await pollsIn(modem, 15_000)).toBeGreaterThan(0);
    expect((await modem.send('AT+CGMM')).lines).toEqual(['Simulated 3GPP modem']);
  });

  test.each([true, false])('by command is waited out in silence (watching: %s)', async (watch) => {
    const modem = await multiplexed('3gpp', { watch });
    await modem.attend(['signal']);
    await modem.send('AT+CFUN=1,1');
    const { sent } = modem;
    await modem.clock.advance(10_000);
    expect(modem.sent).toBe(sent);
    expect((await modem.send('AT+CGMM')).lines).toEqual(['Simulated 3GPP modem']);
  });

  test('through a boot loader is left alone until the modem greets', async () => {
    const modem = await multiplexed();
    await modem.attend(['signal']);
    modem.control('restart');
    modem.cable?.far.write(bytesOf('\r\nHit any key to stop autoboot: 3\r\n'));
    await modem.clock.advance(50);
    const { sent } = modem;
    await modem.clock.advance(10_000);
    expect(modem.sent).toBe(sent);
    modem.cable?.far.write(bytesOf('\r\nRDY\r\n'));
    expect(await pollsIn(modem, 2000)).toBeGreaterThan(0);
  });

  test('that it does not come back from ends the link', async () => {
    const modem = await multiplexed('3gpp', { watch: false });
    modem.peer.stop?.();
    await modem.clock.advance(2000);
    expect((await modem.send('AT')).ok).toBe(false);
    expect(modem.status.link).toMatchObject({ kind: 'failed', problem: { kind: 'disconnected' } });
  });
});

describe.each([
  ['multiplexing', 'AT+CMUX=0\r\xf9\x03\x3f\x01\x1c\xf9\xf9\x07\x3f\x01\xde\xf9'],
  ['in OBEX', 'AT+CPROT=0\r\x80\x00\x07\x10\x00\x02\x00'],
])('a modem that a crash left %s is brought back', (_, before) => {
  test.each([{ mux: true }, {}, { device: undefined }, { device: undefined, line: {} }])('%j', async (profile) => {
    const modem = await rig('3gpp', { ...tampered({}, before), cable: CABLE, watch: false, profile });
    expect(await modem.send('AT+CGMM')).toMatchObject({ ok: true, lines: ['Simulated 3GPP modem'] });
  });
});

test('a PIN on either channel reaches no capture', async () => {
  const modem = await multiplexed();
  modem.control('lock-sim', { code: 'pin' });
  await modem.type('AT+CPIN="7391"\r', 2000);
  await modem.clock.run(modem.connection.wire().send('AT+CPIN="7391"'));
  const captured = modem.connection.wireLog.items.map(({ bytes }) => textOf(bytes)).join('');
  expect(captured).toContain('AT+CSQ');
  expect(captured).not.toContain('7391');
});

test('the panels do not borrow a switch again until AT&W has run', async () => {
  const modem = await multiplexed();
  await modem.type('AT&W', 5000);
  expect(sentOn(modem, 2).match(/\+CMEE=\d/g)).toEqual(['+CMEE=1', '+CMEE=0']);
  await modem.type('\r', 5000);
  expect(sentOn(modem, 2).match(/\+CMEE=\d/g)).toHaveLength(3);
});
