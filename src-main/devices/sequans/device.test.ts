import { rootCertificates } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { rig } from '../../testing/rig';
import { final } from '../modem-simulator/at';

const url = 'https://example.com/monarch.sfp';
const host = 'example.com';

const factsOf = ({ site }) =>
  Object.fromEntries(site.facts.flatMap(({ facts }) => facts.map(({ id, text }) => [id, text])));
const alarmsOf = ({ site }) => site.alarms.map(({ code }) => code);
const versionsOf = ({ site }) => site.firmware.map(({ version }) => version);
const problemOf = (work) => work.then(() => undefined).catch((error) => error.problem);

async function monarch(options) {
  const r = await rig('sequans', options);
  await r.survey();
  return r;
}

async function startUpgrade(r, values = {}) {
  const all = { url, user: 'me', password: 'hunter2@"', restart: 'now', watch: 'background', ...values };
  const id = await r.call(connectionApi.act, { ...r.on, action: 'upgrade', values: all });
  const job = r.console.jobs.get(id);
  await r.clock.until(() => job.view.state.kind === 'asking');
  job.answer(true);
  const reach = (percent) => r.clock.until(() => job.view.steps.at(-1)?.progress?.done >= percent);
  return { job, reach, end: () => r.finish(id) };
}

describe('the panels', () => {
  test('are filled without a refused command, a stored change or a word in the terminal', async () => {
    const r = await monarch();
    await r.clock.advance(30_000);
    expect(factsOf(r)).toMatchObject({
      iccid: '8900101234567890120',
      temperature: '34 °C',
      operatorMode: 'Standard 3GPP',
      physicalCell: '214',
      earfcn: '6300 (band 20)',
      upgrade: 'None under way',
    });
    expect(versionsOf(r)).toEqual(['UE5.0.0.0-41065', 'LR5.1.1.0-41065']);
    expect(r.exchanges.filter(({ ok }) => !ok)).toEqual([]);
    expect(r.sent).not.toMatch(/\+SQN(?!MONI)\w+=/);
    expect(r.screen.trim()).toBe('');
  });

  test('show the neighbours with their levels, until the network is gone', async () => {
    const r = await monarch();
    r.control('signal', { rsrpDbm: '-80' });
    const neighbours = async () => (await r.survey('nodes')).nodes.filter(({ role }) => role === 'Neighbour cell');
    expect(
      (await neighbours()).map(({ name, facts, details }) => [name, ...[...facts, details[1]].map(({ text }) => text)]),
    ).toEqual([
      ['Cell 87', '-89 dBm', '-9.5 dB', '6300 (band 20)'],
      ['Cell 301', '-96 dBm', '-11 dB', '1815 (band 3)'],
    ]);
    r.control('lose-network');
    expect(await neighbours()).toEqual([]);
  });

  test('raise an alarm for heat, which ends only once the radio has cooled', async () => {
    const r = await monarch();
    const alarmed = [];
    for (const celsius of ['84', '85', '82', '79']) {
      r.control('temperature', { celsius });
      await r.survey();
      alarmed.push(alarmsOf(r).includes('overheating'));
    }
    expect(alarmed).toEqual([false, true, true, false]);
  });

  test('list a socket that the person opens', async () => {
    const r = await monarch();
    await r.type('AT+SQNSD=2,0,7,"example.com",0,0,1\r', 3000);
    const { rows } = r.site.tables.find(({ id }) => id === 'sockets');
    expect(rows).toMatchObject([{ cells: { socket: 2, state: 'Open', remote: '203.0.113.10, port 7' } }]);
  });
});

test('the site check finds a test mode and a radio that will not start', async () => {
  const r = await monarch();
  const check = async () => (await r.check()).findings;
  expect(await check()).toEqual([]);
  await r.send('AT+SQNCTM="3gpp-conformance";+SQNAUTOCONNECT=0');
  expect((await check()).map(({ id }) => id)).toEqual(['test-mode', 'no-auto-connect']);
});

test('a certificate is stored after its prompt, and removed with none', async () => {
  const r = await monarch();
  const [pem] = rootCertificates;
  const count = async () => (await r.send('AT+SQNSNVR="certificate"')).data.certificates.length;
  await r.send(`AT+SQNSNVW="certificate",5,${pem.length}`, { payload: pem });
  expect(await count()).toBe(1);
  await r.send('AT+SQNSNVW="certificate",5,0');
  expect(await count()).toBe(0);
});

