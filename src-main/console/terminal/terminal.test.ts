import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { macrosApi, terminalApi, textLogApi } from '#shared/api/terminal';
import { bytesOf } from '#shared/bytes';
import type { Macro } from '#shared/macros';
import type { LineControl } from '../../links/link';
import { TextLog } from '../../records/text-log';
import { type Rig, rig, scratchFolder, scripted } from '../../testing/rig';

async function reconnect(site: Rig): Promise<void> {
  site.unplug();
  site.plug();
  await site.clock.until(() => site.status.link.kind === 'open');
}

describe('the serial line', () => {
  test('a change of rate takes effect at once, and can be taken back', async () => {
    const site = await rig('axell', { cable: { baud: 9600 } });
    await site.call(terminalApi.setLine, { ...site.on, line: { baud: 19200 } });
    expect(site.cable?.near.control?.settings.baud).toBe(19200);
    expect((await site.send('GET RID')).ok).toBe(false);
    await site.call(terminalApi.setLine, { ...site.on, line: { baud: 9600 } });
    await site.clock.until(() => site.status.stance.kind === 'idle');
    expect((await site.send('GET RID')).lines).toEqual(['01-01-0334']);
  });

  test('DTR and a break reach the port, and a reopened port has both signals raised', async () => {
    const site = await rig('axell', { cable: { baud: 9600 }, peer: scripted({}), profile: { device: 'terminal' } });
    const setSignals = vi.spyOn(site.cable?.near.control as LineControl, 'setSignals');
    await site.call(terminalApi.setSignal, { ...site.on, name: 'dtr', on: false });
    expect(setSignals.mock.calls).toEqual([[{ dtr: false }]]);
    const inputs = { cts: true, dsr: true, dcd: false };
    expect(await site.call(terminalApi.signals, site.on)).toEqual({ dtr: false, rts: true, inputs });
    await site.call(terminalApi.sendBreak, site.on);
    await site.clock.advance(10);
    expect(site.sent).toBe('\0');
    await reconnect(site);
    expect(await site.call(terminalApi.signals, site.on)).toEqual({ dtr: true, rts: true, inputs });
  });

  test('nothing disturbs a job that has the line', async () => {
    const site = await rig('axell', { cable: { baud: 9600 } });
    site.connection.startJob({ title: 'Upload' }, (job, wire) =>
      wire.hold('a file is being transferred', async () => void (await job.ask({ kind: 'file', title: 'Which?' }))),
    );
    await site.clock.until(() => site.status.paused === 'a file is being transferred');
    await expect(site.call(terminalApi.sendBreak, site.on)).rejects.toThrow('a file is being transferred');
    await expect(site.call(terminalApi.setLine, { ...site.on, line: { baud: 1200 } })).rejects.toThrow('Not now');
  });

  test('a socket has no signals, and says so', async () => {
    const site = await rig('axell');
    expect(await site.call(terminalApi.signals, site.on)).toBeNull();
    await expect(site.call(terminalApi.sendBreak, site.on)).rejects.toThrow('no serial line');
  });
});

test('settings are kept in the saved profile, and change nothing else in it', async () => {
  const site = await rig('axell', { profile: { id: 'north', terminal: { enter: 'crlf' } } });
  await site.console.profiles.save({ id: 'north', name: 'Renamed since', target: 'COM3' });
  await site.call(terminalApi.configure, { ...site.on, settings: { backspace: 'del' } });
  const terminal = { enter: 'crlf', backspace: 'del' };
  expect(site.status.profile.terminal).toEqual(terminal);
  expect(await site.console.profiles.list()).toEqual([
    { id: 'north', name: 'Renamed since', target: 'COM3', terminal },
  ]);
});

