import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { fault } from '#shared/problem';
import { BareSession } from '../testing/bare-session';
import { wireOf } from './session-wire';

const UNPLUGGED = { kind: 'unplugged', message: 'The cable was pulled.' };
const TIMEOUT = { error: { kind: 'timeout', message: 'No answer.' } };

function open(wireOptions = {}, options = {}) {
  const line = new BareSession(options);
  const job = wireOf(line.session, { origin: 'job', ...wireOptions });
  return Object.assign(line, { job, panel: wireOf(line.session, { origin: 'panel' }) });
}

function collect(emitter, each = (value) => value) {
  const values = [];
  emitter.on((value) => values.push(each(value)));
  return values;
}

/** How a promise stands: `waiting`, its value, or the kind of its problem. */
function watched(promise) {
  const state = { now: 'waiting' };
  promise.then(
    (value) => Object.assign(state, { now: value?.error?.kind ?? 'done', value }),
    (error) => Object.assign(state, { now: error.problem.kind }),
  );
  return state;
}

describe('whose turn it is', () => {
  test('keys go next, a line at a time, then a job, then the panels', async () => {
    const line = open();
    void line.panel.send('GET A');
    await line.settle();
    void line.panel.send('GET B');
    void line.job.send('GET C');
    line.type('one\r\ntwo\rthree');
    expect(line.sent).toBe('GET A\r');
    await line.answer();
    expect(line.engine.calls.slice(1)).toEqual(['type one\r\n', 'type two\r', 'type three']);
    await line.answer();
    expect(line.sent).toBe('GET A\rone\r\ntwo\rthreeGET C\rGET B\r');
  });

  test.each(['typing', 'running', 'question', 'away', 'engaged'])('nothing is sent while %s', async (kind) => {
    const line = open();
    line.engine.become({ kind });
    const [job, panel] = [watched(line.job.send('GET A')), watched(line.panel.send('GET B'))];
    await line.settle(60_000);
    expect([line.sent, job.now, panel.now]).toEqual(['', 'waiting', 'waiting']);
    line.engine.become({ kind: 'idle' });
    await line.settle();
    expect(line.sent).toBe('GET A\r');
  });

  test.each([
    [{ kind: 'login' }, 0, 'logged-out'],
    [{ kind: 'unknown' }, 15_000, 'timeout'],
    [{ kind: 'unknown', problem: { kind: 'silent', message: '' } }, 15_000, 'silent'],
    [{ kind: 'unknown', problem: { kind: 'restarting', message: '' } }, 30_000, 'restarting'],
  ])('at %j a job gives up after %i ms, and a panel never', async (state, ms, kind) => {
    const line = open();
    line.engine.become(state);
    const [job, panel] = [watched(line.job.send('GET A')), watched(line.panel.send('GET B'))];
    if (ms > 0) {
      await line.settle(ms - 1);
      line.engine.become(state);
      expect(job.now).toBe('waiting');
    }
    await line.settle(1);
    expect([job.now, job.value.ok, job.value.lines, panel.now, line.sent]).toEqual([kind, false, [], 'waiting', '']);
  });

  test('a job is patient again once the person has found the prompt', async () => {
    const line = open();
    line.engine.become({ kind: 'unknown' });
    const job = watched(line.job.send('GET A'));
    await line.settle(14_000);
    line.engine.become({ kind: 'typing' });
    await line.settle(60_000);
    expect(job.now).toBe('waiting');
  });

  test('only a hold for anywhere starts away from the prompt, and never over a request', async () => {
    const line = open();
    line.engine.become({ kind: 'engaged' });
    const usual = watched(line.job.hold('a', async () => {}));
    const anywhere = watched(line.job.hold('b', async () => {}, { anywhere: true }));
    await line.settle();
    expect(anywhere.now).toBe('waiting');
    line.engine.become({ kind: 'question', secret: true });
    await line.settle();
    expect([usual.now, anywhere.now]).toEqual(['waiting', 'done']);
  });

  test.each([
    [3000, 'x', []],
    [3001, '', ['Keys pressed while upgrading were not sent']],
  ])('keys that a hold kept waiting for %i ms', async (ms, sent, dropped) => {
    const line = open();
    const told = collect(line.session.keysDropped);
    void line.job.hold('upgrading', (held) =>
      held.hold('within', () => new Promise((done) => line.clock.after(1000 + ms, done))),
    );
    await line.settle(1000);
    line.type('x');
    expect(line.session.heldFor).toBe('upgrading');
    await line.settle(ms);
    expect([line.sent, told, line.session.heldFor]).toEqual([sent, dropped, undefined]);
  });

  test('keys outlast a slow request, and a long hold with no keys drops none', async () => {
    const line = open();
    const told = collect(line.session.keysDropped);
    void line.job.hold('upgrading', () => new Promise((done) => line.clock.after(9000, done)));
    void line.panel.send('GET A');
    await line.settle(9000);
    line.type('x');
    await line.settle(9000);
    await line.answer();
    expect([line.sent, told]).toEqual(['GET A\rx', []]);
  });

  test('waiting keys have a bound, which sending frees', () => {
    const line = open();
    line.engine.become({ kind: 'engaged' });
    line.type('x'.repeat(1024 * 1024));
    line.type('y');
    expect(() => line.type('z')).toThrow('Too much typing');
    line.engine.become({ kind: 'idle' });
    line.type('z');
    expect(line.sent.slice(-3)).toBe('xyz');
  });

  test('a cancel ends the waiting, and nothing of it is sent later', async () => {
    const stop = new AbortController();
    const line = open({ signal: stop.signal });
    line.engine.become({ kind: 'typing' });
    const waiting = watched(line.job.send('SET A'));
    stop.abort();
    const late = watched(line.job.send('SET B'));
    line.engine.become({ kind: 'idle' });
    await line.settle();
    expect([waiting, late, line.sent]).toEqual([{ now: 'cancelled' }, { now: 'cancelled' }, '']);
  });
});

