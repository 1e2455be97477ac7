import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { at, bare, headed, num } from '../../devices/at';
import { modemBook, standard } from '../../devices/cellular/catalog';
import { ManualClock } from '../../testing/manual-clock';
import type { Reply, Request } from '../engine';
import { AtEngine } from './engine';
import { MAX_LINE_LENGTH } from './line-splitter';

const count = num('count', 'Count');
const book = modemBook([
  ...standard,
  at('+PUT', { summary: '', set: { params: [count], payload: bare('data', 'Data'), payloadLength: 'count' } }),
  at('+GET', { summary: '', run: { reply: headed([count], bare('data', 'Data')), follows: { bytesAt: 0 } } }),
]);

/** The test plays the modem. With `bytewise`, all that it says comes one byte at a time. */
function bench(bytewise = false) {
  const clock = new ManualClock();
  const seen = { sent: '', screen: '', typed: [] as Reply[], reports: [] as string[], restarts: 0 };
  const engine = new AtEngine(
    {
      clock,
      write: (bytes) => (seen.sent += textOf(bytes)),
      show: (bytes) => (seen.screen += textOf(bytes)),
      typed: (reply) => seen.typed.push(reply),
      unsolicited: (line) => seen.reports.push(line),
      changed() {},
      restarted: () => seen.restarts++,
    },
    book,
  );
  engine.start();
  const say = (text: string) => {
    for (const piece of bytewise ? text : [text]) engine.receive(bytesOf(piece));
  };
  const ask = (line: string, reply: string, more: Partial<Request> = {}) => {
    const answer = engine.request({ line, ...more });
    say(reply);
    return clock.run(answer);
  };
  return { clock, engine, seen, say, ask, type: (keys: string) => engine.type(bytesOf(keys)) };
}

describe.each([false, true])('a reply, byte by byte: %s', (bytewise) => {
  test.each([
    ['no echo', '\r\n+CSQ: 9,3\r\n\r\nOK\r\n'],
    ['echo', 'AT+CSQ\r\r\n+CSQ: 9,3\r\n\r\nOK\r\n'],
    ['echo with its own LF', 'AT+CSQ\r\n+CSQ: 9,3\r\nOK\r\n'],
    ['numeric results', '+CSQ: 9,3\r\n0\r'],
    ['numeric results and echo', 'AT+CSQ\r+CSQ: 9,3\r\n0\r'],
    ['CR alone', '\r+CSQ: 9,3\r\rOK\r'],
    ['doubled CRs and padding', '\r\r\n+CSQ: 9,3 \r\r\n\r\r\nOK \r\r\n'],
    ['NULs and noise', '\0\0\xff\xfe\r\n\0+CSQ: 9,3\r\n\r\n\xf8OK\r\n'],
    ['a spare OK first', '\r\nOK\r\n\r\n+CSQ: 9,3\r\n\r\nOK\r\n'],
  ])('with %s', async (_, reply) => {
    expect(await bench(bytewise).ask('AT+CSQ', reply)).toMatchObject({
      lines: ['+CSQ: 9,3'],
      error: null,
      unsolicited: [],
    });
  });

  test.each([
    ['RING'],
    ['NO CARRIER'],
    ['Call Ready'],
    ['+QIND: "csq",20,99'],
    ['+CMT: ,22\r\n07911326040000F0040B911346610089F600002080629173140801CF'],
    ['+CMT: "+1555",,"26/03/02,09:00:00+00"\r\nOK'],
  ])('keeps the report %j out of an answer that has no prefix', async (report) => {
    const { ask, seen } = bench(bytewise);
    const reply = await ask('AT+CGMM', `\r\n${report}\r\n\r\nGM47\r\n\r\n${report}\r\n\r\nOK\r\n`);
    const line = report.replace('\r', '');
    expect(reply).toMatchObject({ lines: ['GM47'], unsolicited: [line, line], error: null });
    expect(seen.screen).toBe(`\r\n${report}\r\n`.repeat(2));
  });

  test.each([
    ['\r\n+CREG: 2\r\n\r\n+CREG: 1,5\r\n\r\nOK\r\n', '+CREG: 2'],
    ['\r\n+CREG: 1,5\r\n\r\n+CREG: 2\r\n\r\nOK\r\n', '+CREG: 2'],
    ['\r\n+CREG: 1,5\r\n\r\n+CREG: 1,"00C3","A13F",7\r\n\r\nOK\r\n', '+CREG: 1,"00C3","A13F",7'],
  ])("tells a report with the query's own prefix from the answer: %j", async (reply, report) => {
    expect(await bench(bytewise).ask('AT+CREG?', reply)).toMatchObject({
      lines: ['+CREG: 1,5'],
      unsolicited: [report],
    });
  });

  test.each(['OK', 'ERROR', 'RING', '+CMTI: "SM",1', '0', ''])('takes %j for the text of a message', async (text) => {
    const heading = '+CMGR: "REC READ","+1555",,"26/03/02,09:00:00+00"';
    const reply = await bench(bytewise).ask('AT+CMGR=3', `\r\n${heading}\r\n${text}\r\n\r\nOK\r\n`);
    expect(reply).toMatchObject({ lines: [heading, text], error: null });
  });

  test('reads counted bytes, whatever they spell', async () => {
    const data = '\r\nOK\r\n\0\xff';
    expect((await bench(bytewise).ask('AT+GET', `\r\n+GET: 8\r\n${data}\r\nOK\r\n`)).lines).toEqual(['+GET: 8', data]);
  });

  test('sends a payload at its prompt, and passes over its echo', async () => {
    const { engine, say, seen, clock } = bench(bytewise);
    const answer = engine.request({ line: 'AT+CMGS=8', payload: bytesOf('0001000181F1000000') });
    expect(seen.sent).toBe('AT+CMGS=8\r');
    say('AT+CMGS=8\r\r\n> ');
    expect(seen.sent).toBe('AT+CMGS=8\r0001000181F1000000\x1a');
    await clock.advance(100_000);
    say('0001000181F1000000\x1a\r\n+CMGS: 7\r\n\r\nOK\r\n');
    expect(await answer).toMatchObject({ lines: ['+CMGS: 7'], error: null });
    expect(seen.screen).toBe('');
  });
});

