// The hosts on the way to an SSH target. The address and the profile come first, then ~/.ssh/config.
import { join } from 'node:path';
import { badInput } from '#shared/problem';
import type { Profile } from '#shared/profile';
import { type HostSettings, inHome, type SshConfig } from './ssh-config';
import { type Address, describeAddress, parseTarget } from './target';

const MAX_JUMPS = 8;
const USUAL_KEYS = ['id_ed25519', 'id_ecdsa', 'id_rsa'];
const OLD_ALGORITHMS = /^(?!-).*(?:(?:group1|group14|exchange)-sha1|ssh-dss|-cbc|hmac-md5|sha1-96)/;

export interface Hop extends Address {
  /** As it was written: an alias of the configuration, or the host's own name. */
  alias: string;
  /** Absent only for a target that neither its address nor the configuration gives one. */
  user: string | undefined;
  /** The jump host before it. Units behind different ones may share an address. */
  via: Hop | undefined;
  /** What of the configuration decides the way to it and cannot be followed: "a ProxyCommand". */
  unfollowed: string | undefined;
  identityFiles: string[];
  /** The agent's other keys are not offered. */
  identitiesOnly: boolean;
  /** Sockets, pipes, or `pageant`. */
  agents: string[];
  knownHostsFiles: string[];
  /** What OpenSSH calls it in those. */
  knownAs: string;
  legacyAlgorithms: boolean;
}

/** The target, which leads back through its jump hosts. */
export function routeTo(profile: Pick<Profile, 'target' | 'user' | 'ssh'>, config: SshConfig): Hop {
  let jumps = 0;

  function hopTo(address: string, given: { user?: string; jump?: string; via?: Hop; isJump?: boolean }): Hop {
    const target = parseTarget(address);
    if (target.kind !== 'ssh') throw badInput(`${address} is not an SSH host.`, 'Write it as ssh://host.');
    const { host: alias } = target;
    const settings = config.settingsFor(alias, target.user ?? given.user);
    const word = (keyword: string): string | undefined => settings.values.get(keyword)?.words[0];
    const port = /:\d+\/?\s*$/.test(address) ? target.port : Number(word('port') ?? target.port);
    if (!Number.isInteger(port) || port < 1 || port > 65535) {
      throw badInput(`The SSH configuration gives ${alias} the port "${word('port')}".`, 'Give it 1 to 65535.');
    }
    const local = given.isJump || config.aliases.includes(alias) ? config.account.name : undefined;
    const place = { alias, host: word('hostname') ?? alias, port };
    const user = target.user ?? given.user ?? word('user') ?? local;
    const way = given.via || given.jump ? { jump: given.jump, unfollowed: undefined } : wayIn(settings);
    const via = given.via ?? jumpHosts(way.jump);
    return { ...place, user, via, unfollowed: way.unfollowed, ...credentials(settings, { ...place, user }, config) };
  }

  function jumpHosts(list = 'none'): Hop | undefined {
    if (list.trim().toLowerCase() === 'none') return undefined;
    return jumpAddresses(list).reduce<Hop | undefined>((via, address) => {
      if (++jumps > MAX_JUMPS) {
        throw badInput(`The way leads through more than ${MAX_JUMPS} jump hosts.`, 'See if one leads to itself.');
      }
      return hopTo(address, { via, isJump: true });
    }, undefined);
  }

  return hopTo(profile.target, { user: profile.user, jump: profile.ssh?.jump?.trim() });
}

/** Each of `user@first:2222,second` as an `ssh://` address. Throws for one that is none, or that holds a password. */
export function jumpAddresses(list: string): string[] {
  const addresses = list.split(',').map((host) => `ssh://${host.trim().replace(/^ssh:\/\//i, '')}`);
  for (const address of addresses) parseTarget(address);
  return addresses;
}

/** From the first jump host to the target. */
export const hopsTo = (hop: Hop): Hop[] => [...(hop.via ? hopsTo(hop.via) : []), hop];

/** "tech@10.0.0.1:22", as an address or a list of jump hosts has it. */
export const loginAt = (hop: Hop): string => `${hop.user ? `${hop.user}@` : ''}${describeAddress(hop)}`;

/** "192.168.1.253:22 via 10.0.0.1:22". */
export const nameOf = (hop: Hop): string => hopsTo(hop).reverse().map(describeAddress).join(' via ');

function wayIn({ values, routeUndecided }: HostSettings): { jump?: string; unfollowed?: string } {
  const command = values.get('proxycommand')?.words.join(' ') ?? 'none';
  if (routeUndecided) return { unfollowed: 'a Match that needs a command to be run' };
  if (command === 'none') return { jump: values.get('proxyjump')?.words[0] };
  // How a jump host was written before there was ProxyJump.
  const [, before, after] =
    /^(?:\S*[/\\])?ssh(?:\.exe)? (?:([^-\s]\S*) -W %h:%p|-W %h:%p ([^-\s]\S*))$/.exec(
      command.replace(/ -q\b/, '').replace('[%h]', '%h'),
    ) ?? [];
  const jump = before ?? after;
  return jump ? { jump } : { unfollowed: 'a ProxyCommand' };
}

function credentials(
  { values, identityFiles }: HostSettings,
  { alias, host, port, user = '' }: Address & { alias: string; user?: string },
  { account: { home, name, env } }: SshConfig,
): Omit<Hop, keyof Address | 'alias' | 'user' | 'via' | 'unfollowed'> {
  const words = (keyword: string): string[] | undefined => values.get(keyword)?.words;
  const tokens: Record<string, string> = { '%': '%', d: home, h: host, n: alias, p: `${port}`, r: user, u: name };
  const expand = (path: string): string =>
    inHome(path, home).replace(/%(.)|\$\{?(\w+)\}?/g, (whole, token, variable) =>
      token ? (tokens[token] ?? whole) : (env[variable] ?? whole),
    );
  const own = (file: string): string => join(home, '.ssh', file);
  const [agent = 'SSH_AUTH_SOCK'] = words('identityagent') ?? [];
  const usualAgents = [
    ...(env.SSH_AUTH_SOCK ? [env.SSH_AUTH_SOCK] : []),
    ...(process.platform === 'win32' ? ['\\\\.\\pipe\\openssh-ssh-agent', 'pageant'] : []),
  ];
  const withoutKeys = words('pubkeyauthentication')?.[0] === 'no';
  return {
    identityFiles: withoutKeys ? [] : identityFiles.length > 0 ? identityFiles.map(expand) : USUAL_KEYS.map(own),
    identitiesOnly: withoutKeys || words('identitiesonly')?.[0] === 'yes',
    agents: agent === 'SSH_AUTH_SOCK' ? usualAgents : agent === 'none' ? [] : [expand(agent)],
    knownHostsFiles: words('userknownhostsfile')?.map(expand) ?? [own('known_hosts')],
    knownAs: (words('hostkeyalias')?.[0] ?? (port === 22 ? host : `[${host}]:${port}`)).toLowerCase(),
    legacyAlgorithms: ['kexalgorithms', 'hostkeyalgorithms', 'ciphers', 'macs'].some((keyword) =>
      OLD_ALGORITHMS.test(words(keyword)?.[0] ?? ''),
    ),
  };
}
