import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { fault } from '#shared/problem';
import { exclusively, mayExist, unreadable, writeSafely } from '../disk';

const hostSchema = z.object({
  key: z.string(),
  /** The users whose passwords are in the keychain, which cannot be listed. */
  remembered: z.array(z.string()),
});
const fileSchema = z.object({ version: z.literal(1), hosts: z.record(z.string(), hostSchema) });
type Host = z.infer<typeof hostSchema>;

/** As OpenSSH prints it, so that the two can be compared by eye. */
export function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** Keys that were accepted while the disk refused them, by file and host. They last until the program ends. */
const unstored = new Map<string, Host>();

/** The SSH host keys that the person has accepted, by address and the jump hosts before it. */
export class KnownHosts {
  readonly #path: string;

  constructor(home: string) {
    this.#path = join(home, 'known-hosts.json');
  }

  async get(name: string): Promise<Host | undefined> {
    return (await this.#read())[name.toLowerCase()] ?? unstored.get(this.#keyOf(name));
  }

  holdInMemory(name: string, host: Host): void {
    unstored.set(this.#keyOf(name), host);
  }

  /** Answering with nothing forgets the host. */
  async change(name: string, alter: (host: Host | undefined) => Host | undefined): Promise<void> {
    const held = unstored.get(this.#keyOf(name));
    if (held && !alter(held)) return void unstored.delete(this.#keyOf(name));
    return exclusively(this.#path, async () => {
      const known = await this.#read();
      const hosts = { ...known, [name.toLowerCase()]: alter(known[name.toLowerCase()] ?? held) };
      await writeSafely(this.#path, `${JSON.stringify({ version: 1, hosts }, null, 2)}\n`);
    });
  }

  #keyOf(name: string): string {
    return `${this.#path} ${name.toLowerCase()}`;
  }

  async #read(): Promise<Record<string, Host>> {
    if (!(await mayExist(this.#path))) return {};
    const text = await readFile(this.#path, 'utf8').catch((error) => Promise.reject(unreadable(this.#path, error)));
    try {
      return fileSchema.parse(JSON.parse(text)).hosts;
    } catch {
      // Taking it for empty would let a changed key pass as a new one.
      throw fault(
        'damaged-file',
        `${this.#path} is damaged, or from a newer Craftport.`,
        'Restore it, or delete it and accept each host key again.',
      );
    }
  }
}
