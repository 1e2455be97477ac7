// Passwords need a system account on OpenSSH, so they are tried against ssh2's own server.
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test, vi } from 'vitest';
import { textOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { ManualClock } from '../testing/manual-clock';
import { createOpener } from './open';

const hostKey = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ type: 'sec1', format: 'pem' });

async function controller(methods) {
  const state = { password: 'Tr0mso!', tries: [] };
  const server = new ssh2.Server({ hostKeys: [hostKey] }, (client) => {
    client.on('error', () => {});
    client.on('authentication', (auth) => {
      const check = (password) => {
        state.tries.push(password);
        if (password === state.password) auth.accept();
        else auth.reject(methods);
      };
      if (auth.method === 'password') check(auth.password);
      else if (auth.method === 'keyboard-interactive') auth.prompt('Password: ', ([password]) => check(password));
      else auth.reject(methods);
    });
    client.on('session', (accept) =>
      accept()
        .on('pty', (agree) => agree())
        .on('shell', (shell) => shell().write('AXELL WIRELESS> ')),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const home = mkdtempSync(join(tmpdir(), 'craftport-ssh-'));
  onTestFinished(() => {
    server.close();
    rmSync(home, { recursive: true });
  });
  const stored = new Map();
  const keychain = {
    read: async (account) => stored.get(account),
    store: async (account, password) => !!stored.set(account, password),
    forget: async (account) => void stored.delete(account),
  };
  const askSecret = vi.fn(async () => 'Tr0mso!');
  const context = { clock: new ManualClock(), home, keychain, askSecret, confirm: async () => {} };
  const opener = (ssh = {}) => {
    const open = createOpener({ target: `ssh://avitec@127.0.0.1:${server.address().port}`, ssh }, context);
    return async (signal = new AbortController().signal) => {
      const link = await open(DEFAULT_LINE, signal);
      const greeting = await new Promise((resolve) => link.received.on(resolve));
      await link.close();
      return textOf(greeting);
    };
  };
  return { state, stored, context, opener };
}

test.each(['password', 'keyboard-interactive'])(
  '%s: asked once, kept for reconnecting, stored nowhere',
  async (method) => {
    const { opener, context, stored } = await controller([method]);
    const open = opener();
    expect([await open(), await open()]).toEqual(['AXELL WIRELESS> ', 'AXELL WIRELESS> ']);
    expect(context.askSecret).toHaveBeenCalledTimes(1);
    expect(stored.size).toBe(0);
    expect(readdirSync(context.home)).toEqual(['known-hosts.json']);
    expect(readFileSync(join(context.home, 'known-hosts.json'), 'utf8')).not.toContain('Tr0mso');
  },
);

test('a refused password is sent once, whatever methods are left', async () => {
  const { opener, state } = await controller(['password', 'keyboard-interactive']);
  state.password = 'another';
  await expect(opener()()).rejects.toMatchObject({ problem: { kind: 'login-refused' } });
  expect(state.tries).toEqual(['Tr0mso!']);
});

test('on request the keychain remembers a password, until it is refused', async () => {
  const { opener, context, state, stored } = await controller(['password']);
  await opener({ rememberPassword: true })();
  await opener({ rememberPassword: true })();
  expect(context.askSecret).toHaveBeenCalledTimes(1);
  state.password = 'another';
  await expect(opener({ rememberPassword: true })()).rejects.toThrow('refused the password');
  expect(stored.size).toBe(0);
});

test('with no keychain the terminal says that nothing was remembered', async () => {
  const { opener, context } = await controller(['password']);
  context.keychain.store = async () => false;
  expect(await opener({ rememberPassword: true })()).toContain('the password was not remembered');
});

test('the person may take their time over the password, or cancel', async () => {
  const { opener, context } = await controller(['password']);
  context.askSecret.mockImplementationOnce(() => context.clock.advance(600_000).then(() => 'Tr0mso!'));
  await opener()();
  const cancel = new AbortController();
  context.askSecret.mockImplementationOnce(() => new Promise(() => cancel.abort()));
  await expect(opener()(cancel.signal)).rejects.toThrow('Cancelled');
});

test('a damaged list of host keys is not taken for an empty one', async () => {
  const { opener, context, state } = await controller(['password']);
  writeFileSync(join(context.home, 'known-hosts.json'), '{"version": 1, "hos');
  await expect(opener()()).rejects.toThrow('is damaged');
  expect(state.tries).toEqual([]);
});
