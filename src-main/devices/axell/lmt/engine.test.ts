import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import { CLEAR_LINE } from '../../../protocols/clear-line';
import { scriptedShell } from '../../../testing/edited-lines';
import { Rig, rig } from '../../../testing/rig';

const quiet = { watch: false };
const typed = (site) => site.exchanges.filter(({ origin }) => origin === 'typed');

/** A controller that knows only `replies`. */
function controller(replies, { prompt = 'AXELL WIRELESS> ', echo = true, end = '\r\n' } = {}) {
  const answer = (line) =>
    `${echo ? line : ''}${end}${(replies[line] ?? []).map((text) => text + end).join('')}${prompt}`;
  return scriptedShell((line) => answer(line));
}

describe('prompts and echo', () => {
  const prompts = ['AXELL WIRELESS> ', 'AXELL WIRELESS>', 'AVITEC AB>', 'AVITEC AB> ', 'USERADMIN>'];
  const habits = prompts.flatMap((prompt) =>
    [true, false].flatMap((echo) => ['\r\n', '\n\r', '\n'].map((end) => ({ prompt, echo, end }))),
  );

  test.each(habits)('a reply is read whole, a byte at a time, from %j', async (habit) => {
    const peer = controller({ 'GET RID': ['01-01-0334'], 'GET TAG': ['Exit 7 > north:'] }, habit);
    const site = await rig('axell', { ...quiet, peer, cable: { splitBytes: 1, baud: 9600 } });
    expect(await site.send('GET RID')).toMatchObject({ ok: true, lines: ['01-01-0334'] });
    expect(await site.send('SET LMT 15')).toMatchObject({ ok: true, lines: [] });
    expect(await site.send('GET TAG')).toMatchObject({ ok: true, lines: ['Exit 7 > north:'] });
  });

  test.each(['Error: Illegal value.', 'Login Error: no such user'])('"%s" is a failure', async (message) => {
    const site = await rig('axell', { ...quiet, peer: controller({ 'SET LMT 5': [message] }) });
    expect(await site.send('SET LMT 5')).toMatchObject({ ok: false, data: null, error: { kind: 'ERROR', message } });
  });

  test('help that quotes a prompt and an error is neither', async () => {
    const lines = ['Example:', 'AXELL WIRELESS> SET LMT 0', 'Error: out of range', 'The end'];
    const site = await rig('axell', { ...quiet, peer: controller({ 'INF LMT': lines }), cable: { baud: 9600 } });
    expect(await site.send('INF LMT')).toMatchObject({ ok: true, lines });
  });

  test('an event is taken out of the reply wherever it lands', async () => {
    const whole = 'GET SWV\r\n"2.0.0" "2.0.1" "OMU 2.0.0"\r\nAXELL WIRELESS> ';
    for (const at of [0, 3, 7, 9, whole.indexOf('AXELL')]) {
      const cut = `${whole.slice(0, at)}SYSEVENT: Door opened\r\n${whole.slice(at)}`;
      const site = await rig('axell', {
        ...quiet,
        peer: scriptedShell({ '': '\r\nAXELL WIRELESS> ', 'GET SWV': cut }),
      });
      expect(await site.send('GET SWV'), `at ${at}`).toMatchObject({
        ok: true,
        lines: ['"2.0.0" "2.0.1" "OMU 2.0.0"'],
        unsolicited: ['SYSEVENT: Door opened'],
      });
    }
  });
});

