import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createOpener } from '#main/links/open';
import { forgetHost } from '#main/links/ssh-trust';
import { systemClock } from '#main/links/system-clock';
import { ManualClock } from '#main/testing/manual-clock';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf, textOf } from '#shared/bytes';
import { cancelled } from '#shared/problem';
import { DEFAULT_LINE } from '#shared/profile';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';
import { freePort, listen, makeKey, plugAdapter, soon, startSer2net, startSshd, stop } from './programs';

const AWKWARD = `${textOf(Uint8Array.from({ length: 256 }, (_, at) => at))}\r\0\r\n\xff\xff\xff\xfb\x01\r`;

const withSer2net = testWith('linux', 'socat', 'ser2net');
const withSshd = testWith('pty', 'sshd');

async function open(profile, context = {}) {
  const account = { name: 'tech', home: scratchFolder(), env: {} };
  const whole = { clock: systemClock, home: scratchFolder(), account, confirm: async () => {}, ...context };
  const link = await createOpener(profile, whole)(DEFAULT_LINE, new AbortController().signal);
  onTestFinished(() => link.close());
  return link;
}

describe.each(['tcp', 'telnet', 'rfc2217'])('ser2net over %s', (kind) => {
  withSer2net('every byte crosses unchanged, and the end of the server ends the link', async () => {
    const { path, far } = await plugAdapter();
    const server = await startSer2net(kind, path);
    const link = await open({ target: server.target });
    const [near, device] = [listen(link), listen(far)];
    link.write(bytesOf(AWKWARD));
    await soon(() => expect(device()).toBe(AWKWARD));
    far.write(bytesOf(AWKWARD));
    await soon(() => expect(near()).toBe(AWKWARD));

    const closed = new Promise((resolve) => link.closed.on(resolve));
    await stop(server.process, 'SIGKILL');
    expect(await closed).toMatchObject({ kind: 'disconnected' });
  });
});

withSer2net('RFC 2217 sets the rate of the real port', async () => {
  const { path } = await plugAdapter();
  const link = await open({ target: (await startSer2net('rfc2217', path)).target });
  const speed = () => execFileSync('stty', ['-F', path, 'speed'], { encoding: 'utf8' }).trim();
  expect(speed()).toBe('9600');
  await link.control.configure({ baud: 57600 });
  expect(speed()).toBe('57600');
});

withSer2net('a telnet port is not taken for an RFC 2217 one', async () => {
  const { target } = await startSer2net('telnet', (await plugAdapter()).path);
  await expect(open({ target: target.replace('telnet', 'rfc2217') })).rejects.toThrow('does not offer RFC 2217');
});

withSer2net('a terminal server that freezes is noticed, and the device hears none of the probes', async () => {
  const { path, far } = await plugAdapter();
  const server = await startSer2net('telnet', path);
  const clock = new ManualClock();
  const link = await open({ target: server.target }, { clock });
  const [near, device, closed] = [listen(link), listen(far), vi.fn()];
  link.closed.on(closed);
  link.write(bytesOf('AT\r'));
  await soon(() => expect(device()).toBe('AT\r'));
  far.write(bytesOf('OK'));
  await soon(() => expect(near()).toBe('OK'));

  server.process.kill('SIGSTOP');
  await clock.advance(16_000);
  expect(closed.mock.calls).toMatchObject([[{ message: expect.stringContaining('stopped answering') }]]);
  expect(device()).toBe('AT\r');
});

test('a closed port names the cause', async () => {
  await expect(open({ target: `tcp://127.0.0.1:${await freePort()}` })).rejects.toThrow('refused the connection');
});

describe('OpenSSH', () => {
  async function server({
    command = 'stty raw -echo; printf ready; exec cat',
    passphrase = '',
    hostKey = makeKey('ed25519'),
    settings = [],
  } = {}) {
    const [port, userKey] = [await freePort(), makeKey('ed25519', passphrase)];
    const options = { port, hostKey, userKey, settings, command };
    const profile = { target: `ssh://${userInfo().username}@127.0.0.1:${port}`, ssh: { keyFile: userKey } };
    return { options, profile, sshd: await startSshd(options) };
  }

  withSshd('a key with a passphrase logs in, and every byte crosses unchanged', async () => {
    const { profile } = await server({ passphrase: 'tunnel north' });
    await expect(open(profile, { askSecret: async () => 'wrong' })).rejects.toThrow('not the passphrase');
    const link = await open(profile, { askSecret: async () => 'tunnel north' });
    const near = listen(link);
    await soon(() => expect(near()).toMatch(/ready$/));
    link.write(bytesOf(AWKWARD));
    await soon(() => expect(near().split('ready')[1]).toBe(AWKWARD));
  });

  withSshd('a host key is asked about once, and a changed one is refused until the old is forgotten', async () => {
    const { options, profile, sshd } = await server();
    const context = { home: scratchFolder(), confirm: vi.fn(async () => {}) };
    await expect(open(profile, { ...context, confirm: () => Promise.reject(cancelled()) })).rejects.toThrow(
      'Cancelled',
    );
    await open(profile, context);
    await open(profile, context);
    const fingerprint = execFileSync('ssh-keygen', ['-lf', options.hostKey], { encoding: 'utf8' }).split(' ')[1];
    expect(context.confirm.mock.calls).toEqual([[expect.any(String), expect.stringContaining(fingerprint)]]);
    expect(JSON.parse(readFileSync(join(context.home, 'known-hosts.json'), 'utf8')).version).toBe(1);

    await stop(sshd);
    await startSshd({ ...options, hostKey: makeKey('ed25519') });
    await expect(open(profile, context)).rejects.toMatchObject({ problem: { kind: 'host-key' } });
    await forgetHost(`127.0.0.1:${options.port}`, context.home);
    await open(profile, context);
    expect(context.confirm).toHaveBeenCalledTimes(2);
  });

  withSshd('the algorithms of 2014 are used only by choice', async () => {
    const settings = ['KexAlgorithms diffie-hellman-group1-sha1', 'Ciphers 3des-cbc', 'MACs hmac-md5'];
    const { profile } = await server({ hostKey: makeKey('dsa'), settings: [...settings, 'HostKeyAlgorithms ssh-dss'] });
    await expect(open(profile)).rejects.toMatchObject({
      problem: { next: expect.stringContaining('older algorithms') },
    });
    const near = listen(await open({ ...profile, ssh: { ...profile.ssh, legacyAlgorithms: true } }));
    await soon(() => expect(near()).toMatch(/ready$/));
  });

  withSshd('a shell that exits is a logout, and its last words arrive', async () => {
    const link = await open((await server({ command: 'read line; printf bye' })).profile);
    const near = listen(link);
    link.write(bytesOf('exit\r'));
    expect(await new Promise((resolve) => link.closed.on(resolve))).toMatchObject({ kind: 'logged-out' });
    expect(near()).toMatch(/bye$/);
  });

  withSshd('a key that it does not have is refused', async () => {
    const { profile } = await server();
    await expect(open({ ...profile, ssh: { keyFile: makeKey('ecdsa') } })).rejects.toThrow('refused the login');
  });
});

test('telnet to a raw port logs in, where its greeting would have spoilt the name', async () => {
  const { target } = await simulate('axell-repeater', 'tcp');
  const args = ['send', target.replace('tcp', 'telnet'), 'GET MDL', '--device', 'axell', '--user', 'axell'];
  expect(await craftport(args, { CRAFTPORT_PASSWORD: 'axell' })).toMatchObject({ code: 0 });
});
