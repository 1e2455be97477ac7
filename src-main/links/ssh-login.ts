import type { AnyAuthMethod, Prompt } from 'ssh2';
import { type Fault, fault } from '#shared/problem';
import type { Keychain } from './keychain';
import { asAgent, type Identity, type SshKeys } from './ssh-keys';

export interface LoginOptions {
  user: string;
  /** "avitec@192.168.1.253:22". */
  account: string;
  /** Where it is given, no other key is offered. */
  keyFile?: string | undefined;
  keys: SshKeys;
  /** Present when the person asked for the password to be remembered. */
  keychain?: Keychain | undefined;
  askSecret(prompt: string): Promise<string>;
}

/** One try at logging in. */
export interface LoginAttempt {
  /** What to try, of the methods that the server still offers. Throws when nothing is left. */
  next(offered: string[] | null, partlyAccepted: boolean): Promise<AnyAuthMethod>;
  /** False when the password was to be remembered and could not be. */
  accepted(): Promise<boolean>;
}

/** One connection's credentials. They stay in memory for reconnecting, and a refused password is never sent again. */
export class SshLogin {
  #password: string | undefined;
  #offersUsualKeys = true;
  /** Keys that nobody named have been offered in this attempt, and nothing secret has followed. */
  #onlyOffered = false;

  constructor(private readonly options: LoginOptions) {}

  /** The host is new, or has been forgotten: the last unit's password is not for this one. */
  forgetPassword(): void {
    this.#password = undefined;
  }

  /** A host hangs up after a few refused keys, so a full agent must not stand between the person and the password. */
  offerFewerKeys(): boolean {
    const worthTrying = this.#onlyOffered;
    if (worthTrying) this.#offersUsualKeys = false;
    this.#onlyOffered = false;
    return worthTrying;
  }

  /** `fail` ends the attempt from inside the server's questions. `paused` runs what waits for the person. */
  attempt(fail: (error: unknown) => void, paused: <T>(work: Promise<T>) => Promise<T>): LoginAttempt {
    const { user: username, account, keyFile, keys, keychain, askSecret } = this.options;
    const tried = new Set<string>();
    const asked = new Set<string>();
    let sent: string | undefined;
    let inDoubt = false;
    let identities: Identity[] | undefined;
    let signed = false;
    let signedAny = false;
    this.#onlyOffered = false;

    const nextKey = async (): Promise<Identity | undefined> => {
      identities ??= keyFile ? [await keys.named(keyFile)] : this.#offersUsualKeys ? await keys.usual() : [];
      const identity = identities.shift();
      if (!identity) return undefined;
      this.#onlyOffered = !keyFile && !signedAny && sent === undefined;
      const sign: Identity['sign'] = async (data, options) => {
        const signature = await paused(identity.sign(data, options));
        signed = signature !== null;
        signedAny ||= signed;
        this.#onlyOffered &&= !signed;
        return signature;
      };
      return { key: identity.key, sign };
    };
    const password = async (): Promise<string> => {
      this.#onlyOffered = false;
      sent = this.#password ?? (await keychain?.read(account)) ?? (await askSecret(`Password for ${account}`));
      inDoubt = true;
      return sent;
    };
    const answer = async (prompts: Prompt[]): Promise<string[]> => {
      const answers = [];
      for (const { prompt } of prompts) {
        if (asked.has(prompt)) throw await this.#refusal(inDoubt);
        asked.add(prompt);
        this.#onlyOffered = false;
        const isPassword = sent === undefined && /password/i.test(prompt) && !/new|one.time/i.test(prompt);
        const words = prompt.replace(/\p{Cc}/gu, ' ').slice(0, 200);
        answers.push(await (isPassword ? password() : askSecret(`${account} asks: ${words.trim()}`)));
      }
      return answers;
    };

    return {
      next: async (offered, partlyAccepted) => {
        // ssh2 drops the methods that a host lists after an agent's signature, so they are asked for again.
        if (!offered || signed) {
          signed = false;
          return { type: 'none', username };
        }
        if (partlyAccepted) inDoubt = false;
        // Accounts lock, so a refused password is not offered again by the other method either.
        if (inDoubt) throw await this.#refusal(true);
        const identity = offered.includes('publickey') && (await paused(nextKey()));
        if (identity) return { type: 'agent', username, agent: asAgent(identity, fail) };
        const methods = ['keyboard-interactive', 'password'];
        const type = methods.find((method) => offered.includes(method) && !tried.has(method));
        if (!type) throw await this.#refusal(false);
        tried.add(type);
        if (type === 'password') return { type, username, password: await paused(password()) };
        return {
          type: 'keyboard-interactive',
          username,
          prompt: (_name, _instructions, _language, prompts, finish) => void paused(answer(prompts)).then(finish, fail),
        };
      },
      accepted: async () => {
        if (sent !== undefined && !signedAny) this.#offersUsualKeys = false;
        const fresh = sent !== this.#password;
        this.#password = sent;
        return !keychain || sent === undefined || !fresh || keychain.store(account, sent);
      },
    };
  }

  async #refusal(ofPassword: boolean): Promise<Fault> {
    const { account, keyFile, keychain } = this.options;
    if (!ofPassword) {
      const next = keyFile
        ? 'Check the user name, and that the device has this key.'
        : 'It may need a key: name its file, or load it into the agent.';
      return fault('login-refused', `${account} refused the login.`, next);
    }
    this.#password = undefined;
    await keychain?.forget(account);
    return fault(
      'login-refused',
      `${account} refused the password.`,
      'Check the user name and password, and connect again.',
    );
  }
}
