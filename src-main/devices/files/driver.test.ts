import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { walkthroughsApi } from '#shared/api/walkthroughs';
import { homeWith, RECTIFIER } from '../../testing/device-files';
import { type RigOptions, rig, scripted } from '../../testing/rig';
import cross from '../cross/device';
import { readDeviceFile } from './mistakes';

const DETECTED = { profile: { device: undefined } };
const STATUS = 'Acme R48 no. 1207\r\nOutput 53.4 V, float 53.5 V';

const rectifier = (options: RigOptions = {}, text = RECTIFIER) =>
  rig('rectifier', { home: homeWith({ 'devices/psu.yaml': text }), ...options });
/** A rectifier that is not our simulator. */
const saying = (answer: (line: string) => string) =>
  scripted((typed) => {
    const line = typed.replace(/.*\x15/s, '').trim();
    return `${line}\r\n${line && answer(line) ? `${answer(line)}\r\n` : ''}PSU> `;
  });
const states = ({ claims }) => claims.map(({ id, state }) => `${id} ${state}`);

describe('a rectifier', () => {
  test('is detected, and fills the panels by reads alone, which stay off the terminal', async () => {
    const psu = await rectifier(DETECTED);
    await psu.clock.advance(12_000);
    expect(psu.status).toMatchObject({ device: 'rectifier', extension: null });
    expect(psu.site).toMatchObject({
      identity: { model: 'R48', serial: '1207' },
      nodes: [{ id: '1207', state: 'ok' }],
      signal: [{ source: '1207', metric: 'voltage', value: 53.4, unit: 'V' }],
    });
    expect(new Set(psu.exchanges.map(({ command }) => command))).toEqual(new Set(['status']));
    expect(psu.screen).not.toContain('Acme');
  });

  test.each([
    ['a sound output', STATUS, 'holds', 'ok'],
    ['a low output', STATUS.replace('53.4', '44.0'), 'fails', 'alarm'],
    ['no number', STATUS.replace('53.4', '--.-'), 'unknown', 'unknown'],
    ['half a reply', 'Acme R48 no. 1207', 'unknown', 'unknown'],
    ['a refusal', 'ERR busy', 'unknown', 'unknown'],
    ['nothing', '', 'unknown', 'unknown'],
  ])('that answers with %s', async (_what, reply, claim, node) => {
    const psu = await rectifier({ watch: false, peer: saying(() => reply) });
    const { nodes, alarms, freshness } = await psu.survey();
    expect([nodes[0].state, alarms.length, Boolean(freshness.alarms.problem)]).toEqual([
      node,
      Number(node === 'alarm'),
      node === 'unknown',
    ]);
    expect(states(await psu.check())).toEqual([`alarm/LOW ${claim}`]);
  });

  test("a finding has its alarm's title", async () => {
    const psu = await rectifier({ watch: false, peer: saying(() => STATUS.replace('53.4', '44.0')) });
    expect((await psu.check()).findings).toMatchObject([{ text: 'Output is low (Output is 44 V)' }]);
  });

  test('is known by its banner, whatever its login asks', async () => {
    const text = RECTIFIER.replace('answer:', 'banner: ^Acme, answer:').replace(
      '  errors:',
      '  login: { prompt: "Who: " }\n$&',
    );
    const psu = await rectifier({ ...DETECTED, peer: scripted(() => '\r\nAcme console\r\nWho: ') }, text);
    expect(psu.status).toMatchObject({ device: 'rectifier', stance: { kind: 'login' } });
  });

  test('a write is verified only when it reads back', async () => {
    const psu = await rectifier({ watch: false });
    expect(await psu.send('float 54')).toMatchObject({ outcome: 'verified' });
    expect((await psu.send('status')).data).toMatchObject({ output: 53.4, volts: 54 });
    const deaf = await rectifier({ watch: false, peer: saying((line) => (line === 'status' ? STATUS : '')) });
    expect(await deaf.send('float 54')).toMatchObject({ outcome: 'refused', error: { kind: 'not-taken' } });
    expect(await deaf.send('boost on')).toMatchObject({ outcome: 'unverified' });
  });

  test('a list is whole or unknown, and empty only where the device says so', async () => {
    const list = "  faults: { summary: Faults, risk: read, rows: '^(?<code>F\\d) (?<text>.+)', skip: '^No faults' }\n";
    let reply: string;
    const text = RECTIFIER.replace('commands:\n', (key) => key + list);
    const psu = await rectifier({ watch: false, peer: saying(() => reply) }, text);
    const read = async (said: string) => {
      reply = said;
      return (await psu.send('faults')).data?.rows?.length;
    };
    expect([await read('F1 Fan\r\nF2 Fuse'), await read('No faults')]).toEqual([2, 0]);
    expect([await read('F1 Fan\r\n~2 Fuse'), await read('')]).toEqual([undefined, undefined]);
  });

  test("a reply's slow pattern is stopped and named, and the line goes on", async () => {
    const text = RECTIFIER.replace("reply: ['", () => "reply: ['^(?<slow>(x+)+)$', '");
    const psu = await rectifier({ watch: false, peer: saying(() => `${'x'.repeat(60)}!`) }, text);
    const message = 'psu.yaml, line 14: the pattern was stopped, since it took too long.';
    expect((await psu.send('status')).error).toMatchObject({ kind: 'too-slow', message });
    expect((await psu.survey()).banners).toMatchObject([{ text: message }]);
    expect((await psu.send('other')).ok).toBe(true);
  });

  test("so is the shell's, and the terminal stays the person's", async () => {
    const text = RECTIFIER.replace('"^ERR"', () => "'^ERR', '^(x+)+$'");
    const psu = await rectifier({ watch: false, peer: saying(() => `${'x'.repeat(60)}!`) }, text);
    expect((await psu.send('status')).ok).toBe(false);
    expect(psu.status.notice.message).toContain('psu.yaml, line 8: the pattern was stopped');
    await psu.type('hello\r', 500);
    expect(psu.screen).toContain('xx!');
  });

  test('no secret is stored: not a marked one, nor one in a reply that the file does not read', async () => {
    const commands = [
      'commands:',
      '  dump: { summary: All settings, risk: read }',
      '  unlock {code}: { summary: Unlock, params: { code: { secret: true } } }',
      "  link: { summary: The link, risk: read, reply: '^(?<peer>\\w+) (?<word>.+)', fields: { word: { secret: true } } }",
    ];
    const replies = { dump: 'site Depot\r\nsnmp password Zq7horse', link: 'north Zq7horse', status: STATUS };
    const home = homeWith({ 'devices/psu.yaml': RECTIFIER.replace('commands:', commands.join('\n')) });
    const psu = await rectifier({ home, peer: saying((line) => replies[line] ?? '') });
    for (const line of ['dump', 'unlock Zq7horse', 'link']) await psu.send(line);
    await psu.clock.run(psu.console.close());
    const stored = readdirSync(join(home, 'visits'), { recursive: true, withFileTypes: true })
      .flatMap((entry) => (entry.isFile() ? readFileSync(join(entry.parentPath, entry.name), 'latin1') : []))
      .join('\n');
    expect(stored).toContain('site Depot');
    expect(stored).not.toContain('Zq7horse');
  });

  test('brings its walkthroughs', async () => {
    const step = '{ id: float, section: Set, title: Float, text: [Set it.], tasks: [{ do: send, line: float 54 }] }';
    const text = `${RECTIFIER}walkthroughs:\n  - { name: psu-setup, title: Set up, summary: All of it., steps: [${step}] }`;
    const psu = await rectifier({ watch: false }, text);
    expect((await psu.call(walkthroughsApi.list, psu.on)).offers).toMatchObject([{ name: 'psu-setup' }]);
  });
});