describe('a request', () => {
  test('is decoded, timed and told of', async () => {
    const line = open();
    const told = collect(line.session.exchanges);
    const [good, empty, bad] = ['GET A', 'SET B', 'GET C'].map((each) => watched(line.job.ask(each)));
    void line.job.send('SET D', { borrowing: true });
    for (const reply of [{ lines: ['1'] }, {}, TIMEOUT, {}]) await line.answer(reply);
    expect([good.value, empty.value, bad.now]).toEqual([{ said: '1' }, {}, 'timeout']);
    expect(told.map(({ ok, origin, durationMs }) => `${ok} ${origin} ${durationMs}`)).toEqual([
      'true job 5',
      'true job 5',
      'false job 5',
      'true panel 5',
    ]);
    expect(line.session.txBytes).toBe(24);
  });

  test.each([
    ['SET TAG a\rACT RST', undefined, 'line end'],
    ['SET TAG “a”', undefined, 'cannot take'],
    ['x'.repeat(4097), undefined, 'longer than'],
    ['GET TAG', '1 ACT', 'not a node'],
  ])('is refused before the wire: case %#', async (text, node, words) => {
    const line = open();
    await expect(line.job.send(text, { node })).rejects.toThrow(words);
    void line.job.send('x'.repeat(4096), { node: '56FR' });
    await line.settle();
    expect(line.sent).toHaveLength(4097);
  });

  test('takes its own timeout before the person’s, and that before the catalog’s', async () => {
    const timeoutOf = async (wireOptions, options) => {
      const line = open({ timeoutOf: () => 3, ...wireOptions });
      void line.job.send('GET A', options);
      await line.settle();
      return line.engine.asked.request.timeoutMs;
    };
    const own = await timeoutOf({ timeoutMs: 2 }, { timeoutMs: 1 });
    expect([own, await timeoutOf({ timeoutMs: 2 }), await timeoutOf({})]).toEqual([1, 2, 3]);
  });

  test.each(['unknown', 'engaged'])('waits, even in a hold, while a late reply leaves the line %s', async (kind) => {
    const guarded = [];
    const line = open({ guard: async (_wire, text) => void guarded.push(text) });
    void line.job.hold('writing', (held) => held.send('GET A').then(() => held.send('SET B')));
    await line.answer(TIMEOUT, { kind });
    await line.settle(5000);
    expect(line.sent).toBe('GET A\r');
    line.engine.become({ kind: 'idle' });
    await line.settle();
    expect([line.sent, guarded]).toEqual(['GET A\rSET B\r', ['GET A', 'SET B']]);
  });

  test('waits again where the guard’s own question timed out, and heeds a cancel that came meanwhile', async () => {
    const line = open({ guard: async (wire) => void (await wire.send('GET RID')) });
    const stop = new AbortController();
    const write = watched(line.job.send('SET A', { signal: stop.signal }));
    await line.answer(TIMEOUT, { kind: 'unknown' });
    stop.abort();
    line.engine.become({ kind: 'idle' });
    await line.settle();
    expect([line.sent, write.now]).toEqual(['GET RID\r', 'cancelled']);
  });

  test('is stopped by the guard at the prompt, as a loan is, but not at a login', async () => {
    const line = open({ guard: () => Promise.reject(fault('other-device', 'Another unit.')) });
    const ended = [line.job.send('SET A'), line.job.hold('x', (held) => held.raw(async () => {}))].map(watched);
    await line.settle();
    line.engine.become({ kind: 'login' });
    void line.job.hold('x', (held) => held.send('tech'), { anywhere: true });
    await line.settle();
    expect([ended[0].now, ended[1].now, line.sent]).toEqual(['other-device', 'other-device', 'tech\r']);
  });

  test('is sized to half a second of the line', () => {
    expect([open().job.pieceBytes, open({}, { serial: false }).job.pieceBytes]).toEqual([480, 1920]);
  });
});

