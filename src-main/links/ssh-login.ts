import { readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import type { AnyAuthMethod, ParsedKey, Prompt } from 'ssh2';
import { badInput, type Fault, fault } from '#shared/problem';
import type { Keychain } from './keychain';

const MAX_KEY_BYTES = 64 * 1024;

export interface LoginOptions {
  user: string;
  /** "avitec@192.168.1.253:22". */
  account: string;
  keyFile?: string | undefined;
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
  #key: ParsedKey | undefined;

  constructor(private readonly options: LoginOptions) {}

  /** The host is new, or has been forgotten: the last unit's password is not for this one. */
  forgetPassword(): void {
    this.#password = undefined;
  }

  /** `fail` ends the attempt from inside the server's questions. `paused` runs what waits for the person. */
  attempt(fail: (error: unknown) => void, paused: <T>(work: Promise<T>) => Promise<T>): LoginAttempt {
    const { user: username, account, keyFile, keychain, askSecret } = this.options;
    const tried = new Set<string>();
    const asked = new Set<string>();
    let sent: string | undefined;
    let inDoubt = false;

    const password = async (): Promise<string> => {
      sent = this.#password ?? (await keychain?.read(account)) ?? (await askSecret(`Password for ${account}`));
      inDoubt = true;
      return sent;
    };
    const answer = async (prompts: Prompt[]): Promise<string[]> => {
      const answers = [];
      for (const { prompt } of prompts) {
        if (asked.has(prompt)) throw await this.#refusal(inDoubt);
        asked.add(prompt);
        const isPassword = sent === undefined && /password/i.test(prompt) && !/new|one.time/i.test(prompt);
        const words = prompt.replace(/\p{Cc}/gu, ' ').slice(0, 200);
        answers.push(await (isPassword ? password() : askSecret(`${account} asks: ${words.trim()}`)));
      }
      return answers;
    };

    return {
      next: async (offered, partlyAccepted) => {
        if (!offered) return { type: 'none', username };
        if (partlyAccepted) inDoubt = false;
        // Accounts lock, so a refused password is not offered again by the other method either.
        if (inDoubt) throw await this.#refusal(true);
        const methods = [...(keyFile ? ['publickey'] : []), 'keyboard-interactive', 'password'];
        const type = methods.find((method) => offered.includes(method) && !tried.has(method));
        if (!type) throw await this.#refusal(false);
        tried.add(type);
        if (keyFile && type === 'publickey') return { type, username, key: await paused(this.#loadKey(keyFile)) };
        if (type === 'password') return { type, username, password: await paused(password()) };
        return {
          type: 'keyboard-interactive',
          username,
          prompt: (_name, _instructions, _language, prompts, finish) => void paused(answer(prompts)).then(finish, fail),
        };
      },
      accepted: async () => {
        const fresh = sent !== this.#password;
        this.#password = sent;
        return !keychain || sent === undefined || !fresh || keychain.store(account, sent);
      },
    };
  }

  async #refusal(ofPassword: boolean): Promise<Fault> {
    const { account, keyFile, keychain } = this.options;
    if (!ofPassword) {
      const next = keyFile ? 'Check the user name, and that the device has this key.' : 'It may need a key file.';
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

  async #loadKey(keyFile: string): Promise<ParsedKey> {
    if (this.#key) return this.#key;
    const { parseKey } = (await import('ssh2')).default.utils;
    const path = keyFile.replace(/^~(?=[/\\])/, homedir());
    const found = await stat(path).catch(() => undefined);
    const small = found?.isFile() && found.size <= MAX_KEY_BYTES;
    const text = small ? await readFile(path).catch(() => undefined) : undefined;
    if (!text) throw badInput(`The key file ${keyFile} cannot be read.`, 'Check its name and its permissions.');

    let key = parseKey(text);
    if (key instanceof Error && /passphrase/i.test(key.message)) {
      key = parseKey(text, await this.options.askSecret(`Passphrase for ${keyFile}`));
      if (key instanceof Error)
        throw fault('login-refused', `That is not the passphrase of ${keyFile}.`, 'Connect again.');
    }
    if (key instanceof Error || !key.isPrivateKey()) {
      throw badInput(
        `${keyFile} is not a private key.`,
        'Choose the file without .pub. PuTTYgen exports an OpenSSH key.',
      );
    }
    this.#key = key;
    return key;
  }
}
