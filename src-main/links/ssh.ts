import type { Socket } from 'node:net';
import type { Algorithms, Client, ClientChannel } from 'ssh2';
import { bytesOf } from '#shared/bytes';
import { Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import { badInput, cancelled, Fault, fault, type Problem } from '#shared/problem';
import type { Profile } from '#shared/profile';
import { type Keychain, systemKeychain } from './keychain';
import { fingerprintOf, KnownHosts } from './known-hosts';
import { closingAs, type Link } from './link';
import type { Opener, OpenerContext } from './opener';
import { SshLogin } from './ssh-login';
import { streamLink } from './stream';
import { type Address, describeAddress } from './target';
import { connectSocket } from './tcp';

/** An old controller takes many seconds over a key exchange. The person's own time is not counted. */
const HANDSHAKE_MS = 30_000;

/** What the SSH servers of 2014 offer. They come after the modern ones, which still win where both ends have them. */
const LEGACY_ALGORITHMS: Algorithms = {
  kex: {
    append: ['diffie-hellman-group14-sha1', 'diffie-hellman-group-exchange-sha1', 'diffie-hellman-group1-sha1'],
    prepend: [],
    remove: [],
  },
  serverHostKey: { append: ['ssh-dss'], prepend: [], remove: [] },
  cipher: { append: ['aes128-cbc', 'aes256-cbc', '3des-cbc'], prepend: [], remove: [] },
  hmac: { append: ['hmac-sha1-96', 'hmac-md5'], prepend: [], remove: [] },
};

const NOT_REMEMBERED = '[Craftport: the system keychain is not available, so the password was not remembered.]\r\n';

type SshTarget = Address & { user?: string };

export function sshOpener(target: SshTarget, profile: Profile, context: OpenerContext): Opener {
  const { clock, askSecret } = context;
  const { keyFile, legacyAlgorithms, rememberPassword } = profile.ssh ?? {};
  const user = target.user ?? profile.user;
  if (!user) throw badInput('SSH needs a user name.', `Write it as ssh://USER@${target.host}.`);
  const peer = describeAddress(target);
  const account = accountOf(user, target);
  const keychain = rememberPassword ? keychainFor(user, target, context) : undefined;
  const login = new SshLogin({ user, account, keyFile, askSecret, keychain });

  return async (_line, signal) => {
    const client = new (await import('ssh2')).default.Client();
    const sock = await connectSocket(target, clock, signal);
    const timer = new Timer(clock);
    let fail: (error: unknown) => void = () => {};
    const failure = new Promise<never>((_resolve, reject) => {
      fail = reject;
    });
    const wait = (): void => timer.start(HANDSHAKE_MS, () => fail(new Error('no answer')));
    const paused = <T>(work: Promise<T>): Promise<T> => {
      timer.stop();
      return work.finally(() => sock.destroyed || wait());
    };
    const abort = (): void => fail(cancelled());
    const attempt = login.attempt(fail, paused);

    signal.addEventListener('abort', abort);
    client.on('error', fail).on('close', () => fail(new Error('it hung up')));
    client.on('change password', () =>
      fail(fault('login-refused', `The password of ${account} has expired.`, 'Change it over the serial port.')),
    );
    try {
      wait();
      client.connect({
        sock,
        username: user,
        readyTimeout: 0,
        keepaliveInterval: 5000,
        keepaliveCountMax: 3,
        ...(legacyAlgorithms && { algorithms: LEGACY_ALGORITHMS }),
        hostVerifier: (key: Buffer, accept: (valid: boolean) => void): void =>
          void paused(checkHostKey(target, key, login, context)).then(() => sock.destroyed || accept(true), fail),
        authHandler: (offered, partly, next) => void attempt.next(offered, partly).then(next).catch(fail),
      });
      const channel = await Promise.race([openShell(client), failure]);
      if (!(await paused(attempt.accepted()))) channel.unshift(bytesOf(NOT_REMEMBERED));
      if (sock.destroyed) await failure;
      return linkOver(channel, client, sock, peer);
    } catch (error) {
      sock.destroy();
      throw error instanceof Fault ? error : handshakeFault(peer, (error as Error).message, legacyAlgorithms);
    } finally {
      timer.stop();
      signal.removeEventListener('abort', abort);
    }
  };
}

const accountOf = (user: string, address: Address): string => `${user}@${describeAddress(address).toLowerCase()}`;

/** Notes with the host whose password was stored, so that forgetting the host finds it. */
function keychainFor(user: string, address: Address, { home, keychain = systemKeychain }: OpenerContext): Keychain {
  return {
    ...keychain,
    async store(account, password) {
      await new KnownHosts(home).change(
        address,
        (host) => host && { ...host, remembered: [...new Set([...host.remembered, user])] },
      );
      return keychain.store(account, password);
    },
  };
}

/** Forgets a host's key, and its passwords, which belonged to the unit that had that key. False for an unknown host. */
export async function forgetHost(address: Address, home: string, keychain = systemKeychain): Promise<boolean> {
  const hosts = new KnownHosts(home);
  const host = await hosts.get(address);
  if (!host) return false;
  for (const user of host.remembered) await keychain.forget(accountOf(user, address));
  await hosts.change(address, () => undefined);
  return true;
}

async function checkHostKey(
  address: Address,
  key: Buffer,
  login: SshLogin,
  { home, confirm }: OpenerContext,
): Promise<void> {
  const hosts = new KnownHosts(home);
  const peer = describeAddress(address);
  const [known, offered] = [(await hosts.get(address))?.key, fingerprintOf(key)];
  if (known === offered) return;
  if (known) {
    throw fault(
      'host-key',
      `${peer} has a different host key from last time, so Craftport did not log in.`,
      `If it is another unit on the same address, forget the old key (craftport forget ssh://${peer}). Otherwise someone may be listening in. The key was ${known} and is now ${offered}.`,
    );
  }
  login.forgetPassword();
  await confirm(`Trust ${peer}?`, `It is new to this laptop, and its host key will be remembered: ${offered}`);
  await hosts.change(address, () => ({ key: offered, remembered: [] }));
}

function openShell(client: Client): Promise<ClientChannel> {
  return new Promise((resolve, reject) =>
    client.on('ready', () =>
      client.shell({ term: 'vt100', cols: 80, rows: 24 }, (error, channel) =>
        error ? reject(error) : resolve(channel),
      ),
    ),
  );
}

function linkOver(channel: ClientChannel, client: Client, sock: Socket, peer: string): Link {
  const link = streamLink(channel, peer);
  const closed = new Emitter<Problem | undefined>();
  channel.stderr.resume();
  client.on('error', ({ level, message }) =>
    channel.emit('error', { code: level === 'client-timeout' ? 'ETIMEDOUT' : message }),
  );
  link.closed.on((problem) => {
    // A shell that ends while its connection is sound has logged the person out.
    closed.emit(problem && channel.readableEnded && sock.readable ? loggedOut(peer) : problem);
    // After the last bytes, which `close` waits for. A dead peer never acknowledges a polite end.
    setImmediate(() => client.end().destroy());
  });
  return closingAs(link, closed);
}

function loggedOut(peer: string): Problem {
  return { kind: 'logged-out', message: `${peer} ended the session.`, next: 'Connect again to log in.' };
}

function handshakeFault(peer: string, reason: string, legacy = false): Fault {
  if (!/no matching/i.test(reason)) {
    return fault(
      'unreachable',
      `${peer} did not open an SSH session (${reason}).`,
      'Check that it serves SSH on that port.',
    );
  }
  return fault(
    'login-refused',
    `${peer} and Craftport have no SSH algorithm in common.`,
    legacy ? 'Use its serial port.' : 'For an older controller, allow older algorithms in the profile (--legacy-ssh).',
  );
}
