import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { type CableOptions, createCable } from '../../links/cable';
import { ManualClock } from '../../testing/manual-clock';
import { findResult } from '../borrowed-line';
import { CarrierWatch } from './carrier';
import { dial } from './dial';

/** A modem from V.250 alone. `commands` is all that reached it outside data mode. */
function bench(onDial = '\r\nCONNECT 9600\r\n', { rate, ...cable }: CableOptions & { rate?: number } = {}) {
  const clock = new ManualClock();
  const { near, far } = createCable(clock, cable);
  if (rate) void far.control?.configure({ baud: rate });
  const modem = { commands: '', data: '', online: false, inCall: false, escapes: true, numeric: false, mayBeUp: false };
  const say = (text: string): void => far.write(bytesOf(text));
  let [line, pluses, heardAt] = ['', '', -Infinity];
  const obey = (command = ''): void => {
    if (command.startsWith('ATV')) modem.numeric = command === 'ATV0';
    if (command === 'ATH') modem.inCall = false;
    if (command.startsWith('ATD')) modem.inCall = onDial.includes('CONNECT');
    if (/^AT[DO]/.test(command)) modem.online = modem.inCall;
    if (command.startsWith('ATD')) say(onDial);
    else if (command === 'ATO') say(modem.inCall ? '\r\nCONNECT\r\n' : '\r\nNO CARRIER\r\n');
    else if (command) say(modem.numeric ? '0\r' : '\r\nOK\r\n');
  };
  far.received.on((bytes) => {
    const text = textOf(bytes);
    pluses = clock.now() - heardAt >= 1000 ? text : pluses + text;
    heardAt = clock.now();
    const at = heardAt;
    if (modem.online) {
      modem.data += text;
      clock.after(1000, () => {
        if (pluses !== '+++' || heardAt !== at || !modem.escapes || !modem.online) return;
        modem.online = false;
        say('\r\nOK\r\n');
      });
      return;
    }
    modem.commands += text.replace(/[\b\x15]/g, '');
    const lines = (line + text).split('\r');
    line = lines.pop() ?? '';
    for (const each of lines) obey(/AT.*/.exec(each)?.[0]);
  });
  const cancel = new AbortController();
  const mayBeUp = (): void => void Object.assign(modem, { mayBeUp: true });
  const dialling = () => dial(near, '123', { clock, signal: cancel.signal, findRate: true, mayBeUp });
  async function connect() {
    const call = await clock.run(dialling());
    const seen = { text: '', closed: [] as unknown[], onHook: [] as boolean[] };
    call.received.on((bytes) => void Object.assign(seen, { text: seen.text + textOf(bytes) }));
    call.closed.on((problem) => seen.closed.push(problem?.kind));
    call.hungUp.on((onHook) => seen.onHook.push(onHook));
    return { call, seen };
  }
  const drop = (text = '\r\nNO CARRIER\r\n'): void => {
    modem.online = modem.inCall = false;
    say(text);
  };
  return { clock, modem, say, drop, dialling, connect, cancel };
}

describe('dialling', () => {
  test.each(['BUSY', 'NO ANSWER', 'NO CARRIER', 'NO DIALTONE', 'ERROR', 'DELAYED 00:05:00'])(
    '%s is named, and dialled once',
    async (word) => {
      const { clock, modem, dialling } = bench(`\r\n+CREG: 1\r\n\r\n${word}\r\n`);
      await expect(clock.run(dialling())).rejects.toMatchObject({
        problem: { kind: word.replace(/ \d.*/, ''), message: expect.stringContaining(`${word} when dialling 123`) },
      });
      await clock.advance(600_000);
      expect(modem.commands).toBe('AT\rATD123\r');
    },
  );

  test('no key is sent during the 45 s that a call may take', async () => {
    const { clock, modem, say, dialling } = bench('');
    const call = dialling();
    await clock.advance(50_000);
    say('\r\nCONNECT\r\n');
    await clock.run(call);
    expect(modem.commands).toBe('AT\rATD123\r');
  });

  test('a call that connects just as it is cancelled is hung up', async () => {
    const { clock, modem, say, dialling, cancel } = bench('');
    const call = dialling();
    await clock.advance(5000);
    cancel.abort();
    modem.online = modem.inCall = true;
    say('\r\nCONNECT\r\n');
    await expect(clock.run(call)).rejects.toMatchObject({ problem: { kind: 'cancelled' } });
    expect(modem).toMatchObject({ inCall: false, mayBeUp: false });
  });

  test('a modem that never says how it went is told to hang up', async () => {
    const { clock, modem, dialling } = bench('');
    await expect(clock.run(dialling())).rejects.toMatchObject({ problem: { kind: 'timeout' } });
    expect(modem.commands).toMatch(/ATH\r$/);
  });

  test('OK is no data call', async () => {
    const { clock, modem, dialling } = bench('\r\nOK\r\n');
    await expect(clock.run(dialling())).rejects.toMatchObject({ problem: { kind: 'no-data-call' } });
    expect(modem.commands).toMatch(/ATH\r$/);
  });

  test("finds the modem's rate, and puts numeric results back", async () => {
    const { clock, modem, connect } = bench(undefined, { baud: 9600, rate: 57600 });
    modem.numeric = true;
    const { call } = await connect();
    await clock.run(call.close());
    expect(modem).toMatchObject({ numeric: true, inCall: false });
  });

  test('ends the call that a crash left up', async () => {
    const { modem, connect } = bench();
    modem.online = modem.inCall = true;
    await connect();
    expect(modem.commands).toBe('ATH\rATD123\r');
  });

  test('nothing is dialled where no modem answers', async () => {
    const { clock, dialling } = bench(undefined, { dead: true });
    await expect(clock.run(dialling())).rejects.toMatchObject({ problem: { kind: 'no-modem' } });
  });
});

