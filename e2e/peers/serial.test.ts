import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { realpathSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { lockFileHolder } from '#main/links/port-locks';
import { openSerial } from '#main/links/serial';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf, textOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { testWith } from '../support/needs';
import { listen, plugAdapter, soon, start, stop } from './programs';

// They read Linux's stty, flock and /proc.
const test = testWith('linux', 'socat');

async function open(path, line = {}) {
  const link = await openSerial(path, { ...DEFAULT_LINE, ...line }, systemClock);
  onTestFinished(() => link.close());
  return link;
}

const stty = (path) => execFileSync('stty', ['-a', '-F', path], { encoding: 'utf8' });

test('a megabyte of every byte value crosses each way at once', async () => {
  const { path, far } = await plugAdapter();
  const link = await open(path);
  const [near, device] = [listen(link), listen(far)];
  const bytes = Uint8Array.from({ length: 1 << 20 }, (_, at) => at + (at >> 8));
  link.write(bytes);
  far.write(bytes);
  await link.drain();
  await soon(() => expect([near().length, device().length]).toEqual([bytes.length, bytes.length]));
  expect(near() === textOf(bytes) && device() === near()).toBe(true);
});

test('line settings reach the port, and change while it is open', async () => {
  const { path, far } = await plugAdapter();
  const link = await open(path, { baud: 19200, stopBits: 2, flow: 'rtscts' });
  expect(stty(path)).toMatch(/speed 19200.* cstopb.* crtscts/s);
  await link.control.configure({ baud: 115200 });
  expect(stty(path)).toMatch(/speed 115200/);
  await link.control.configure({ stopBits: 1, flow: 'xonxoff' });
  expect(stty(path)).toMatch(/speed 115200.*-cstopb.*-crtscts.* ixon/s);

  await expect(link.control.configure({ parity: 'mark' })).rejects.toThrow('does not take these line settings');
  expect(link.control.settings.parity).toBe('none');
  const device = listen(far);
  link.write(bytesOf('AT\r'));
  await soon(() => expect(device()).toBe('AT\r'));
});

test('a pty has no signals, which is not fatal', async () => {
  const link = await open((await plugAdapter()).path);
  expect(await link.control.readSignals()).toBeNull();
  await expect(link.control.setSignals({ dtr: false })).rejects.toThrow('has no control lines');
});

test('an adapter pulled from an idle line ends the link, and later writes do not wait', async () => {
  const adapter = await plugAdapter();
  const link = await open(adapter.path);
  const closed = new Promise((resolve) => link.closed.on(resolve));
  await adapter.pull();
  expect(await closed).toMatchObject({ kind: 'disconnected', message: `${adapter.path} was unplugged.` });
  link.write(bytesOf('AT\r'));
  await link.drain();
});

test('a port that takes nothing more still closes', async () => {
  const adapter = await plugAdapter();
  const link = await open(adapter.path);
  adapter.process.kill('SIGSTOP');
  link.write(new Uint8Array(1 << 20));
  await link.close();
  await open(adapter.path);
});

test('a busy port names its holder, and is free once that has crashed', async () => {
  const { path } = await plugAdapter();
  const holder = start('flock', ['--no-fork', path, 'cat']);
  holder.stdin.write('holding\n');
  await once(holder.stdout, 'data');
  await expect(open(path)).rejects.toMatchObject({
    problem: { kind: 'port-busy', message: `${path} is in use by cat (process ${holder.pid}).` },
  });
  await stop(holder, 'SIGKILL');
  await open(path);
  await expect(open(path)).rejects.toThrow('another Craftport connection');
});

test('trying a busy port leaves the line of its holder as it was', async () => {
  const { path } = await plugAdapter();
  await open(path, { stopBits: 2, flow: 'rtscts' });
  const before = stty(path);
  await expect(open(path)).rejects.toMatchObject({ problem: { kind: 'port-busy' } });
  expect(stty(path)).toBe(before);
});

test("minicom's lock file counts while its process lives", async () => {
  const locks = scratchFolder();
  const holder = start('cat', []);
  writeFileSync(join(locks, 'LCK..ttyUSB9'), `${String(holder.pid).padStart(10)}\n`);
  expect(await lockFileHolder('/dev/ttyUSB9', locks)).toBe(`cat (process ${holder.pid})`);
  await stop(holder);
  expect(await lockFileHolder('/dev/ttyUSB9', locks)).toBeUndefined();
});

test('a pty that minicom has locked is known by its own name and through a link', async () => {
  const [locks, { path }] = [scratchFolder(), await plugAdapter()];
  const [holder, pty] = [start('cat', []), realpathSync(path)];
  writeFileSync(join(locks, `LCK..pts_${basename(pty)}`), `${holder.pid}\n`);
  expect(await lockFileHolder(pty, locks)).toBe(`cat (process ${holder.pid})`);
  expect(await lockFileHolder(path, locks)).toBe(`cat (process ${holder.pid})`);
});

test('what is missing, or is no port, says so', async () => {
  const folder = scratchFolder();
  await expect(open(join(folder, 'ttyUSB0'))).rejects.toMatchObject({ problem: { kind: 'port-missing' } });
  await expect(open(folder)).rejects.toThrow('is not a serial port');
  await expect(open('/dev/null')).rejects.toThrow('is not a serial port');
});
