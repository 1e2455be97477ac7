// Real programs at the other end of a link, each started on loopback for one test and stopped after it.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import type { Link } from '#main/links/link';
import { streamLink } from '#main/links/stream';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf, textOf } from '#shared/bytes';
import { findProgram } from '../../build/programs.mjs';

export function soon<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 30_000, interval: 10 });
}

export function start(program: string, args: string[], cwd?: string): ChildProcess {
  const child = spawn(program, args, { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** As a device does, it runs `command` once a line has been typed at it. */
export function startWhenTyped(command: string, cwd: string): ChildProcess {
  return start('bash', ['-c', `read -r -d $'\\r'; exec ${command}`], cwd);
}

export async function stop(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  child.kill(signal);
  await once(child, 'exit');
}

export function linkTo({ stdin, stdout }: ChildProcess): Link {
  if (!stdin || !stdout) throw new Error('The program has no pipes');
  return streamLink({ input: stdout, output: stdin });
}

/** All that a link has received so far. */
export function listen(link: Link): () => string {
  let text = '';
  link.received.on((bytes) => {
    text += textOf(bytes);
  });
  return () => text;
}

export interface Adapter {
  path: string;
  /** The device's end of the cable. */
  far: Link;
  process: ChildProcess;
  pull(): Promise<void>;
}

/** A pty from socat, in the place of a USB adapter. */
export async function plugAdapter(path = join(scratchFolder(), 'ttyUSB0')): Promise<Adapter> {
  const socat = start('socat', [`PTY,link=${path},rawer`, 'STDIO']);
  await soon(() => {
    if (!existsSync(path)) throw new Error('socat has not made its pty');
  });
  return { path, far: linkTo(socat), process: socat, pull: () => stop(socat) };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function untilListening(port: number): Promise<void> {
  await soon(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  });
}

const ACCEPTERS = { tcp: 'tcp', telnet: 'telnet,tcp', rfc2217: 'telnet(rfc2217),tcp' };

/** ser2net, serving the port at `path`. */
export async function startSer2net(
  kind: keyof typeof ACCEPTERS,
  path: string,
  wantedPort?: number,
): Promise<{ target: string; port: number; process: ChildProcess }> {
  const [port, marker] = [wantedPort ?? (await freePort()), await freePort()];
  const config = join(scratchFolder(), 'ser2net.yaml');
  const connection = (name: string, accepter: string, connector: string): string =>
    `connection: &${name}\n  accepter: ${accepter}\n  connector: ${connector}\n  options:\n    chardelay: false\n`;
  // The second connection only shows that the server is up, without using the port's one place.
  writeFileSync(
    config,
    connection('device', `${ACCEPTERS[kind]},127.0.0.1,${port}`, `serialdev(nouucplock),${path},115200n81,local`) +
      connection('marker', `tcp,127.0.0.1,${marker}`, 'echo'),
  );
  const ser2net = start(findProgram('ser2net') ?? 'ser2net', ['-n', '-c', config]);
  await untilListening(marker);
  return { target: `${kind}://127.0.0.1:${port}`, port, process: ser2net };
}

export function makeKey(type: string, passphrase = ''): string {
  const path = join(scratchFolder(), type);
  execFileSync('ssh-keygen', ['-q', '-t', type, '-N', passphrase, '-f', path]);
  return path;
}

/** OpenSSH, which lets the holder of `userKey` in and gives them `command`. */
export async function startSshd(options: {
  port: number;
  hostKey: string;
  userKey: string;
  command: string;
  settings?: string[];
}): Promise<ChildProcess> {
  // Run by root it wants the empty folder that its service would have made.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  // The first value of a keyword wins.
  const settings = [
    ...(options.settings ?? []),
    `ListenAddress 127.0.0.1:${options.port}`,
    `HostKey ${options.hostKey}`,
    `AuthorizedKeysFile ${options.userKey}.pub`,
    `ForceCommand ${options.command}`,
    'AuthenticationMethods publickey',
    'DisableForwarding yes',
    'StrictModes no',
    'PidFile none',
  ];
  const sshd = start(findProgram('sshd') ?? 'sshd', [
    '-D',
    '-f',
    '/dev/null',
    ...settings.flatMap((line) => ['-o', line]),
  ]);
  await untilListening(options.port);
  return sshd;
}

/** Answers with the port at the cable's other end. */
export async function onCable(device: Link): Promise<string> {
  const { path, far } = await plugAdapter();
  far.received.on((bytes) => device.write(bytes));
  device.received.on((bytes) => far.write(bytes));
  return path;
}

/** Stopped at its prompt. */
export async function startUBoot(): Promise<{ board: Link; screen: () => string }> {
  const machine = '-accel tcg -M virt -display none -monitor none -nic none -serial stdio -bios'.split(' ');
  const board = linkTo(start('qemu-system-arm', [...machine, findProgram('u-boot') ?? '']));
  const screen = listen(board);
  await soon(() => expect(screen()).toContain('Hit any key'));
  board.write(bytesOf(' '));
  await soon(() => expect(screen()).toMatch(/=> $/));
  return { board, screen };
}
