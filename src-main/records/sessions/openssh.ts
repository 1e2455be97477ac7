// The hosts of an OpenSSH configuration.
import type { Profile } from '#shared/profile';
import type { SshConfig } from '../../links/ssh-config';
import { type Hop, hopsTo, routeTo } from '../../links/ssh-route';
import { addressOf, behindProxy, type Found, sessionNamed } from './session';

const CARRIED = ['hostname', 'port', 'user', 'proxyjump', 'proxycommand'];
/** These take effect for as long as the profile names the alias. */
const FOLLOWED = [
  ...['identitiesonly', 'identityagent', 'pubkeyauthentication', 'userknownhostsfile', 'hostkeyalias', 'tag'],
  ...['kexalgorithms', 'hostkeyalgorithms', 'ciphers', 'macs'],
];

/** A host of this laptop's `own` configuration keeps its alias, and so follows later changes there. */
export function readOpenSsh(config: SshConfig, own: boolean): Found {
  const sessions = config.aliases.map((alias) =>
    sessionNamed(alias, (notes) => {
      const target = addressOf('ssh', { host: alias });
      const route = routeTo({ target }, config);
      const unfollowed = hopsTo(route).find((hop) => hop.unfollowed)?.unfollowed;
      if (unfollowed) throw behindProxy(`${unfollowed}, which Craftport never runs`);
      const { values, identityFiles, undecided } = config.settingsFor(alias);
      const left = [...values]
        .filter(([keyword]) => !CARRIED.includes(keyword) && !(own && FOLLOWED.includes(keyword)))
        .map(([, { written }]) => written);
      if (left.length > 0) notes.push(`Left behind: ${left.join(', ')}.`);
      if (undecided.length > 0)
        notes.push(`Under a Match that needs a command, and left behind: ${undecided.join(', ')}.`);
      if (own) return { target };

      const [keyFile, ...otherKeys] = identityFiles;
      const jumpKeys = hopsTo(route).flatMap((hop) =>
        hop === route ? [] : config.settingsFor(hop.alias).identityFiles,
      );
      const unused = new Set([...otherKeys, ...jumpKeys].filter((file) => file !== keyFile));
      if (unused.size > 0) notes.push(`Load into the agent: ${[...unused].join(', ')}.`);
      const { target: address, ssh } = spelledOut(route);
      return { target: address, ssh: { ...ssh, keyFile: keyFile?.match(/[%$]/) ? route.identityFiles[0] : keyFile } };
    }),
  );
  return { sessions, notes: config.unread };
}

/** A route in words that need no configuration. */
export function spelledOut(route: Hop): Pick<Profile, 'target' | 'ssh'> {
  const addresses = hopsTo(route).map((hop) => addressOf('ssh', { ...hop, port: String(hop.port) }));
  const jump = addresses.slice(0, -1).join(',').replaceAll('ssh://', '');
  const legacy = hopsTo(route).some((hop) => hop.legacyAlgorithms);
  return { target: addresses.at(-1) ?? '', ssh: { ...(jump && { jump }), ...(legacy && { legacyAlgorithms: true }) } };
}
