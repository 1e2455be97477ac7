import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connectionApi } from '#shared/api/connection';
import { consoleApi, filesApi, jobsApi, profilesApi } from '#shared/api/console';
import { bytesOf, textOf } from '#shared/bytes';
import { integer, param } from '#shared/catalog/values';
import { simulatorNamed } from '../../devices/registry';
import { meddledRig } from '../../testing/lies';
import { Rig, rig, scripted } from '../../testing/rig';
import { IdentityGuard } from './identity-guard';

const small = { nodes: 2, logEntries: 5 };
const refused = (kind, message = /./) => ({ problem: { kind, message: expect.stringMatching(message) } });

describe('losing the link', () => {
  test('waiting commands fail at once, and the same tab comes back by itself', async () => {
    const site = await rig('axell', { ...small, cable: { baud: 9600 } });
    await site.type('GET RID\r', 10_000);
    const waiting = ['GET TAG', 'GET MDL'].map((line) => site.console.api(connectionApi.send, { ...site.on, line }));
    site.unplug();
    expect(await Promise.all(waiting)).toMatchObject(Array(2).fill({ error: { kind: 'disconnected' } }));
    await site.clock.advance(10_000);
    expect(site.status.link).toMatchObject({ kind: 'reconnecting', problem: { kind: 'port-missing' } });

    site.plug();
    await site.clock.advance(5000);
    expect(await site.send('GET TAG')).toMatchObject({ lines: ['Tunnel North'] });
    const { items } = await site.call(connectionApi.terminal, { ...site.on, since: 0 });
    expect(textOf(items[0])).toContain('GET RID\r\n01-01-0334');
  });

  test('another device on the cable is asked who it is, and nothing else', async () => {
    const site = await rig('axell', small);
    await site.clock.advance(5000);
    site.unplug();
    site.peer = simulatorNamed('axell-repeater').spec.create({ clock: site.clock, loggedIn: true });
    site.sent = '';
    site.plug();
    await site.clock.advance(30_000);
    expect(await site.send('SET LMT 5')).toMatchObject({ error: { kind: 'other-device' } });
    expect(site.sent.replace(/[\b\x15]/g, '')).toBe('\rGET SIS\rGET SIS\r');
    expect(site.site.identity.name).toBe('Tunnel North');

    await site.call(connectionApi.reopen, site.on);
    await site.clock.advance(5000);
    const [next, ...others] = site.console.connections.all;
    expect(others).toEqual([]);
    expect(next.panels.site.identity.name).not.toBe('Tunnel North');
    expect(next.status.notice).toBeNull();
  });

  test.each([
    ['3gpp', 'AT+CGSN', 'AT+CSQ', 1],
    ['3gpp', 'AT+CGSN', 'AT+CSQ', 3],
    ['axell-repeater', 'GET SIS', 'GET TAG', 2],
    ['mesh', 'AT^MACCFG?', 'AT+CFUN?', 2],
  ])('noise in what a %s says to %s does not make it another device, case %#', async (name, query, line, spoilt) => {
    const { site, meddle } = await meddledRig(name);
    const { unit } = site.connection;
    const guard = new IdentityGuard(
      (wire) => unit.driver.identify(wire),
      () => {},
    );
    await site.send(line);
    let asked = 0;
    meddle(async (request, send) => {
      const reply = await send();
      if (request.line !== query || ++asked !== spoilt) return reply;
      return { ...reply, lines: reply.lines.map((text) => text.replace(/[0-4]/g, '5')) };
    });
    for (let breaks = 0; breaks < 4; breaks++) {
      guard.doubt();
      await site.clock.run(guard.check(unit.wire()).catch(() => {}));
      expect(guard.problem).toBeUndefined();
    }
    expect(asked).toBeGreaterThan(spoilt);
  });

  test('after the laptop has slept, the link is opened and the device identified afresh', async () => {
    const site = await rig('axell', small);
    await site.clock.advance(5000);
    const { cable } = site;
    site.sent = '';
    site.console.connections.woke();
    await site.clock.advance(3000);
    expect(site.cable).not.toBe(cable);
    expect(site.sent).toMatch(/^[\b]+\x15\rGET SIS\r/);
  });

  test('a released port stays free until it is asked for', async () => {
    const site = await rig('axell', small);
    await site.call(connectionApi.release, site.on);
    const { cable } = site;
    await site.clock.advance(60_000);
    expect(site.cable).toBe(cable);
    await site.call(connectionApi.reopen, site.on);
    expect(await site.call(connectionApi.ready, site.on)).toBe('idle');
  });

  test("one connection's failure leaves another alone", async () => {
    const site = await rig('axell', small);
    const connection = await site.call(connectionApi.open, { profile: { target: 'sim:axell-repeater' }, watch: false });
    site.unplug();
    await site.call(connectionApi.ready, { connection });
    expect(await site.call(connectionApi.send, { connection, line: 'GET RID' })).toMatchObject({ ok: true });
  });
});

