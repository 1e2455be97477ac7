import type { AsyncEntry } from '@napi-rs/keyring';

/** Where a password is remembered. Without a system keychain nothing is: there is no fallback to a file. */
export interface Keychain {
  read(account: string): Promise<string | undefined>;
  /** False when there is no keychain, or it is locked. */
  store(account: string, password: string): Promise<boolean>;
  forget(account: string): Promise<void>;
}

async function withEntry<T>(account: string, use: (entry: AsyncEntry) => Promise<T>): Promise<T | undefined> {
  try {
    const { AsyncEntry } = await import('@napi-rs/keyring');
    return await use(new AsyncEntry('Craftport', account));
  } catch {
    return undefined;
  }
}

export const systemKeychain: Keychain = {
  read: async (account) => (await withEntry(account, (entry) => entry.getPassword())) ?? undefined,
  store: async (account, password) =>
    (await withEntry(account, (entry) => entry.setPassword(password).then(() => true))) ?? false,
  forget: async (account) => void (await withEntry(account, (entry) => entry.deleteCredential())),
};