describe('ios', () => {
  test('a setting is written in its mode, and the person is put back in theirs', async () => {
    const ios = await rig('ios', { watch: false });
    const unsent = [await ios.send('hostname core'), await ios.send('hostname core', { adminPassword: 'wrong' })];
    expect(unsent.map(({ error, outcome }) => [error.kind, outcome])).toEqual([
      ['needs-password', undefined],
      ['password-refused', undefined],
    ]);
    expect(await ios.send('hostname core', { adminPassword: 'demo' })).toMatchObject({ outcome: 'verified' });
    await ios.type('\r', 500);
    expect(ios.screen).toMatch(/Switch>$/);
  });

  test.each(['sw#', 'sw>'])("at %s, the administrator's password answers no question of the command", async (start) => {
    const replies = { 'write erase': 'Continue? [confirm]', enable: 'sw#', disable: 'sw>' };
    const peer = scripted((line) => `${line}\r\n${replies[line] ?? start}`);
    const ios = await rig('ios', { peer, watch: false });
    expect((await ios.send('write erase', { adminPassword: 'yak42' })).error.kind).toBe('needs-answer');
    expect(ios.sent).not.toContain('yak42');
  });

  test.each([
    ['yak42', 'idle'],
    ['wrong', 'The device refused the password.'],
  ])('a login with no user name is given %s, once', async (password, end) => {
    const peer = scripted((line) => (line.endsWith('yak42') ? '\r\nsw>' : '\r\nPassword: '));
    const ios = await rig('ios', { peer, watch: false });
    expect(await ios.call(connectionApi.ready, ios.on)).toBe('login');
    const ended = await ios.call(connectionApi.logIn, { ...ios.on, user: '', password }).then(
      () => ios.status.stance.kind,
      ({ message }) => message,
    );
    expect([ended, ios.sent.split(password).length - 1]).toEqual([end, 1]);
    expect(JSON.stringify(ios.exchanges)).not.toContain(password);
  });

  test('commands may follow each other into the configuration, while the panels wait', async () => {
    const ios = await rig('ios');
    await ios.send('enable', { adminPassword: 'demo' });
    await ios.send('conf t');
    const sent = ios.sent;
    await ios.clock.advance(120_000);
    expect([ios.status.paused, ios.sent]).toEqual(['the device is being configured', sent]);
    expect((await ios.send('end')).ok).toBe(true);
    await expect(ios.send('reload in 5', { confirmed: false })).rejects.toThrow('is disruptive');
  });

  test('logs in, and judges each row of a list that a log line broke into', async () => {
    const ios = await rig('ios', { loggedIn: false, watch: false });
    const logIn = (password) => ios.call(connectionApi.logIn, { ...ios.on, user: 'tech', password });
    await expect(logIn('wrong')).rejects.toThrow('The device refused the login of tech');
    await logIn('demo');
    expect(states(await ios.check())).toEqual(['cpu holds', 'line-protocol holds']);
    ios.control('play', { case: 'protocol-down' });
    expect((await ios.check()).findings).toMatchObject([{ text: 'Vlan1: Protocol is down' }]);
  });

  test("a typed command that the data folder's templates know becomes a table", async () => {
    const home = homeWith({
      'templates/index': 'Template, Hostname, Platform, Command\nvlan.textfsm, .*, cisco_ios, sh[[ow]] vlan\n',
      'templates/vlan.textfsm': 'Value ID (\\d+)\nValue NAME (\\S+)\n\nStart\n  ^$ID\\s+$NAME -> Record\n',
    });
    const peer = scripted((line) => (/vlan/.test(line) ? `${line}\r\n1 default\r\n7 radio\r\nsw>` : '\r\nsw>'));
    const ios = await rig('ios', { home, peer, watch: false });
    await ios.type('sh vlan\r');
    await ios.clock.until(() => ios.site.tables.length > 0);
    const rows = [
      { id: '1', name: 'default' },
      { id: '7', name: 'radio' },
    ];
    expect(ios.site.tables[0].rows.map(({ cells }) => cells)).toEqual(rows);
    expect((await ios.send('show vlan')).data).toEqual({ rows });
  });
});