describe('a text log', () => {
  async function logOf(site: Rig, work: () => Promise<unknown>): Promise<string> {
    const path = await site.call(textLogApi.start, site.on);
    await work();
    await site.call(textLogApi.stop, site.on);
    expect(await site.call(textLogApi.current, site.on)).toBeNull();
    const [header, ...lines] = readFileSync(path, 'utf8').split('\n');
    expect(header).toMatch(/^# Craftport text log, format 1: /);
    return lines.join('\n');
  }

  async function typeSlowly(site: Rig, keys: string): Promise<void> {
    for (const key of keys) await site.type(key, key === '\r' ? 3000 : 20);
  }

  test('holds what the person read, with no password and no panel traffic', async () => {
    const site = await rig('axell', { loggedIn: false, cable: { baud: 9600, splitBytes: 3 } });
    const log = await logOf(site, async () => {
      await typeSlowly(site, 'axell\rwrongsecret\raxell\raxell\rGET RXX\b\bID\r');
      await reconnect(site);
      await site.clock.advance(5000);
      await typeSlowly(site, 'GET MDL\r');
    });
    expect(log).toMatch(/AXELL WIRELESS> GET RID\n01-01-0334\n.*GET MDL\nOMU-M/s);
    expect(log.match(/GET /g)).toHaveLength(2);
    expect(log).not.toMatch(/wrongsecret|[\0-\t\v-\x1f]/);
  });

  test.each([false, true])('masks a PIN, typed or pasted, with local echo %s', async (localEcho) => {
    const modem = await rig('3gpp', { cable: { baud: 9600, splitBytes: 2 }, profile: { terminal: { localEcho } } });
    const log = await logOf(modem, async () => {
      await typeSlowly(modem, `${localEcho ? 'ATE0\r' : ''}AT+CPIN="7777"\r`);
      await modem.type('AT+CPIN="7777"\r', 3000);
      await typeSlowly(modem, 'AT+CSQ\r');
    });
    expect(log).toMatch(/^AT\+CSQ\n+\+CSQ: /m);
    expect(log).not.toMatch(/"7|77/);
  });

  test("follows the profile's encoding and timestamps", async () => {
    const terminal = { encoding: 'cp437', timestamps: true } as const;
    const site = await rig('axell', { peer: scripted({}), profile: { device: 'terminal', terminal } });
    const log = await logOf(site, async () => {
      site.cable?.far.write(bytesOf('\x1b[31m41\xf8C\x1b[0m\x1b]52;c;aGk=\x07\r\ngone\r\x1b[Kone\rtwo'));
      await site.clock.advance(1);
    });
    expect(log).toBe('[09:00:00.000] 41°C\n[09:00:00.000] one\n[09:00:00.000] two\n');
  });

  test('breaks an endless line, and loses none of it', async () => {
    const log = await TextLog.open(join(scratchFolder(), 'a.log'), 'COM3', 0);
    log.add('x'.repeat(40_000));
    await log.close();
    const lengths = readFileSync(log.path, 'utf8')
      .split('\n')
      .map(({ length }) => length);
    expect(lengths.slice(1)).toEqual([16_384, 16_384, 7232, 0]);
  });

  test('says why it cannot start, and can be tried again', async () => {
    const home = scratchFolder();
    writeFileSync(join(home, 'logs'), '');
    const site = await rig('axell', { home });
    await expect(site.call(textLogApi.start, site.on)).rejects.toThrow('cannot be written');
    expect(await site.call(textLogApi.current, site.on)).toBeNull();
  });

  test.runIf(existsSync('/dev/full'))('names a full disk', async () => {
    const log = await TextLog.open('/dev/full', 'COM3', 0);
    await expect(log.close()).rejects.toThrow('The disk is full');
  });
});

test('macros are stored, unless one holds a secret or takes the key of another', async () => {
  const site = await rig('axell', { watch: false });
  const save = (...macros: Macro[]): Promise<void> => site.call(macrosApi.save, { macros });
  const ask = { name: 'Ask', text: 'GET RID', enter: true, key: 'F2', device: 'axell' };
  const unlock = { name: 'Unlock', text: 'AT+CPIN=', enter: false, key: 'F2', device: '3gpp' };
  await save(ask, unlock);
  await expect(save(ask, { ...unlock, text: 'AT\\x0dAT+CPIN="1234"' })).rejects.toThrow('holds a password');
  for (const text of ['AT+CPNI="1234"', 'SET GRP ASC horse', 'SET MIS AT+CPIN=1234', 'enable secret horse'])
    await expect(save(ask, { ...unlock, text }), text).rejects.toThrow('holds a password');
  await save(ask, { ...unlock, text: 'AT+QCFG="band"\nshow version\nSET TAG North' });
  await save(ask, unlock);
  await expect(save(ask, { ...unlock, device: undefined })).rejects.toThrow('both on F2');
  expect(await site.call(macrosApi.list, {})).toEqual([ask, unlock]);
});
