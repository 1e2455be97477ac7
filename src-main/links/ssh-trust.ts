// Whether a host's key is the one that this laptop knows it by.
import { createHmac } from 'node:crypto';
import { describeProblem, fault, problemOf } from '#shared/problem';
import { type Keychain, systemKeychain } from './keychain';
import { fingerprintOf, KnownHosts } from './known-hosts';
import type { OpenerContext } from './opener';
import { matchesList, readSshFile } from './ssh-config';
import { type Hop, hopsTo, loginAt, nameOf } from './ssh-route';
import { describeAddress } from './target';

export const accountOf = (user: string, host: string): string => `${user}@${host.toLowerCase()}`;

/** Throws unless the key is known, or the person accepts it. True for a host that is new to Craftport. */
export async function checkHostKey(hop: Hop, key: Buffer, isJump: boolean, context: OpenerContext): Promise<boolean> {
  const hosts = new KnownHosts(context.home);
  const peer = nameOf(hop);
  const [known, offered] = [(await hosts.get(peer))?.key, fingerprintOf(key)];
  const inOpenSsh = opensshVerdict(hop, key);
  if (inOpenSsh === 'revoked') {
    throw fault('login-refused', `The host key of ${peer} is marked as revoked in known_hosts.`, 'Give it a new key.');
  }
  if (known === offered) return false;
  if (known) {
    const jump = hop.via ? ` --jump ${hopsTo(hop.via).map(loginAt).join(',')}` : '';
    throw fault(
      isJump ? 'jump-host-key' : 'host-key',
      `${peer} has a different host key from last time, so Craftport did not log in.`,
      `If it is another unit on the same address, forget the old key (craftport forget ssh://${describeAddress(hop)}${jump}). Otherwise someone may be listening in. The key was ${known} and is now ${offered}.`,
    );
  }
  if (inOpenSsh !== 'same') {
    const standing = inOpenSsh === 'other' ? 'OpenSSH knows this address by ANOTHER key' : 'It is new to this laptop';
    await context.confirm(`Trust ${peer}?`, `${standing}, and its host key will be remembered: ${offered}`);
  }
  const host = { key: offered, remembered: [] };
  await hosts
    .change(peer, () => host)
    .catch(async (error: unknown) => {
      const consequence = `Its key is known only until Craftport closes. ${describeProblem(problemOf(error))}`;
      await context.confirm(`Go on without remembering ${peer}?`, consequence);
      hosts.holdInMemory(peer, host);
    });
  return true;
}

/** What the person's own known_hosts says, which is only ever read (sshd(8), "SSH_KNOWN_HOSTS file format"). */
function opensshVerdict({ knownHostsFiles, knownAs }: Hop, key: Buffer): 'same' | 'other' | 'revoked' | 'unknown' {
  const namesHost = (names: string): boolean => {
    const [, salt, hash] = /^\|1\|(.+)\|(.+)$/.exec(names) ?? [];
    if (!salt) return matchesList(knownAs, names.toLowerCase().split(','));
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(knownAs).digest('base64') === hash;
  };
  const lines = knownHostsFiles.flatMap((path) => [
    ...readSshFile(path).matchAll(/^[ \t]*(?:(@\S+)[ \t]+)?([^#@\s]\S*)[ \t]+(\S+)[ \t]+(\S+)/gm),
  ]);
  const entries = lines
    .filter(([, , names = '']) => namesHost(names))
    .map(([, marker, , type = '', text]) => ({ marker, type, same: text === key.toString('base64') }));
  if (entries.some(({ marker, same }) => marker === '@revoked' && same)) return 'revoked';
  if (entries.some(({ marker, same }) => !marker && same)) return 'same';
  return entries.some(({ marker, type }) => !marker && key.indexOf(type) === 4) ? 'other' : 'unknown';
}

/** Notes with the host whose password was stored, so that forgetting the host finds it. */
export function keychainFor(user: string, host: string, { home, keychain = systemKeychain }: OpenerContext): Keychain {
  return {
    ...keychain,
    async store(account, password) {
      const noting = new KnownHosts(home).change(
        host,
        (known) => known && { ...known, remembered: [...new Set([...known.remembered, user])] },
      );
      // A password that was not noted could never be forgotten.
      return noting.then(
        () => keychain.store(account, password),
        () => false,
      );
    },
  };
}

/** Forgets a host's key, and its passwords, which belonged to the unit that had that key. False for an unknown host. */
export async function forgetHost(host: string, home: string, keychain = systemKeychain): Promise<boolean> {
  const hosts = new KnownHosts(home);
  const known = await hosts.get(host);
  if (!known) return false;
  for (const user of known.remembered) await keychain.forget(accountOf(user, host));
  await hosts.change(host, () => undefined);
  return true;
}