describe('the link', () => {
  test('when lost fails all that waits, and its keys never reach the next one', async () => {
    const line = open();
    const lost = collect(line.session.lost);
    const ended = ['GET A', 'GET B'].map((each) => watched(line.panel.send(each)));
    await line.settle();
    line.type('SET RMM 1\r');
    line.closed.emit(UNPLUGGED);
    line.hear('stale');
    await line.settle();
    expect([ended[0].now, ended[1].now, lost]).toEqual(['disconnected', 'disconnected', [UNPLUGGED]]);
    expect([line.session.lineState, line.session.rxBytes]).toEqual([{ kind: 'unknown' }, 0]);
    expect(() => line.type('x')).toThrow('pulled');
    line.session.attach(line.link, bytesOf('hello'));
    expect(line.engine.calls.slice(-2)).toEqual(['start anew', 'receive hello']);
    line.engine.become({ kind: 'idle' });
    expect([line.sent, line.session.rxBytes]).toEqual(['GET A\r', 5]);
  });

  test('when lost in a hold fails the next request and a loan at once', async () => {
    const line = open();
    const ended = [];
    void line.job.hold('x', async (held) => {
      line.closed.emit(UNPLUGGED);
      ended.push(watched(held.send('SET A')), watched(held.raw(async () => {})));
    });
    await line.settle();
    expect([...ended.map(({ now }) => now), line.sent]).toEqual(['disconnected', 'disconnected', '']);
  });

  test('on loan is neither heard nor recorded, and what follows goes to the engine', async () => {
    const line = open();
    const recorded = collect(line.session.bytes);
    let [loan, heard, finish] = [];
    const borrow = (link) => {
      [loan, heard] = [link, collect(link.received, textOf)];
      return new Promise((done) => (finish = done));
    };
    void line.job.hold('sending a file', (held) => held.raw(borrow));
    await line.settle();
    loan.write(bytesOf('block'));
    line.hear('ack');
    expect([heard, recorded, line.session.lineState]).toEqual([
      ['ack'],
      [],
      { kind: 'away', reason: 'sending a file' },
    ]);
    finish();
    await line.settle();
    loan.write(bytesOf('late'));
    line.hear('>');
    expect([line.sent, line.engine.calls.slice(1)]).toEqual(['block', ['stop lent', 'start', 'receive >']]);
  });

  test('on loan tells its borrower of its loss, and the engine is not started on nothing', async () => {
    const line = open();
    const borrow = (link) => new Promise((done) => link.closed.on(done));
    const ended = watched(line.job.hold('x', (held) => held.raw(borrow)));
    await line.settle();
    line.closed.emit(UNPLUGGED);
    await line.settle();
    expect([ended.value.kind, line.engine.calls.at(-1)]).toEqual(['disconnected', 'stop disconnected']);
  });

  test('follows a new rate before anything more is sent', async () => {
    const line = open();
    line.engine.host.followBaud(115_200);
    line.type('x');
    await line.settle(99);
    expect([line.sent, line.link.control.settings.baud]).toEqual(['', 115_200]);
    await line.settle(1);
    await line.job.setBaud(300);
    expect([line.sent, line.link.control.settings.baud]).toEqual(['x', 300]);
    await expect(open({}, { serial: false }).job.setBaud(300)).rejects.toThrow('no baud rate');
  });

  test('is awaited until a state comes, the time is up, or a cancel', async () => {
    const line = open();
    const stop = new AbortController();
    const until = (kind, signal) => watched(line.session.until((state) => state.kind === kind, 1000, signal));
    const waits = [until('idle'), until('login'), until('away'), until('away', stop.signal)];
    await line.settle();
    line.engine.become({ kind: 'login' });
    stop.abort();
    waits.push(until('login', stop.signal));
    await line.settle(1000);
    expect(waits.map(({ now }) => now)).toEqual(['done', 'done', 'timeout', 'cancelled', 'cancelled']);
  });
});