test('it is told from other modems', async () => {
  expect((await rig('sequans', { profile: { device: undefined } })).connection.unit.device.name).toBe('sequans');
});

test('every setting is read, and taken back as it was read', async () => {
  const r = await monarch();
  const { settings } = r.connection.unit.driver;
  const ids = (await r.clock.run(settings.list(r.connection.wire()))).map(({ id }) => id);
  const read = () => r.clock.run(settings.read(r.connection.wire(), ids));
  const before = await read();
  const lines = ids.flatMap((id) => settings.lines(id, before[id].values, before[id].values));
  expect(lines).toEqual(expect.arrayContaining(['AT+SQNSCFG=6,1,300,90,600,50', 'AT+SQNOMAHDEV=1,3,"HFW1"']));
  for (const line of lines) expect(await r.send(line)).toMatchObject({ command: line, ok: true });
  expect(await read()).toEqual(before);
});

test('restoring an HTTP profile clears its names and keeps its password', async () => {
  const r = await monarch();
  const { settings } = r.connection.unit.driver;
  const read = async () => (await r.clock.run(settings.read(r.connection.wire(), ['http/1'])))['http/1'].values;
  const before = await read();
  await r.send('AT+SQNHTTPCFG=1,"example.com",443,1,"me","hunter2",1');
  expect(await read()).toMatchObject({ host, user: 'me', password: '' });
  expect(settings.lines('http/1', before)).toEqual(['AT+SQNHTTPCFG=1,"",80,0,"",,0,120,3']);
});

describe('an upgrade', () => {
  test.each(['background', 'foreground'])(
    'in the %s shows progress, restarts and checks the version',
    async (watch) => {
      const r = await monarch();
      const { job, reach, end } = await startUpgrade(r, { watch });
      await reach(30);
      expect(job.view.steps.at(-1).progress.done).toBeLessThan(50);
      expect(r.sent).toContain('"https://me:hunter2%40%22@example.com/monarch.sfp"');
      expect(r.site.actions.map(({ id }) => id)).not.toContain('cancelUpgrade');
      expect((await end()).data).toEqual({
        from: 'UE5.0.0.0-41065 / LR5.1.1.0-41065',
        to: 'UE5.0.0.0-41066 / LR5.1.1.0-41066',
      });
      await r.clock.advance(5000);
      expect(versionsOf(r)).toEqual(['UE5.0.0.0-41066', 'LR5.1.1.0-41066']);
      expect(JSON.stringify([r.connection.traffic.items, job.view, r.site])).not.toContain('hunter2');
    },
  );

  test.each(['background', 'foreground'])('in the %s is cancelled in the modem too', async (watch) => {
    const r = await monarch();
    const { job, reach, end } = await startUpgrade(r, { watch });
    await reach(30);
    job.cancel();
    expect(await problemOf(end())).toMatchObject({ kind: 'cancelled' });
    await r.clock.advance(30_000);
    expect(factsOf(r).upgrade).toBe('Cancelled');
    expect(r.sent).not.toContain('^RESET');
  });

  test.each([
    [528, /failed/],
    [529, /corrupt/],
    [530, /signature/],
    [531, /could not be downloaded/],
  ])('that fails with %i says why', async (code, words) => {
    const r = await monarch();
    r.control('fail-upgrade', { code: String(code) });
    const { end } = await startUpgrade(r, { watch: 'foreground' });
    expect(await problemOf(end())).toMatchObject({ code, message: expect.stringMatching(words) });
    expect(r.sent).not.toContain('^RESET');
  });

  test('waits for a modem that is still idle at the first look', async () => {
    const r = await monarch();
    r.control('slow-upgrade');
    expect(await (await startUpgrade(r)).end()).toMatchObject({
      outcome: 'verified',
      data: { to: expect.stringMatching(/41066/) },
    });
  });

  test.each(['OK', 'that there is none'])(
    'that is installed is not called cancelled when the modem only answers %s',
    async (said) => {
      const r = await monarch();
      await (await startUpgrade(r, { restart: 'later' })).end();
      r.peer.port.define({ '+SQNSUPGRADE': { set: () => (said === 'OK' ? undefined : final('+CME ERROR: 533')) } });
      expect(await problemOf(r.act('cancelUpgrade'))).toMatchObject({
        kind: 'not-taken',
        message: expect.stringMatching(/is installed/),
      });
      expect(alarmsOf(r)).toEqual(['upgrade-waiting']);
    },
  );

  test('that stops in the background is not taken for done', async () => {
    const r = await monarch();
    r.control('fail-upgrade', { code: '529' });
    expect(await problemOf((await startUpgrade(r)).end())).toMatchObject({ kind: 'upgrade-stopped' });
  });

  test("leaves the operator's own alone, which can then be cancelled", async () => {
    const r = await monarch();
    r.control('network-upgrade');
    expect(await problemOf((await startUpgrade(r)).end())).toMatchObject({ code: 532 });
    expect(r.site.banners).toMatchObject([{ id: 'upgrade' }]);
    expect((await r.act('cancelUpgrade')).message).toMatch(/cancelled/);
    expect(r.site.banners).toEqual([]);
  });

  test('can wait for its restart, and is not forgotten meanwhile', async () => {
    const r = await monarch();
    await (await startUpgrade(r, { restart: 'later' })).end();
    expect(alarmsOf(r)).toEqual(['upgrade-waiting']);
    expect((await r.act(r.site.banners[0].action)).message).toMatch(/to UE5.0.0.0-41066/);
  });

  test.each(['+SQNSUPGRADE="', '^RESET'])('outlives a cable that is pulled after %s', async (command) => {
    const r = await monarch();
    const { end } = await startUpgrade(r);
    await r.clock.until(() => r.sent.includes(command));
    await r.clock.advance(500);
    r.unplug();
    await r.clock.advance(20_000);
    r.plug();
    expect((await end()).message).toMatch(/to UE5.0.0.0-41066/);
  });

  test('refuses an address that could carry a second command', async () => {
    const r = await monarch();
    const values = { url: 'http://a/b";+CFUN=0', restart: 'now', watch: 'background' };
    expect(await problemOf(r.act('upgrade', { values }))).toMatchObject({ kind: 'bad-input' });
    expect(r.sent).not.toContain('+SQNSUPGRADE="');
  });
});

