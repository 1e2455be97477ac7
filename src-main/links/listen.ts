// The device's end of a link, for serving a simulator to other programs.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, lstatSync, rmSync, symlinkSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { badInput, fault } from '#shared/problem';
import type { Link } from './link';
import { streamLink } from './stream';

/** A real line drops what nobody reads, and a pty would keep it for the next program. */
const UNREAD_MS = 2000;

export interface Listening {
  /** What to connect to. */
  target: string;
  close(): Promise<void>;
}

/** One caller at a time, as on a cable: a new one takes the place of the last. */
export async function listenOnTcp(port: number, plugIn: (link: Link) => void): Promise<Listening> {
  let caller: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    const last = caller;
    caller = socket;
    if (!last || last.closed) plugIn(streamLink(socket));
    else last.once('close', () => plugIn(streamLink(socket))).destroy();
  }).listen(port, '127.0.0.1');
  await once(server, 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw fault('port-busy', `Port ${port} cannot be used (${code}).`, 'Choose another, or 0 for any.');
  });
  return {
    target: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      caller?.destroy();
      await once(server.close(), 'close');
    },
  };
}

/** Programs open `path` as they would a serial port, one after another. */
export async function listenOnPty(path: string, plugIn: (link: Link) => void): Promise<Listening> {
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isSymbolicLink()) throw badInput(`${path} is there already.`, 'Name a link that is not.');
  // Our own hold on the far end keeps the pty alive between programs.
  const { master, slave, pty } = openPty();
  execFileSync('stty', ['raw', '-echo'], { stdio: [slave, 'ignore', 'ignore'] });
  const link = streamLink({ input: new ReadStream(master), output: ptyWriter(master) });
  plugIn(link);
  try {
    rmSync(path, { force: true });
    symlinkSync(pty, path);
  } catch (error) {
    throw badInput(`The link ${path} cannot be made (${(error as NodeJS.ErrnoException).code}).`, 'Check its folder.');
  }
  return {
    target: path,
    async close() {
      rmSync(path, { force: true });
      await link.close();
      closeSync(slave);
    },
  };
}

/** Writes to `master` never block. */
export function openPty(): { master: number; slave: number; pty: string } {
  try {
    // The package's own open() reads the far end too, and would take the other program's bytes. Its version is pinned.
    const { requireBinary } = createRequire(import.meta.url)('@lydell/node-pty/requireBinary.js');
    return requireBinary('pty.node').open(80, 24);
  } catch {
    throw fault('no-pty', 'A pty cannot be made on this system.', 'Use --tcp, and connect to the address it prints.');
  }
}

/** Node's own stream would block the whole process on a full pty. */
function ptyWriter(master: number): Writable {
  let fullSince: number | undefined;
  const write = (bytes: Buffer, done: (error?: Error) => void): void => {
    try {
      const written = writeSync(master, bytes);
      fullSince = undefined;
      if (written < bytes.length) write(bytes.subarray(written), done);
      else done();
    } catch (error) {
      fullSince ??= Date.now();
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') done(error as Error);
      else if (Date.now() - fullSince > UNREAD_MS) done();
      else setTimeout(write, 1, bytes, done);
    }
  };
  return new Writable({ write: (bytes, _encoding, done) => write(bytes, done) });
}
