import type { Duplex } from 'node:stream';
import type { Client, ClientChannel, SFTPWrapper } from 'ssh2';
import { bytesOf } from '#shared/bytes';
import { Emitter } from '#shared/emitter';
import { badInput, fault, type Problem, problemOf } from '#shared/problem';
import type { Profile } from '#shared/profile';
import { KnownHosts } from './known-hosts';
import { closingAs, type Link } from './link';
import type { Opener, OpenerContext } from './opener';
import { inHome, localAccount, SshConfig } from './ssh-config';
import { type Entered, SshHost } from './ssh-host';
import { type Hop, hopsTo, nameOf, routeTo } from './ssh-route';
import { streamLink } from './stream';
import { describeAddress } from './target';
import { connectSocket } from './tcp';

const NOT_REMEMBERED =
  '[Craftport: the system keychain or the data folder is not available, so the password was not remembered.]\r\n';

export function sshOpener(profile: Profile, context: OpenerContext): Opener {
  const { clock, home, account = localAccount() } = context;
  const target = routeTo(profile, SshConfig.of(account));
  const keyFile = profile.ssh?.keyFile && inHome(profile.ssh.keyFile, account.home);
  const hosts = hopsTo(target).map(
    (hop) => new SshHost(hop, { ...profile.ssh, keyFile, isJump: hop !== target }, context),
  );

  async function open(signal: AbortSignal): Promise<Link> {
    const way: Entered<ClientChannel>[] = [];
    // A dead peer never acknowledges a polite end.
    const leave = (): void => {
      for (const { client } of way.toReversed()) client.end().destroy();
    };
    try {
      for (const [at, host] of hosts.entries()) {
        const next = hosts[at + 1]?.hop;
        const sock: Duplex = way.at(-1)?.channel ?? (await connectSocket(host.hop, clock, signal));
        way.push(await host.enter(sock, signal, (client) => (next ? forward(client, host, next) : openShell(client))));
      }
      return linkOver(way, nameOf(target), leave);
    } catch (error) {
      leave();
      if (problemOf(error).kind === 'unreachable' && hosts[way.length]?.offerFewerKeys()) return open(signal);
      throw error;
    }
  }

  return async (_line, signal) => {
    for (const { hop } of hosts) await refuseUnfollowed(hop, home);
    return open(signal);
  };
}

/** Going straight there might reach another unit with the same address, unless its key is known and will tell. */
async function refuseUnfollowed(hop: Hop, home: string): Promise<void> {
  if (!hop.unfollowed || (await new KnownHosts(home).get(nameOf(hop)))) return;
  throw badInput(
    `~/.ssh/config reaches ${hop.alias} by ${hop.unfollowed}, and Craftport runs no command from that file.`,
    'Name a jump host (--jump), or give "none" as the jump host to connect directly.',
  );
}

function forward(client: Client, jump: SshHost, to: Hop): Promise<ClientChannel> {
  const refusal = ({ message }: Error): Error =>
    fault(
      'unreachable',
      `The jump host ${jump.name} did not connect to ${describeAddress(to)} (${message.replace(/^.*failure: /, '')}).`,
      'Check the address as the jump host sees it, and that the jump host allows TCP forwarding.',
    );
  return new Promise((resolve, reject) =>
    client.forwardOut('127.0.0.1', 0, to.host, to.port, (error, channel) =>
      error ? reject(refusal(error)) : resolve(channel),
    ),
  );
}

function openShell(client: Client): Promise<ClientChannel> {
  return new Promise((resolve, reject) =>
    client.shell({ term: 'vt100', cols: 80, rows: 24 }, (error, channel) => (error ? reject(error) : resolve(channel))),
  );
}

function openSftp(client: Client, peer: string): Promise<SFTPWrapper> {
  const refusal = fault('unsupported', `${peer} does not offer SFTP.`, 'Send and receive by ZMODEM in the terminal.');
  return new Promise((resolve, reject) =>
    // A broken channel also fails each of its requests, which is where that is told.
    client.sftp((error, sftp) => (error ? reject(refusal) : resolve(sftp.on('error', () => {})))),
  );
}

function linkOver(way: Entered<ClientChannel>[], peer: string, leave: () => void): Link {
  const { channel, client: last } = way.reduce((_jump, next) => next);
  const closed = new Emitter<Problem | undefined>();
  if (way.some(({ remembered }) => !remembered)) channel.unshift(bytesOf(NOT_REMEMBERED));
  const link = streamLink(channel, peer);
  channel.stderr.resume();
  for (const { client } of way) {
    client.on('error', ({ level, message }) =>
      channel.emit('error', { code: level === 'client-timeout' ? 'ETIMEDOUT' : message }),
    );
  }
  link.closed.on((problem) => {
    // A shell that ends while its connection is sound has logged the person out.
    const sound = way.every(({ sock }) => sock.readable);
    closed.emit(problem && channel.readableEnded && sound ? loggedOut(peer) : problem);
    // After the last bytes, which `close` waits for.
    setImmediate(leave);
  });
  return { ...closingAs(link, closed), openSftp: () => openSftp(last, peer) };
}

function loggedOut(peer: string): Problem {
  return { kind: 'logged-out', message: `${peer} ended the session.`, next: 'Connect again to log in.' };
}