describe('results', () => {
  test.each([
    ['+CME ERROR: 16', { kind: 'CME', code: 16, message: 'The PIN or password is wrong' }],
    ['+CME ERROR:SIM busy', { kind: 'CME', code: null, message: 'SIM busy' }],
    ['+CMS ERROR: 322', { kind: 'CMS', code: 322, message: 'The message memory is full' }],
    ['+CME ERROR: 7777', { kind: 'CME', code: 7777 }],
    ['4', { kind: 'ERROR' }],
    ['NO DIALTONE', { kind: 'NO DIALTONE' }],
  ])('%s', async (line, error) => {
    expect((await bench().ask('ATD1;', line === '4' ? '4\r' : `\r\n${line}\r\n`)).error).toMatchObject(error);
  });

  test('a chain keeps the lines of each of its commands', async () => {
    const reply = await bench().ask('ATE0+CSQ;+CGMI;+CFUN?', '\r\n+CSQ: 1,2\r\n\r\nAcme\r\n\r\n+CFUN: 4\r\n\r\nOK\r\n');
    expect(book.decode(reply)).toMatchObject({ rssiDbm: -111, text: 'Acme', fun: 4 });
  });

  test('an unknown command and its answer pass through', async () => {
    const reply = await bench().ask('AT#MONI', '\r\n#MONI: x\r\nmore\r\n\r\nOK\r\n');
    expect(reply).toMatchObject({ lines: ['#MONI: x', 'more'], error: null });
  });

  test('a result that never comes costs a second, and keeps the answer', async () => {
    const { ask, clock } = bench();
    const start = clock.now();
    expect(await ask('AT+CPIN?', '\r\n+CPIN: SIM PIN\r\n')).toMatchObject({
      lines: ['+CPIN: SIM PIN'],
      error: { kind: 'timeout' },
    });
    expect(clock.now() - start).toBe(1000);
  });
});

describe('trouble', () => {
  test('a late reply is not the answer to anything else', async () => {
    const { ask, say, engine, clock, seen } = bench();
    expect((await ask('AT+CGMM', '')).error?.kind).toBe('timeout');
    await clock.advance(500);
    expect(seen.sent).toBe('AT+CGMM\rAT+CMEE?\r');
    say('\r\nGM47\r\n\r\nOK\r\n');
    expect(engine.lineState.kind).toBe('unknown');
    say('\r\n+CMEE: 1\r\n\r\nOK\r\n');
    expect(engine.lineState.kind).toBe('idle');
    expect((await ask('AT+CGMI', '\r\nAcme\r\n\r\nOK\r\n')).lines).toEqual(['Acme']);
    expect(seen.screen).toBe('');
  });

  test('a silent device is named as such, and so is one under ATQ1', async () => {
    const { ask, say, engine, clock } = bench();
    await ask('AT', '');
    await clock.advance(3000);
    expect(engine.lineState).toMatchObject({ problem: { kind: 'silent' } });
    say('\r\n+CMEE: 1\r\n');
    expect(engine.lineState).toMatchObject({ problem: { kind: 'quiet' } });
  });

  test('a scan may take minutes, and Cancel breaks it off', async () => {
    const { engine, say, clock, seen } = bench();
    const cancel = new AbortController();
    const answer = engine.request({ line: 'AT+COPS=?', signal: cancel.signal });
    await clock.advance(200_000);
    cancel.abort();
    expect((await answer).error?.kind).toBe('cancelled');
    expect(seen.sent).toBe('AT+COPS=?\r\x1b');
    say('\r\nABORTED\r\n');
    expect(engine.lineState.kind).toBe('idle');
  });

  test('a restart ends the command under way', async () => {
    const { ask, seen } = bench();
    expect((await ask('AT+CFUN=1', '\0\xf0\r\n+SYSSTART\r\n')).error?.kind).toBe('restarted');
    expect(seen).toMatchObject({ restarts: 1, sent: 'AT+CFUN=1\r' });
  });

  test('an endless line is cut, and the reply after it is whole', async () => {
    const { engine, say } = bench();
    const answer = engine.request({ line: 'AT+CGMR' });
    for (let megabytes = 0; megabytes < 5; megabytes++) say('x'.repeat(2 ** 20));
    say('\r\nOK\r\n');
    expect((await answer).lines.map(({ length }) => length)).toEqual([MAX_LINE_LENGTH]);
  });

  test('endless lines end in an error', async () => {
    const reply = await bench().ask('AT+CLAC', `${'AT+X\r\n'.repeat(12_000)}OK\r\n`);
    expect(reply.error?.kind).toBe('too-long');
    expect(reply.lines).toHaveLength(10_000);
  });

  test.each([
    ['AT+PUT=3', 'four'],
    ['AT+CMGS="1"', 'a\x1ab'],
    ['AT+CMGS=9', undefined],
  ])('%s is not sent with the payload %j', async (line, payload) => {
    const { ask, seen } = bench();
    expect((await ask(line, '', { payload: payload === undefined ? undefined : bytesOf(payload) })).error?.kind).toBe(
      'bad-input',
    );
    expect(seen.sent).toBe('');
  });
});

