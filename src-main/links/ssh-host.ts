// Logging in to one host of a route, over whatever stream reaches it.
import { getCiphers } from 'node:crypto';
import type { Duplex } from 'node:stream';
import type { Algorithms, Client } from 'ssh2';
import { NEEDS_USER } from '#shared/api/ssh';
import { Timer } from '#shared/clock';
import { badInput, cancelled, Fault, fault } from '#shared/problem';
import type { Profile } from '#shared/profile';
import type { OpenerContext } from './opener';
import { loadSsh2 } from './ssh-crypto';
import { SshKeys } from './ssh-keys';
import { SshLogin } from './ssh-login';
import { type Hop, nameOf } from './ssh-route';
import { accountOf, checkHostKey, keychainFor } from './ssh-trust';

/** An old controller takes many seconds over a key exchange. The person's own time is not counted. */
const HANDSHAKE_MS = 30_000;

const added = <Name extends string>(...append: Name[]) => ({ append, prepend: [], remove: [] });

/** What the SSH servers of 2014 offer. They come after the modern ones, which still win where both ends have them. */
const LEGACY_ALGORITHMS: Algorithms = {
  kex: added('diffie-hellman-group14-sha1', 'diffie-hellman-group-exchange-sha1', 'diffie-hellman-group1-sha1'),
  serverHostKey: added('ssh-dss'),
  // ssh2 refuses a whole list for one cipher that this runtime lacks.
  cipher: added('aes128-cbc', 'aes256-cbc', getCiphers().includes('des-ede3-cbc') ? '3des-cbc' : 'aes192-cbc'),
  hmac: added('hmac-sha1-96', 'hmac-md5'),
};

/** A host that has let us in, and the channel that was opened on it. */
export interface Entered<Channel> {
  client: Client;
  sock: Duplex;
  channel: Channel;
  /** False when the password was to be remembered and could not be. */
  remembered: boolean;
}

export class SshHost {
  readonly name: string;
  readonly #user: string;
  readonly #login: SshLogin;
  readonly #legacy: boolean;

  constructor(
    readonly hop: Hop,
    private readonly options: Profile['ssh'] & { isJump: boolean },
    private readonly context: OpenerContext,
  ) {
    const { user } = hop;
    const { keyFile, rememberPassword, legacyAlgorithms, isJump } = options;
    if (!user) throw badInput(NEEDS_USER, `Write it as ssh://USER@${hop.alias}.`);
    this.name = nameOf(hop);
    this.#user = user;
    this.#legacy = legacyAlgorithms || hop.legacyAlgorithms;
    // A script's password is the device's, and no jump host gets it.
    const askSecret = (prompt: string): Promise<string> => context.askSecret(prompt, isJump ? 'other' : 'user');
    const identityFiles = [...(keyFile ? [keyFile] : []), ...hop.identityFiles];
    this.#login = new SshLogin({
      user,
      account: accountOf(user, this.name),
      keyFile: isJump ? undefined : keyFile,
      keys: new SshKeys({ ...hop, identityFiles }, context.clock, askSecret),
      askSecret,
      keychain: rememberPassword ? keychainFor(user, this.name, context) : undefined,
    });
  }

  /** Whether the host hung up on too many keys, and is worth one more try with fewer. */
  offerFewerKeys(): boolean {
    return this.#login.offerFewerKeys();
  }

  /** Logs in over `sock`, which it ends on failure, and opens a channel. */
  async enter<Channel>(
    sock: Duplex,
    signal: AbortSignal,
    open: (client: Client) => Promise<Channel>,
  ): Promise<Entered<Channel>> {
    const client = new (loadSsh2().Client)();
    const timer = new Timer(this.context.clock);
    let over = false;
    let fail: (error: unknown) => void = () => {};
    const failure = new Promise<never>((_resolve, reject) => {
      fail = reject;
    });
    const wait = (): void => timer.start(HANDSHAKE_MS, () => fail(new Error('no answer')));
    const paused = <T>(work: Promise<T>): Promise<T> => {
      timer.stop();
      return work.finally(() => over || wait());
    };
    const abort = (): void => fail(cancelled());
    const attempt = this.#login.attempt(fail, paused);
    const verifyHost = async (key: Buffer): Promise<void> => {
      if (await checkHostKey(this.hop, key, this.options.isJump, this.context)) this.#login.forgetPassword();
    };

    signal.addEventListener('abort', abort);
    if (signal.aborted) abort();
    // After a key that could not sign, ssh2 goes on to the next.
    client.on('error', (error) => error.level === 'agent' || fail(error));
    client.on('close', () => fail(new Error('it hung up')));
    client.on('change password', () =>
      fail(
        fault(
          'login-refused',
          `The password of ${this.#user}@${this.name} has expired.`,
          'Change it over the serial port.',
        ),
      ),
    );
    try {
      wait();
      const ready = new Promise<void>((resolve) => client.once('ready', resolve));
      client.connect({
        sock,
        username: this.#user,
        readyTimeout: 0,
        keepaliveInterval: 5000,
        keepaliveCountMax: 3,
        ...(this.#legacy && { algorithms: LEGACY_ALGORITHMS }),
        hostVerifier: (key: Buffer, accept: (valid: boolean) => void): void =>
          void paused(verifyHost(key)).then(() => !sock.writable || accept(true), fail),
        authHandler: (offered, partly, next) => void attempt.next(offered, partly).then(next).catch(fail),
      });
      await Promise.race([ready, failure]);
      const remembered = await Promise.race([paused(attempt.accepted()), failure]);
      return { client, sock, remembered, channel: await Promise.race([open(client), failure]) };
    } catch (error) {
      sock.destroy();
      throw error instanceof Fault ? error : this.#handshakeFault(error instanceof Error ? error.message : `${error}`);
    } finally {
      over = true;
      timer.stop();
      signal.removeEventListener('abort', abort);
    }
  }

  #handshakeFault(reason: string): Fault {
    if (!/no matching/i.test(reason)) {
      return fault(
        'unreachable',
        `${this.name} did not open an SSH session (${reason}).`,
        'Check that it serves SSH on that port.',
      );
    }
    return fault(
      'login-refused',
      `${this.name} and Craftport have no SSH algorithm in common.`,
      this.#legacy
        ? 'Use its serial port.'
        : 'For an older controller, allow older algorithms in the profile (--legacy-ssh).',
    );
  }
}
