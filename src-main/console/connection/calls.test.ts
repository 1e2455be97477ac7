import { expect, onTestFinished, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { bytesOf, textOf } from '#shared/bytes';
import { every, sleep } from '#shared/clock';
import { outcomeOf } from '#shared/model/outcome';
import type { Fault } from '#shared/problem';
import { digitsToDial } from '#shared/profile';
import { simulatorNamed } from '../../devices/registry';
import { type Peer, Rig, type RigOptions, rig } from '../../testing/rig';
import { scratchFile } from '../../testing/walk-rig';

const MINUTE_MS = 60_000;
const dialling = (dial = '+44 7700 900334', more: RigOptions = {}): RigOptions => ({
  remoteSite: simulatorNamed('axell').spec.create,
  nodes: 2,
  logEntries: 5,
  ...more,
  profile: { device: undefined, dial, ...more.profile },
});
const callsMade = ({ sent }: Rig): number => sent.split('ATD+').length - 1;

test('the repeater that answers is detected, logged in to and read, and leaving hangs up', async () => {
  const remote = await rig('3gpp', dialling(undefined, { loggedIn: false, cable: { baud: 115200, delayMs: 400 } }));
  await remote.call(connectionApi.logIn, { ...remote.on, user: 'axell', password: 'axell' });
  expect((await remote.survey()).identity).toMatchObject({ name: 'Tunnel North' });
  expect(remote.status).toMatchObject({ device: 'axell', call: { number: '+447700900334', endedAt: null } });
  await remote.call(connectionApi.release, remote.on);
  expect(remote.sent).toMatch(/\+\+\+ATH\r$/);
  expect(remote.status).toMatchObject({ notice: null, call: { endedAt: expect.any(Number) } });
});

test.each([
  ['+447700900335', 'BUSY'],
  ['+447700900336', 'NO ANSWER'],
  ['+447700900999', 'NO CARRIER'],
])('%s gives %s, and is not dialled again', async (number, kind) => {
  const remote = new Rig('3gpp', dialling(number));
  await remote.clock.advance(10 * MINUTE_MS);
  expect(remote.status.link).toMatchObject({ kind: 'failed', problem: { kind } });
  expect(callsMade(remote)).toBe(1);
});

test('a numbered refusal to dial is put into words', async () => {
  const attach: Peer['attach'] = (link) =>
    link.received.on((bytes) =>
      link.write(bytesOf(textOf(bytes).includes('ATD') ? '\r\n+CME ERROR: 30\r\n' : '\r\nOK\r\n')),
    );
  const remote = new Rig('3gpp', dialling('123', { peer: () => ({ attach }) }));
  await expect(remote.call(connectionApi.ready, remote.on)).rejects.toThrow(/30 when dialling 123\. .*network/);
});

test.each<[string, (remote: Rig) => void]>([
  ['NO CARRIER', (remote) => remote.control('drop-call')],
  ['a pulled adapter', (remote) => void [remote.unplug(), remote.plug()]],
  ['sleep', (remote) => remote.console.connections.woke()],
])('after %s only the person dials again', async (_, happen) => {
  const remote = await rig('3gpp', dialling());
  happen(remote);
  await remote.clock.advance(10 * MINUTE_MS);
  expect(remote.status.link).toMatchObject({
    kind: 'failed',
    problem: { next: expect.stringContaining('Dial again') },
  });
  expect(callsMade(remote)).toBe(1);
  await remote.call(connectionApi.reopen, remote.on);
  await remote.call(connectionApi.ready, remote.on);
  expect((await remote.send('GET TAG')).lines).toEqual(['Tunnel North']);
  expect(callsMade(remote)).toBe(2);
});

test('a password that is asked for as the call drops is not sent', async () => {
  const remote = await rig('3gpp', dialling(undefined, { loggedIn: false }));
  remote.cable?.far.received.on(() => remote.sent.endsWith('axell\r') && remote.control('drop-call'));
  const login = remote.call(connectionApi.logIn, { ...remote.on, user: 'axell', password: 'Zq7horse' });
  await expect(login).rejects.toThrow(/NO CARRIER/);
  await expect(remote.type('Zq7horse\r')).rejects.toThrow(/NO CARRIER/);
  await remote.clock.advance(MINUTE_MS);
  expect(remote.sent).not.toContain('Zq7horse');
});

test('polling does not keep a call up, and a key does', async () => {
  const remote = await rig('3gpp', dialling());
  await remote.clock.advance(4.5 * MINUTE_MS);
  expect(remote.status.call?.hangsUpAt).toEqual(expect.any(Number));
  await remote.type('\r', 3 * MINUTE_MS);
  expect(remote.status).toMatchObject({ link: { kind: 'open' }, call: { hangsUpAt: null } });
  await remote.clock.advance(2.2 * MINUTE_MS);
  expect(remote.status.link).toMatchObject({ kind: 'failed', problem: { kind: 'idle-call' } });
  expect(remote.sent).toMatch(/\+\+\+ATH\r$/);
});

test('a job keeps the call up while it works, but not while it waits for an answer', async () => {
  const remote = await rig('3gpp', dialling(undefined, { watch: false }));
  remote.connection.startJob({ title: 'Long work' }, async (job) => {
    await sleep(job.clock, 8 * MINUTE_MS);
    await job.ask({ kind: 'confirm', title: 'Go on?', consequence: '', proceed: 'Go on' });
    return undefined;
  });
  await remote.clock.advance(12 * MINUTE_MS);
  expect(remote.status.link.kind).toBe('open');
  await remote.clock.advance(2 * MINUTE_MS);
  expect(remote.status.link.kind).toBe('failed');
});

test.each([
  ['dial', 'verified', 2],
  ['stop', 'unverified', 1],
])('an upgrade goes through the call, and after its restart "%s" leaves it %s', async (choice, outcome, calls) => {
  const remote = await rig('3gpp', dialling(undefined, { profile: { user: 'axell' }, cable: { baud: 115200 } }));
  await remote.survey();
  const { jobs, files } = remote.console;
  const offer = () => jobs.all.find(({ title, state }) => state.kind === 'asking' && title.startsWith('The call'));
  const answerOffer = () => {
    const { id, state } = offer() ?? {};
    if (id) expect(state).toMatchObject({ question: { unattended: 'stop' } });
    if (id) jobs.get(id).answer(choice);
  };
  onTestFinished(every(remote.clock, MINUTE_MS, answerOffer));
  const ending = await remote
    .act('firmware.upgrade', {
      answer(question) {
        if (question.kind === 'password') return question.role === 'admin' ? 'sysadmin' : 'axell';
        if (question.kind === 'file')
          return files.offer(scratchFile('Cmn256-257.arf2', Buffer.alloc(20_000, '+++\r\n')));
        return question.kind === 'choice' ? 'later' : true;
      },
    })
    .catch((error: Fault) => ({ outcome: outcomeOf(error.problem) }));
  expect(ending.outcome).toBe(outcome);
  expect(callsMade(remote)).toBe(calls);
});

test.each([
  ['+44 (0)7700 900-334', '+447700900334'],
  ['(08) 555.123', '08555123'],
  ['9,W555', '9,W555'],
])('%s is dialled as %s', (written, digits) => expect(digitsToDial(written)).toBe(digits));

test.each(['', '+', '123;+CFUN=0', '123\rATZ', '123\n', 'L', '>1', '1'.repeat(41)])('%j is no number', (written) =>
  expect(() => digitsToDial(written)).toThrow('not a number to dial'),
);