describe('secrets in the bytes', () => {
  function recording() {
    const line = open();
    const bytes = collect(line.session.bytes, ({ direction, bytes }) => `${direction} ${textOf(bytes)}`);
    const screen = collect(line.session.screen, ({ bytes, masked }) => [textOf(bytes), textOf(masked)]);
    return Object.assign(line, { bytes, screen });
  }

  test.each(['question', 'running', 'login', 'unknown'])('keys at %s are masked, to their echo’s end', (kind) => {
    const line = recording();
    line.engine.become({ kind });
    line.type('a b');
    line.hear('a\nb');
    line.type('c\r');
    for (const text of ['c', 'd\r\nHi', ' there']) line.hear(text);
    expect(line.bytes).toEqual(['tx * *', 'rx *\n*', 'tx *\r', 'rx *', 'rx *\r\nHi', 'rx  there']);
    expect([line.sent, line.screen[1]]).toEqual(['a bc\r', ['c', '*']]);
  });

  test.each(['idle', 'typing'])('keys at %s are not, though a question was left unanswered', (kind) => {
    const line = recording();
    line.engine.become({ kind: 'login' });
    line.type('a');
    line.engine.become({ kind });
    line.hear('>');
    line.type('b');
    expect(line.bytes).toEqual(['tx *', 'rx >', 'tx b']);
  });

  test.each(['idle', 'login', 'away'])('a command with a secret is masked both ways until %s', async (kind) => {
    const line = recording();
    void line.job.send('SET PIN 12');
    await line.answer(TIMEOUT, { kind: 'unknown' });
    line.hear('late\n12');
    line.engine.become({ kind });
    line.engine.become({ kind: 'unknown' });
    line.hear('ok');
    expect(line.bytes).toEqual(['tx *** *** **\r', 'rx ****\n**', 'rx ok']);
  });

  test('our own answer is masked, and checked as a command is', async () => {
    const line = recording();
    const answers = ['hush', 'a\rb'];
    void line.job.send('SYSADMIN', { converse: () => answers.shift() });
    await line.settle();
    const { host, asked } = line.engine;
    host.write(bytesOf(`${await asked.request.converse('Password:')}\r`));
    host.write(bytesOf('x'));
    expect(line.bytes).toEqual(['tx SYSADMIN\r', 'tx ****\r', 'tx x']);
    await expect(asked.request.converse('Again:')).rejects.toThrow('line end');
    expect(await asked.request.converse('Again:')).toBeUndefined();
  });
});

test('what the engine hears by itself is passed on, and it is told what a command does', () => {
  const { session, engine } = open();
  const told = [session.exchanges, session.reports, session.restarted].map((emitter) => collect(emitter));
  engine.host.typed({ command: 'GET TAG', lines: ['North'], error: null, startedAt: 0 });
  engine.host.unsolicited('RING');
  engine.host.restarted();
  expect(told).toMatchObject([
    [{ origin: 'typed', data: { said: 'North' } }],
    [{ data: { line: 'RING' } }],
    [undefined],
  ]);
  expect(['GET TAG', 'SET TAG a'].map(engine.host.effectOf)).toEqual(['reads', 'writes']);
});

test('where a job has led the line, its next request follows and the panels wait', async () => {
  const line = open();
  line.engine.become({ kind: 'away', reason: 'in another mode', ledByJob: true });
  void line.panel.send('GET A');
  await line.settle();
  void line.job.send('GET B');
  await line.settle();
  expect(line.sent).toBe('GET B\r');
});

test('a job that was cancelled may still wait for the prompt to tidy up', async () => {
  const stop = new AbortController();
  const line = open({ signal: stop.signal });
  const tidyUp = (held) => {
    stop.abort();
    return held.until(({ kind }) => kind === 'login', 1000);
  };
  const ended = watched(line.job.hold('x', tidyUp));
  await line.settle(500);
  expect(ended.now).toBe('waiting');
  line.engine.become({ kind: 'login' });
  await line.settle();
  expect(ended.now).toBe('done');
});

test('keys are as old as the first of them, and a leading Enter is a line of its own', async () => {
  const line = open();
  void line.job.hold('upgrading', () => new Promise((done) => line.clock.after(4000, done)));
  for (const key of 'ab') {
    line.type(key);
    await line.settle(2000);
  }
  line.type('\rc');
  expect(line.engine.calls.slice(1)).toEqual(['type \r', 'type c']);
});