describe('an extension', () => {
  test("is found by the modem's maker, and adds to its family's panels, settings and claims", async () => {
    const modem = await rig('quectel', { ...DETECTED, watch: false });
    const { signal, firmware } = await modem.survey();
    expect(modem.status).toMatchObject({ device: '3gpp', extension: 'quectel' });
    expect(signal.map(({ metric }) => metric)).toEqual(expect.arrayContaining(['rssi', 'temperature']));
    expect(firmware.length).toBeGreaterThan(1);
    expect(await modem.send('AT+QCFG="nwscanmode",3')).toMatchObject({ outcome: 'verified' });
    modem.control('play', { case: 'hot' });
    const { claims } = await modem.check();
    expect(claims.filter(({ state }) => state === 'fails')).toMatchObject([{ id: 'temperature' }]);
    expect(claims.length).toBeGreaterThan(3);
  });

  test('is found after the login, where the model could not be asked before', async () => {
    const site = await rig('omu', { ...DETECTED, loggedIn: false });
    expect(site.status).toMatchObject({ device: 'axell', extension: null });
    await site.call(connectionApi.logIn, { ...site.on, user: 'axell', password: 'axell' });
    await site.clock.advance(20_000);
    expect(site.status).toMatchObject({ device: 'axell', extension: 'omu' });
    expect(site.site.facts.flatMap(({ facts }) => facts)).toContainEqual(expect.objectContaining({ text: '-32 dBm' }));
    site.control('play', { case: 'input-lost' });
    expect(states(await site.check())).toContain('downlink-input fails');
  });

  test('is no fault on a unit that lacks its commands, and is left out where the family was named', async () => {
    const site = await rig('axell', { ...DETECTED, watch: false });
    expect(Object.values((await site.survey()).freshness).filter(({ problem }) => problem)).toEqual([]);
    expect((await site.check()).claims.at(-1)).toMatchObject({ id: 'downlink-input', notChecked: true });
    expect((await rig('omu', { profile: { device: 'axell' } })).status.extension).toBeNull();
  });
});

test.each(['ios', 'linux', 'uboot'])('the simulator of %s is detected, and passes its site check', async (name) => {
  const device = await rig(name, { ...DETECTED, watch: false });
  expect(device.status.device).toBe(name);
  expect((await device.check()).findings).toEqual([]);
});

test('an extension of a family that speaks in frames is refused', () => {
  const text = 'version: 1\nname: mine\nlabel: Mine\nextends: cross\n';
  const builtIn = { isTaken: () => false, family: () => cross };
  expect(readDeviceFile('mine.yaml', text, builtIn)).toMatchObject([{ line: 4 }]);
});