describe('a call', () => {
  test('carries every byte, from the first after CONNECT, and ends with a guarded escape', async () => {
    const { clock, modem, connect } = bench('\r\nCONNECT 9600/RLP\r\nlogin: ', { splitBytes: 1 });
    const { call, seen } = await connect();
    const all = String.fromCharCode(...Array(256).keys());
    call.write(bytesOf(all));
    await clock.run(call.close());
    expect(seen).toEqual({ text: 'login: ', closed: [undefined], onHook: [true] });
    expect(modem).toMatchObject({ data: `${all}+++`, commands: 'AT\rATD123\rATH\r', inCall: false });
  });

  test('says so when the modem does not confirm the hang-up', async () => {
    const { clock, modem, connect } = bench();
    const { call, seen } = await connect();
    modem.escapes = false;
    await clock.run(call.close());
    expect(seen.onHook).toEqual([false]);
  });

  test.each([
    ['alone', '\r\nNO CARRIER\r\n', undefined],
    ['byte by byte', '\r\nNO CARRIER\r\n', 1],
    ['right after a question', 'Password: \r\nNO CARRIER\r\n', undefined],
    ["with the modem's reports after it", '\r\nNO CARRIER\r\n\r\n+CREG: 2\r\n\r\nRING\r\n', undefined],
    ['with an OK after it', '~}\xff\r\nNO CARRIER\r\n\r\nOK\r\n', undefined],
  ])('after NO CARRIER %s, a password does not reach the modem', async (_, words, splitBytes) => {
    const { clock, modem, drop, connect } = bench(undefined, { splitBytes });
    const { call, seen } = await connect();
    call.received.on(() => seen.text.includes('\nN') && call.write(bytesOf('Zq7horse\r')));
    drop(words);
    await clock.advance(20_000);
    expect(modem.commands).toMatch(/^AT\rATD123\r(\+\+\+)+ATH\r$/);
    expect(seen).toMatchObject({ closed: ['NO CARRIER'], text: expect.stringMatching(/NO CARRIER\r$/) });
  });

  test('goes on, with nothing lost, when the far end only quotes NO CARRIER', async () => {
    const { clock, modem, say, connect } = bench();
    const { call, seen } = await connect();
    const log = 'Dialling\r\nNO CARRIER\r\nGave up\r\n> ';
    say(log);
    await clock.advance(10);
    call.write(bytesOf('GET TAG\r'));
    await clock.advance(10_000);
    expect(seen).toMatchObject({ text: log, closed: [] });
    expect(modem).toMatchObject({ data: '+++GET TAG\r', online: true });
  });

  test.each([[['+++']], [['+', '+', '+']], [['++++']]])('typing %j does not escape to the modem', async (keys) => {
    const { clock, modem, connect } = bench();
    const { call } = await connect();
    await clock.advance(2000);
    for (const key of keys) {
      call.write(bytesOf(key));
      await clock.advance(200);
    }
    await clock.advance(5000);
    expect(modem).toMatchObject({ data: keys.join(''), online: true });
  });

  test('a fast cable is held to the rate of the call, so little of a file can reach the modem', async () => {
    const { clock, modem, drop, connect } = bench(undefined, { baud: 115200 });
    const { call } = await connect();
    call.write(bytesOf('x'.repeat(50_000)));
    await clock.advance(10_000);
    expect(modem.data.length / 9600).toBeCloseTo(1, 1);
    drop();
    await clock.advance(20_000);
    expect(modem.commands.replace(/[^x]/g, '').length).toBeLessThanOrEqual(256);
  });
});

describe('whatever comes', () => {
  const bits = fc.oneof(
    fc.string({ unit: 'binary-ascii' }),
    fc.constantFrom('\r', '\n', 'NO ', 'CARRIER', 'NO CARRIER'),
  );

  test('NO CARRIER is found where its line ends, however the stream is cut', () => {
    const property = fc.property(fc.array(bits), (pieces) => {
      const watch = new CarrierWatch();
      let [before, found]: [number, number | undefined] = [0, undefined];
      for (const piece of pieces) {
        const end = found === undefined ? watch.read(piece) : undefined;
        if (end !== undefined) found = before + end;
        before += piece.length;
      }
      const at = `\n${pieces.join('')}`.search(/[\r\n]NO CARRIER[\r\n]/);
      expect(found).toBe(at < 0 ? undefined : at + 'NO CARRIER\r'.length);
    });
    fc.assert(property, { seed: 16, numRuns: 1000 });
  });

  test('a result is a whole, finished line', () => {
    const property = fc.property(fc.stringMatching(/^[a-z +:]+$/), (noise) => {
      expect(findResult(`${noise}\r\nx${noise}BUSY\r\nBUSY`)).toBeUndefined();
      expect(findResult(`${noise}\r\nBUSY\r\n${noise}`)).toMatchObject({ line: 'BUSY', end: noise.length + 8 });
    });
    fc.assert(property, { seed: 16 });
  });
});
