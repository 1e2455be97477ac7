// Nothing that Craftport sends by itself runs a half-typed line, interrupts an install or stops a boot.
import { describe, expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { every } from '#shared/clock';
import { search } from '../../testing/detection';
import { Rig, rig } from '../../testing/rig';

const PROMPT = 'AXELL WIRELESS> ';
const OK = '\r\nOK\r\n';
const ZRINIT = '**\x18B0100000023be50\r\x8a\x11';
const ZRPOS = '**\x18B0900040000748c\r\x8a\x11';
const quiet = { watch: false };

/** A device with a line editor. It records the lines that it ran, and each byte that came while it was `occupied`. */
function standIn(run, { left = '', honours = '\b\x15', end = '\r', keeps = '' } = {}) {
  const device = {
    ran: [],
    disturbed: '',
    occupied: false,
    /** Takes the keys in place of the editor. */
    program: undefined,
    peer: (clock) => ({
      attach(link) {
        let line = left;
        Object.assign(device, { clock, say: (text) => link.write(bytesOf(text)) });
        device.begin?.();
        return link.received.on((bytes) => {
          for (const key of textOf(bytes)) {
            if (device.occupied) device.disturbed += key;
            else if (device.program) device.program(key);
            else if (key === '\b' && honours.includes(key)) line = line === keeps ? line : line.slice(0, -1);
            else if (key === '\x15' && honours.includes(key)) line = '';
            else if (key >= ' ' || end.includes(key)) line += key;
            if (!line.endsWith(end)) continue;
            const entered = line.slice(0, -end.length);
            line = '';
            if (entered) device.ran.push(entered);
            device.say(run(entered, device));
          }
        });
      },
    }),
    /** Says `first` now, and `last` when the time is up. */
    occupy(ms, first, last) {
      device.occupied = true;
      device.clock.after(ms, () => {
        device.occupied = false;
        device.say(last);
      });
      return first;
    },
  };
  return device;
}

const REPLIES = { 'GET TAG': 'Exit 7\r\n', 'GET MDL': 'OMU-M\r\n', 'GET RID': '01-01-0334\r\n' };
const controller = (special = {}, options = {}) =>
  standIn((line, device) => `${line}\r\n${special[line]?.(device) ?? (REPLIES[line] ?? '') + PROMPT}`, options);

const MODEM_REPLIES = { AT: OK, 'AT+CGMM': `\r\nEX 12 LTE Module\r\n${OK}`, 'AT+CMEE?': `\r\n+CMEE: 1\r\n${OK}` };
const modem = (special = {}, options = {}) =>
  standIn(
    (line, device) => {
      const command = /AT.*/.exec(line)?.[0];
      return command ? (special[command]?.(device) ?? MODEM_REPLIES[command] ?? '\r\nERROR\r\n') : '';
    },
    { honours: '\b', keeps: 'AT', ...options },
  );

describe('a line that somebody left half typed', () => {
  test.each(['\b', '\x15'])('is not run on a controller that honours only %j', async (honours) => {
    const left = { left: 'SET RMM 1', honours };
    const [detected, connected] = [controller({}, left), controller({}, left)];
    expect(await search(detected.peer, 9600)).toMatchObject({ device: 'axell', model: 'OMU-M' });
    const site = await rig('axell', { ...quiet, peer: connected.peer });
    expect(await site.send('GET TAG')).toMatchObject({ lines: ['Exit 7'] });
    expect([detected.ran, connected.ran]).toEqual([['GET MDL'], ['GET TAG']]);
  });

  test('nor when an event has drawn the prompt again without it', async () => {
    const [detected, connected] = [1, 2].map(() => {
      const device = controller({}, { left: 'SET RMM 1' });
      device.begin = () => device.clock.after(20, () => device.say(`\r\nSYSEVENT: Door opened\r\n${PROMPT}`));
      return device;
    });
    await search(detected.peer, 9600);
    await (await rig('axell', { ...quiet, peer: connected.peer })).send('GET TAG');
    expect([detected.ran, connected.ran]).toEqual([['GET MDL'], ['GET TAG']]);
  });

  test.each(['3gpp', 'mesh', 'sequans'])('is not run on a %s modem, nor joined to our command', async (family) => {
    const device = modem({}, { left: 'AT+CFUN=0' });
    const site = await rig(family, { ...quiet, peer: device.peer });
    expect(await site.send('AT+CGMM')).toMatchObject({ ok: true, lines: ['EX 12 LTE Module'] });
    expect([device.ran, site.screen]).toEqual([['AT+AT', 'AT+CGMM'], '']);
  });

  test.each([9600, 115200])('nor while a modem is looked for at %i baud', async (baud) => {
    const device = modem({}, { left: 'AT+CFUN=0' });
    expect(await search(device.peer, baud, { baud })).toMatchObject({ device: '3gpp', model: 'EX 12 LTE Module' });
    expect(device.ran.join()).not.toContain('CFUN');
  });

  test('half a frame is never closed', async () => {
    const frames = [];
    const converter = () => ({
      attach(link) {
        let heard = '{CM1';
        return link.received.on((bytes) => {
          for (const key of textOf(bytes)) {
            heard = key === '{' ? key : heard + key;
            if (key === '}') frames.push(heard);
            if (heard === '{SV}') link.write(bytesOf('{Sv3116-77ver4.00}>'));
          }
        });
      },
    });
    expect(await search(converter, 9600)).toMatchObject({ device: 'cross' });
    await (await rig('cross', { ...quiet, peer: converter })).send('{SV}');
    expect(frames).toEqual(['{SV}', '{SV}']);
  });
});

describe('an install', () => {
  const INSTALL = 'write-image a.bin';
  const pausing = (text, ms) => controller({ [INSTALL]: (device) => device.occupy(ms, text, `done\r\n${PROMPT}`) });

  test.each(['Writing Common 2.5.7 to flash: ', 'Updating password file: ', 'Erasing [####]', 'Step 1 (of 3)'])(
    'that pauses at %j is asking nothing',
    async (text) => {
      const device = pausing(text, 3000);
      const site = await rig('axell', { ...quiet, peer: device.peer });
      expect(await site.send(INSTALL)).toMatchObject({ ok: true, lines: [`${text}done`] });
      expect(device.disturbed).toBe('');
    },
  );

  test.each([
    ['Writing to flash: ', 400_000],
    ['Writing to flash\r\n', 400_000],
    ['', 25_000],
  ])('that outlasts its timeout after %j gets no byte until it ends', async (text, ms) => {
    const device = pausing(text, ms);
    const site = await rig('axell', { ...quiet, peer: device.peer, profile: { timeoutMs: 2000 } });
    expect(await site.send(INSTALL)).toMatchObject({ error: { kind: 'timeout' } });
    expect(await site.send('GET TAG')).toMatchObject({ error: { kind: 'device-busy' } });
    await site.clock.advance(ms);
    expect(await site.send('GET TAG')).toMatchObject({ lines: ['Exit 7'] });
    expect(device.disturbed).toBe('');
  });

  test('is not interrupted by a cancel, though a trace is', async () => {
    const slow = (device) => device.occupy(5000, 'Working\r\n', PROMPT);
    const device = controller({ [INSTALL]: slow, 'TRACE MODEM': slow });
    const site = await rig('axell', { ...quiet, peer: device.peer });
    for (const [line, keys] of [
      [INSTALL, ''],
      ['TRACE MODEM', '\x03'],
    ]) {
      const cancel = new AbortController();
      site.clock.after(3000, () => cancel.abort());
      const exchange = await site.clock.run(site.connection.wire().send(line, { signal: cancel.signal }));
      await site.clock.advance(4000);
      expect([exchange.error.kind, device.disturbed]).toEqual(['cancelled', keys]);
    }
  });

  test("a modem's slow write is not aborted when the person's timeout runs out", async () => {
    const device = modem({ 'AT+COPS=0': (self) => self.occupy(12_000, '', OK) });
    const site = await rig('3gpp', { ...quiet, peer: device.peer, profile: { timeoutMs: 2000 } });
    expect(await site.send('AT+COPS=0')).toMatchObject({ error: { kind: 'timeout' } });
    expect(await site.send('AT+CGMM')).toMatchObject({ ok: true, lines: ['EX 12 LTE Module'] });
    expect(device.disturbed).toBe('');
  });
});

describe('a boot', () => {
  const LOADER = '\r\nU-Boot 2019.04\r\nHit any key to stop autoboot:  3 ';

  test.each([
    ['its prompt first', PROMPT],
    ['nothing', ''],
    ['its boot loader', LOADER],
  ])('gets no byte after a reboot that prints %s', async (_, text) => {
    const reboot = (device) => device.occupy(20_000, text, `\r\n${PROMPT}`);
    const device = controller({ 'ACT FMW REBOOT': reboot });
    const site = await rig('axell', { ...quiet, peer: device.peer });
    await site.send('ACT FMW REBOOT');
    expect(await site.send('GET TAG')).toMatchObject({ lines: ['Exit 7'] });
    expect(device.disturbed).toBe('');
  });

  test('nor from the panels, after a typed reboot or one that nobody ordered', async () => {
    const device = controller({ reboot: (self) => self.occupy(45_000, PROMPT, '\r\nlogin: ') });
    const site = await rig('axell', { peer: device.peer });
    await site.clock.advance(2000);
    device.say(device.occupy(45_000, `${LOADER}\r\n`, PROMPT));
    await site.clock.advance(50_000);
    await site.type('reboot\r', 60_000);
    expect([device.disturbed, site.status.stance.kind]).toEqual(['', 'login']);
  });

  test('nor from detection or connecting, once it has been heard', async () => {
    const [detected, connected] = [1, 2].map(() => {
      const device = controller();
      device.begin = () => device.say(device.occupy(12_000, `${LOADER}\r\nStarting kernel\r\n`, 'login: '));
      return device;
    });
    expect(await search(detected.peer, 9600)).toMatchObject({ device: 'axell' });
    const site = new Rig('axell', { peer: connected.peer });
    await site.clock.advance(15_000);
    expect([detected.disturbed, connected.disturbed, site.status.stance.kind]).toEqual(['', '', 'login']);
  });

  test.each([
    ['says that it has started', '\r\n+SYSSTART\r\n', 6000],
    ['starts without a word', '', 20_100],
  ])('a modem that %s is left alone until then', async (_, banner, atMostMs) => {
    const device = modem({ 'AT+CFUN=1,1': (self) => self.occupy(5000, OK, banner) });
    const site = await rig('3gpp', { ...quiet, peer: device.peer });
    await site.send('AT+CFUN=1,1');
    const start = site.clock.now();
    expect(await site.send('AT+CGMM')).toMatchObject({ ok: true });
    expect(device.disturbed).toBe('');
    expect(site.clock.now() - start).toBeLessThan(atMostMs);
  });
});

test.each([
  ['before the file', ZRINIT, 1],
  ['in the middle of the file', ZRPOS, 1],
  ['between two of its calls', ZRINIT, 60_000],
])('a receiver left waiting %s is cancelled', async (_, header, firstMs) => {
  const [detected, connected] = [1, 2].map(() => {
    const device = controller();
    let heard = '';
    device.program = (key) => {
      heard += key;
      if (!heard.endsWith('\x18'.repeat(10))) return;
      device.program = undefined;
      device.say(`\r\n${PROMPT}`);
    };
    const call = () => device.program && device.say(header);
    device.begin = () => device.clock.after(firstMs, () => call() && every(device.clock, 10_000, call));
    return device;
  });
  expect(await search(detected.peer, 9600)).toMatchObject({ device: 'axell' });
  const site = await rig('axell', { ...quiet, peer: connected.peer });
  expect(await site.send('GET TAG')).toMatchObject({ lines: ['Exit 7'] });
});

test('a modem that acts only on CR LF is found, and can then be used', async () => {
  for (const baud of [115200, undefined]) {
    const found = await search(modem({}, { end: '\r\n' }).peer, 115200, { baud });
    expect(found).toMatchObject({ device: '3gpp', model: 'EX 12 LTE Module' });
  }
  const site = await rig('3gpp', { ...quiet, peer: modem({}, { end: '\r\n' }).peer });
  expect(await site.send('AT+CGMM')).toMatchObject({ ok: true, lines: ['EX 12 LTE Module'] });
});

test('not even a job that holds the line writes while a late reply is owed', async () => {
  const device = modem({ 'AT+CGMI': (self) => self.occupy(1200, '', `\r\nAcme\r\n${OK}`) });
  const site = await rig('3gpp', { ...quiet, peer: device.peer });
  const work = async (held) => [await held.send('AT+CGMI', { timeoutMs: 1000 }), await held.send('AT+CGMM')];
  const [late, next] = await site.clock.run(site.connection.wire().hold('testing', work));
  expect([late.error.kind, next.lines, device.disturbed]).toEqual(['timeout', ['EX 12 LTE Module'], '']);
});