describe('the connection test', () => {
  const run = (r, values) => r.act('testConnection', { values: { host, protocol: 'http', ...values } });

  test('reaches a server, and leaves every socket and profile as it was', async () => {
    const r = await monarch();
    await r.send('AT+SQNSD=6,0,7,"example.com",0,0,1');
    const profiles = async () => (await r.clock.run(r.connection.wire().send('AT+SQNSCFG?;+SQNHTTPCFG?;+SQNSS'))).lines;
    await r.send('AT+SQNHTTPCFG=2,"meters.example",443,1,"me","hunter2"');
    const before = await profiles();
    expect((await run(r)).message).toMatch(/can be reached.*status 200/);
    expect(factsOf(r).testedTcp).toMatch(/^Connected to 203.0.113.10/);
    expect(r.sent).toMatch(/SQNSD=5,0,80,.*SQNHTTPQRY=1,1,"\/"/s);
    expect(await profiles()).toEqual(before);
  });

  test('names the stage that failed, and still tidies up', async () => {
    const r = await monarch();
    expect(await problemOf(run(r, { host: 'nowhere.invalid' }))).toMatchObject({ kind: 'unreachable' });
    expect(factsOf(r)).toMatchObject({ testedContext: '1 is up', testedTcp: expect.stringMatching(/^No connection/) });
    expect((await r.send('AT+SQNSCFG?')).lines.at(-1)).toBe('+SQNSCFG: 6,1,300,90,600,50');
  });

  test('brings no context up by itself', async () => {
    const r = await monarch();
    expect(await problemOf(run(r, { cid: '3' }))).toMatchObject({ message: 'Data context 3 is not up.' });
    expect(r.sent).not.toMatch(/CGACT=\d|SQNSD/);
  });

  test("warns of a server's error", async () => {
    const r = await monarch();
    await run(r, { resource: '/status/503' });
    expect(r.site.facts.find(({ id }) => id === 'connectionTest').facts.at(-1)).toMatchObject({ tone: 'warning' });
  });
});
