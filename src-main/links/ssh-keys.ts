// The keys that a login can offer: the profile's own, the agent's, and those of ~/.ssh.
import { readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { BaseAgent, ParsedKey, SignCallback, SigningRequestOptions } from 'ssh2';
import type { Clock } from '#shared/clock';
import { badInput, Fault, fault } from '#shared/problem';
import { loadSsh2 } from './ssh-crypto';
import type { Hop } from './ssh-route';

const MAX_KEY_BYTES = 64 * 1024;
const AGENT_MS = 3000;

/** A public key, and the way to prove it. Nobody is asked for a passphrase until a host has agreed to the key. */
export interface Identity {
  key: ParsedKey;
  /** Null where the agent declines, or the passphrase is wrong. */
  sign(data: Buffer, options: SigningRequestOptions): Promise<Buffer | null>;
}

/** One host's keys. Those that have been unlocked stay in memory, for reconnecting. */
export class SshKeys {
  readonly #unlocked = new Map<string, ParsedKey>();

  constructor(
    private readonly hop: Hop,
    private readonly clock: Clock,
    private readonly askSecret: (prompt: string) => Promise<string>,
  ) {}

  /** The key that the person named, which must be usable. The agent spares them its passphrase. */
  async named(path: string): Promise<Identity> {
    const key = await publicKeyOf(path);
    const held = key && !key.isPrivateKey() && (await this.#inAgents()).find((one) => sameKey(one.key, key));
    if (held) return held;
    const own = await this.#unlock(path);
    return { key: own, sign: async (data, { hash }) => signed(own, data, hash) };
  }

  /** The configured keys that the agent holds, then its others, then the remaining files, as OpenSSH orders them. */
  async usual(): Promise<Identity[]> {
    const { identityFiles, identitiesOnly } = this.hop;
    const held = await this.#inAgents();
    const files = (await Promise.all(identityFiles.map((path) => this.#inFile(path)))).flat();
    const among = (others: Identity[]) => (one: Identity) => others.some(({ key }) => sameKey(key, one.key));
    const all = [...held.filter(among(files)), ...(identitiesOnly ? [] : held), ...files];
    return all.filter((one, at) => !among(all.slice(0, at))(one));
  }

  async #inFile(path: string): Promise<Identity[]> {
    const key = await publicKeyOf(path);
    const sign: Identity['sign'] = (data, { hash }) =>
      this.#unlock(path).then(
        (own) => signed(own, data, hash),
        (error) => (error instanceof Fault && error.problem.kind !== 'cancelled' ? null : Promise.reject(error)),
      );
    return key ? [{ key, sign }] : [];
  }

  async #inAgents(): Promise<Identity[]> {
    return (await Promise.all(this.hop.agents.map((path) => inAgent(path, this.clock)))).flat();
  }

  async #unlock(path: string): Promise<ParsedKey> {
    const { parseKey } = loadSsh2().utils;
    const known = this.#unlocked.get(path);
    if (known) return known;
    const text = await readKeyFile(path);
    if (!text) throw badInput(`The key file ${path} cannot be read.`, 'Check its name and its permissions.');

    let key = parseKey(text);
    if (key instanceof Error && /passphrase/i.test(key.message)) {
      key = parseKey(text, await this.askSecret(`Passphrase for ${path}`));
      if (key instanceof Error)
        throw fault('login-refused', `That is not the passphrase of ${path}.`, 'Connect again.');
    }
    if (key instanceof Error || !key.isPrivateKey()) {
      throw badInput(`${path} is not a private key.`, 'Choose the file without .pub. PuTTYgen exports an OpenSSH key.');
    }
    this.#unlocked.set(path, key);
    return key;
  }
}

/** ssh2 signs late only through an agent, so each identity poses as one. */
export function asAgent({ key, sign }: Identity, fail: (error: unknown) => void): BaseAgent {
  class OneKey extends loadSsh2().BaseAgent<ParsedKey> {
    getIdentities(answer: (error: null, keys: ParsedKey[]) => void): void {
      answer(null, [key]);
    }

    sign(_key: ParsedKey, data: Buffer, options: SigningRequestOptions | SignCallback, answer?: SignCallback): void {
      sign(data, typeof options === 'function' ? {} : options)
        .then((signature) => (signature ? answer?.(null, signature) : answer?.(new Error('Not signed'))))
        .catch(fail);
    }
  }
  return new OneKey();
}

/** None where the agent is gone or silent. */
async function inAgent(path: string, clock: Clock): Promise<Identity[]> {
  const { createAgent, utils } = loadSsh2();
  const agent = createAgent(path);
  let stopTimer = (): void => {};
  const listed = await Promise.race([
    promisify(agent.getIdentities.bind(agent))().catch(() => undefined),
    new Promise<undefined>((resolve) => {
      stopTimer = clock.after(AGENT_MS, () => resolve(undefined));
    }),
  ]);
  stopTimer();
  return (listed ?? []).flatMap((entry) => {
    const key = typeof entry === 'object' && 'pubKey' in entry ? undefined : utils.parseKey(entry);
    if (!key || key instanceof Error || key.type.includes('-cert-')) return [];
    const sign: Identity['sign'] = (data, options) =>
      new Promise((resolve) => agent.sign(key, data, options, (_error, signature) => resolve(signature ?? null)));
    return [{ key, sign }];
  });
}

/** Without the passphrase: the key itself, its `.pub`, or the part of an OpenSSH key that is never encrypted. */
async function publicKeyOf(path: string): Promise<ParsedKey | undefined> {
  const text = await readKeyFile(path);
  const sources = [text, text && embeddedPublicKey(text), await readKeyFile(`${path}.pub`)];
  for (const source of sources) {
    const key = source && loadSsh2().utils.parseKey(source);
    if (key && !(key instanceof Error)) return key;
  }
  return undefined;
}

/** After the magic come the cipher, the KDF, its options, a count and the key (OpenSSH's PROTOCOL.key). */
function embeddedPublicKey(text: Buffer): Buffer | undefined {
  const magic = 'openssh-key-v1\0';
  const bytes = Buffer.from(text.toString().replace(/-----.*?-----/g, ''), 'base64');
  if (bytes.toString('latin1', 0, magic.length) !== magic) return undefined;
  const after = (at: number): number => (at + 4 > bytes.length ? at : at + 4 + bytes.readUInt32BE(at));
  const start = after(after(after(magic.length))) + 4;
  return bytes.subarray(start + 4, after(start));
}

async function readKeyFile(path: string): Promise<Buffer | undefined> {
  const found = await stat(path).catch(() => undefined);
  return found?.isFile() && found.size <= MAX_KEY_BYTES ? readFile(path).catch(() => undefined) : undefined;
}

function signed(key: ParsedKey, data: Buffer, hash: string | undefined): Buffer {
  const signature: Buffer | Error = key.sign(data, hash);
  if (signature instanceof Error) throw badInput(`This ${key.type} key cannot sign here.`, 'Load it into the agent.');
  return signature;
}

const sameKey = (one: ParsedKey, other: ParsedKey): boolean => one.getPublicSSH().equals(other.getPublicSSH());