test('an unknown device gets a plain terminal, with what it said', async () => {
  const site = new Rig('axell', { peer: scripted(() => '\r\nrouter# '), profile: { device: undefined } });
  await expect(site.call(connectionApi.ready, site.on)).rejects.toMatchObject(refused('unknown-device', /router#/));
  expect(site.status).toMatchObject({ device: 'terminal', link: { kind: 'open' } });
  await site.type('\r', 100);
  expect(site.screen).toBe('\r\nrouter# '.repeat(2));
});

test('a disruptive line is not sent until it is confirmed', async () => {
  const site = await rig('axell', { watch: false });
  await expect(site.send('@3 act rhw', { confirmed: false })).rejects.toMatchObject(refused('unconfirmed', /service/));
  expect(site.sent).not.toMatch(/rhw/i);
});

describe('the API', () => {
  test('refuses input of the wrong shape, naming the field', async () => {
    const site = await rig('axell', { watch: false });
    await expect(site.call(connectionApi.type, { ...site.on, bytes: 'text' })).rejects.toMatchObject(
      refused('bad-input', /^bytes/),
    );
    await expect(site.call({ name: 'constructor' }, {})).rejects.toMatchObject(refused('bad-input', /no method/));
  });

  test('gives a follower only what has changed', async () => {
    const site = await rig('axell', { watch: false });
    const { cursor } = await site.call(consoleApi.watch, { since: 0 });
    const news = site.console.api(consoleApi.watch, { since: cursor });
    site.console.jobs.start({ title: 'Work' }, async () => undefined);
    expect(Object.keys((await news).changes)).toEqual(['jobs']);
  });

  test("keeps a job's question open after an answer that will not do", async () => {
    const site = await rig('axell', { watch: false });
    const params = [param('count', 'Count', integer({ min: 1, max: 3 }))];
    const asking = site.console.jobs.start({ title: 'Work' }, async (context) => ({
      data: await context.ask({ kind: 'form', title: 'How many?', params }),
    }));
    await site.clock.advance(0);
    await expect(site.call(jobsApi.answer, { job: asking, answer: { count: '4' } })).rejects.toMatchObject(
      refused('bad-input', /1 to 3/),
    );
    expect(await site.finish(asking, () => ({ count: '2' }))).toEqual({ data: { count: '2' } });
  });

  test('keeps a chosen file in its own folder, and withholds it until it is whole', async () => {
    const site = await rig('axell', { watch: false });
    const file = await site.call(filesApi.create, { name: '../up.bin', size: 4 });
    expect(file.name).toBe('.._up.bin');
    await site.call(filesApi.append, { id: file.id, bytes: bytesOf('ab') });
    expect(() => site.console.files.pathOf(file)).toThrow('Only part');
    await site.call(filesApi.append, { id: file.id, bytes: bytesOf('cd') });
    expect(readFileSync(site.console.files.pathOf(file), 'utf8')).toBe('abcd');
  });
});

describe('profiles', () => {
  test('outlive the console, with a format version', async () => {
    const first = await rig('axell', { watch: false });
    const { home } = first.console.about;
    const saved = await first.call(profilesApi.save, { profile: { name: 'Rack', target: 'COM3' } });
    await first.call(profilesApi.save, { profile: { ...saved, target: 'COM4' } });
    expect(JSON.parse(readFileSync(join(home, 'profiles.json'), 'utf8')).version).toBe(1);
    const second = await rig('axell', { watch: false, home });
    expect(await second.call(profilesApi.list, {})).toEqual([{ ...saved, target: 'COM4' }]);
  });

  test.each([
    ['{"version": 1, "profiles": [', 'damaged-file'],
    ['{"version": 2, "profiles": []}', 'newer-file'],
  ])('a file holding %s is reported and left as it is', async (content, kind) => {
    const site = await rig('axell', { watch: false });
    const path = join(site.console.about.home, 'profiles.json');
    writeFileSync(path, content);
    await expect(site.call(profilesApi.save, { profile: { target: 'COM3' } })).rejects.toMatchObject(refused(kind));
    expect(readFileSync(path, 'utf8')).toBe(content);
  });
});