describe('the person', () => {
  test('is followed through corrections, and sees exactly what the modem sent', () => {
    const { engine, type, say, seen } = bench();
    type('at+csx\bq');
    expect(engine.lineState.kind).toBe('typing');
    type('\r');
    const heard = 'at+csx\b \bq\r\r\n+CSQ: 9,3\r\n\r\nOK\r\n';
    say(heard);
    expect(seen).toMatchObject({ screen: heard, typed: [{ command: 'at+csq', lines: ['+CSQ: 9,3'] }] });
    expect(engine.lineState.kind).toBe('idle');
  });

  test('is never hurried over a message', async () => {
    const { engine, type, say, clock, seen } = bench();
    type('AT+CMGS="1"\r');
    say('\r\n> ');
    type('AT\r');
    await clock.advance(3_600_000);
    expect(engine.lineState.kind).toBe('question');
    type('\x1a');
    say('\r\n+CMGS: 4\r\n\r\nOK\r\n');
    expect(seen.typed).toMatchObject([{ lines: ['+CMGS: 4'] }]);
  });

  test("repeats their own last command with A/, never a form's PIN", async () => {
    const { type, say, ask, seen } = bench();
    type('AT+CSQ\r');
    say('\r\n+CSQ: 9,3\r\n\r\nOK\r\n');
    await ask('AT+CPIN="0000"', '\r\nERROR\r\n');
    type('A/');
    expect(seen.sent).toBe('AT+CSQ\rAT+CPIN="0000"\rAT+CSQ\r');
  });

  test('has a line that was cut off half typed rubbed out, not run', async () => {
    const { engine, type, clock, seen } = bench();
    type('AT+CFUN=0');
    engine.stop({ kind: 'disconnected', message: '' });
    engine.start();
    await clock.advance(500);
    expect(seen.sent).toBe(`AT+CFUN=0${'\b'.repeat(9)}\r`);
  });
});

describe('leaving AT mode', () => {
  test('data passes untouched after CONNECT, and +++ keeps its guard times', async () => {
    const { ask, engine, say, seen, clock } = bench();
    await ask('ATD*99#', '\r\nCONNECT 150000\r\n');
    say('~\r\nOK\r\n~\r\nNO CARRIER\r\n~more\r\n');
    await clock.advance(60_000);
    expect(engine.lineState.kind).toBe('away');
    expect(seen.screen).toContain('~\r\nOK\r\n~\r\nNO CARRIER\r\n~more');
    const escaped = engine.request({ line: '+++' });
    await clock.advance(1000);
    expect(seen.sent).toBe('ATD*99#\r');
    await clock.advance(1200);
    say('\r\nOK\r\n');
    expect((await clock.run(escaped)).error).toBeNull();
    expect(seen.sent).toBe('ATD*99#\r+++');
    expect(engine.lineState.kind).toBe('idle');
  });

  test.each([
    ['AT+CMUX=0', 'OK', '+CMUX'],
    ['AT+CPROT=0', 'CONNECT', '+CPROT'],
  ])('after %s every byte passes both ways, until the modem speaks AT again', async (line, result, name) => {
    const { engine, type, say, seen, clock } = bench();
    const everyByte = String.fromCharCode(...Array(256).keys());
    type(`${line}\r`);
    say(`\r\n${result}\r\n`);
    type(everyByte);
    say(everyByte);
    await clock.advance(60_000);
    expect(engine.lineState).toEqual({ kind: 'away', reason: expect.stringContaining(name) });
    expect(seen).toMatchObject({ sent: `${line}\r${everyByte}`, screen: `\r\n${result}\r\n${everyByte}` });
    type('AT\r');
    say('\r\nOK\r\n');
    await clock.advance(200);
    expect(engine.lineState.kind).toBe('idle');
  });
});
