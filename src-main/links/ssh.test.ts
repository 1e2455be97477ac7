import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { textOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { ManualClock } from '../testing/manual-clock';
import { startSshServer } from '../testing/ssh-server';
import { createOpener } from './open';
import { forgetHost } from './ssh-trust';

async function controller(methods) {
  const state = await startSshServer({ methods, shell: (channel) => channel.write('AXELL WIRELESS> ') });
  const home = mkdtempSync(join(tmpdir(), 'craftport-ssh-'));
  onTestFinished(() => {
    rmSync(home, { recursive: true });
    return state.close();
  });
  const stored = new Map();
  const keychain = {
    read: async (account) => stored.get(account),
    store: async (account, password) => !!stored.set(account, password),
    forget: async (account) => void stored.delete(account),
  };
  const askSecret = vi.fn(async () => 'Tr0mso!');
  const account = { name: 'tech', home, env: {} };
  const context = { clock: new ManualClock(), home, account, keychain, askSecret, confirm: async () => {} };
  const opener = (ssh = {}) => {
    const open = createOpener({ target: `ssh://avitec@127.0.0.1:${state.port}`, ssh }, context);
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

test("forgetting a host takes its users' passwords out of the keychain", async () => {
  const { opener, context, state, stored } = await controller(['password']);
  await opener({ rememberPassword: true })();
  const forget = () => forgetHost(`127.0.0.1:${state.port}`, context.home, context.keychain);
  expect([stored.size, await forget(), stored.size, await forget()]).toEqual([1, true, 0, false]);
  expect(readFileSync(join(context.home, 'known-hosts.json'), 'utf8')).not.toContain('avitec');
});

test('a second question is put to the person each time, and its answer is not remembered', async () => {
  const { opener, context, state, stored } = await controller(['keyboard-interactive']);
  context.askSecret.mockImplementation(async (prompt) => (prompt.endsWith('Token code:') ? state.code : 'Tr0mso!'));
  const open = opener({ rememberPassword: true });
  for (state.code of ['4711', '0815']) await open();
  expect([context.askSecret.mock.calls.length, ...stored.values()]).toEqual([3, 'Tr0mso!']);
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

test('a host key that the disk refuses is told of, and known for as long as the program runs', async () => {
  const { opener, context } = await controller(['password']);
  writeFileSync(join(context.home, 'file'), '');
  Object.assign(context, { home: join(context.home, 'file'), confirm: vi.fn(async () => {}) });
  const open = opener();
  expect([await open(), await open()]).toEqual(['AXELL WIRELESS> ', 'AXELL WIRELESS> ']);
  expect(context.confirm.mock.calls).toEqual([
    [expect.stringMatching(/^Trust/), expect.any(String)],
    [expect.stringMatching(/^Go on without remembering/), expect.stringContaining('cannot be written')],
  ]);
});