describe('logging in', () => {
  const logIn = (site, password, user = 'axell') => site.call(connectionApi.logIn, { ...site.on, user, password });

  test('a wrong password is sent once, and the right one then works', async () => {
    const site = await rig('axell', { ...quiet, loggedIn: false });
    expect(await site.send('GET RID')).toMatchObject({ error: { kind: 'logged-out' } });
    await expect(logIn(site, 'hunter2')).rejects.toMatchObject({ problem: { kind: 'login-refused' } });
    expect(site.sent.match(/hunter2/g)).toHaveLength(1);
    await logIn(site, 'axell');
    expect(await site.send('GET RID')).toMatchObject({ lines: ['01-01-0334'] });
  });

  test('a login typed in the terminal starts the panels', async () => {
    const site = await rig('axell', { loggedIn: false });
    await site.type('axell\r', 5000);
    expect(site.status.paused).toBe('the device is asking for a password');
    await site.type('axell\r', 5000);
    expect(site.site.identity.model).toBe('OMU-M');
  });

  test('a read-only account is told why it cannot write', async () => {
    const site = await rig('axell', { ...quiet, loggedIn: false });
    await logIn(site, 'viewer', 'viewer');
    expect((await site.send('SET LMT 5')).error?.next).toBe('Log in with an account that may do this.');
  });

  test.each(['logout', 'reboot'])('after a %s nothing is typed into the login prompt', async (control) => {
    const site = await rig('axell', { cable: { baud: 9600 } });
    await site.clock.advance(60_000);
    await site.clock.until(() => site.status.stance.kind === 'idle');
    site.control(control);
    await site.clock.until(() => site.status.stance.kind === 'login');
    // A poll may have crossed the logout on the wire. The question that it draws is broken off.
    await site.clock.advance(2000);
    const { sent } = site;
    await site.clock.advance(120_000);
    expect(site.sent).toBe(sent);
    expect(site.screen).toMatch(/login: $/);
    await logIn(site, 'axell');
    await site.clock.until(() => site.site.freshness.overview?.at === site.clock.now());
  });

  test.each([1, 2, 3])('a prompt keeps its one space wherever the chunks are cut: %i', async (splitBytes) => {
    const site = await rig('axell', { nodes: 2, logEntries: 5, cable: { baud: 9600, splitBytes } });
    for (let round = 0; round < 4; round++) await site.type('GET RID\r', 2000);
    expect(site.screen.match(/> *GET RID/g)).toEqual(Array(4).fill('> GET RID'));
  });

  test('a first key that is echoed and goes no further is pressed again', async () => {
    const replies = ['\r\n', '\r\nAXELL WIRELESS> '];
    const site = new Rig('axell', { ...quiet, peer: scriptedShell(() => replies.shift()) });
    await site.clock.advance(60_000);
    expect([site.sent.replaceAll(CLEAR_LINE, ''), site.status.stance.kind]).toEqual(['\r\r', 'idle']);
  });

  test('a controller that was told to reboot gets no key that could stop its boot loader', async () => {
    const site = await rig('axell', {
      ...quiet,
      peer: scriptedShell({ '': '\r\nAXELL WIRELESS> ', 'ACT RSR': 'ACT RSR\r\n' }),
    });
    await site.send('ACT RSR');
    await site.clock.advance(100_000);
    expect(site.sent).toBe(`${CLEAR_LINE}\rACT RSR\r`);
  });

  test('polling rests while the person is away, so that the idle logout fires', async () => {
    const site = await rig('axell');
    await site.send('SET LMT 2');
    await site.clock.advance(5 * 60_000);
    expect(site.status).toMatchObject({ resting: true, stance: { kind: 'login' } });
  });

  test('"keep watching" holds the login', async () => {
    const site = await rig('axell');
    await site.send('SET LMT 2');
    await site.call(connectionApi.keepWatching, { ...site.on, on: true });
    await site.clock.advance(5 * 60_000);
    expect(site.status).toMatchObject({ resting: false, paused: null });
  });

  test('a question that nobody can answer is broken off, and the line goes on', async () => {
    const site = await rig('axell', quiet);
    expect(await site.send('SYSADMIN')).toMatchObject({ error: { kind: 'needs-answer' } });
    expect(await site.send('GET RID')).toMatchObject({ lines: ['01-01-0334'] });
  });
});

describe('nodes', () => {
  test('a node answers to its number, its serial number and its ID', async () => {
    const site = await rig('axell', quiet);
    const [, serial] = (await site.send('GET NIN 1')).lines[0].split(' ');
    const [id] = (await site.send('GET RID', { node: '1' })).lines;
    const tags = [];
    for (const node of ['1', serial, id]) tags.push(await site.send(`@${node} GET TAG`));
    expect(tags.map(({ node }) => node)).toEqual(['1', serial, id]);
    expect(new Set(tags.map(({ lines }) => lines[0])).size).toBe(1);
    expect(tags[0].lines).not.toEqual(['Tunnel North']);
  });

  test('a script follows its own SET DNA', async () => {
    const site = await rig('axell', quiet);
    const [tag] = (await site.send('GET TAG', { node: '2' })).lines;
    await site.send('SET DNA 2', { asTyped: true });
    expect(await site.send('GET TAG', { asTyped: true })).toMatchObject({ lines: [tag] });
  });
});

describe('typing', () => {
  test('a line corrected with Backspace is understood as the device saw it', async () => {
    const site = await rig('axell', quiet);
    await site.type('GET RIX\bD\r', 1000);
    expect(typed(site)).toMatchObject([{ command: 'GET RID', lines: ['01-01-0334'] }]);
  });

  test('pasted lines each get their own reply', async () => {
    const site = await rig('axell', { ...quiet, cable: { baud: 9600 } });
    await site.type('GET RID\rGET TAG\rGET MDL\r', 5000);
    expect(typed(site).map(({ lines }) => lines)).toEqual([['01-01-0334'], ['Tunnel North'], ['OMU-M']]);
    expect(site.status.stance.kind).toBe('idle');
  });
});

describe('a line with no prompt', () => {
  const trouble = async (options) => {
    const site = new Rig('axell', { ...quiet, ...options });
    return site.call(connectionApi.ready, site.on).catch(({ problem }) => problem);
  };

  test('silence points to power and the cable', async () => {
    expect(await trouble({ peer: scriptedShell({}) })).toMatchObject({
      kind: 'silent',
      next: expect.stringMatching(/cable/),
    });
  });

  test('noise points to the baud rate', async () => {
    const peer = () => ({ attach: (link) => link.received.on(() => link.write(bytesOf('\xf8\x00\x80\xfe\x9e'))) });
    expect(await trouble({ peer })).toMatchObject({ kind: 'noise', next: expect.stringMatching(/baud/) });
  });
});
