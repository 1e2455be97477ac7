// serialport's native code calls back outside Node's callback scope. From Node 26.4, a promise that is settled there
// waits until something else wakes the event loop (node-serialport issue 3148), so each is settled by `setImmediate`.
import { readSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { SerialPort } from 'serialport';

export type Port = Awaited<ReturnType<(typeof SerialPort)['binding']['open']>>;
type UnixPort = Extract<Port, { poller: unknown }>;

/** Moves bytes through an open port. Both reject once it has gone. */
export interface PortBytes {
  read(buffer: Buffer): Promise<number>;
  write(bytes: Buffer): Promise<void>;
}

export function bytesThrough(port: Port): PortBytes {
  return 'poller' in port ? unixBytes(port) : windowsBytes(port, loadNativeCalls());
}

type Done = (error: Error | null, length?: number) => void;
interface NativeCalls {
  read(handle: number, buffer: Buffer, offset: number, length: number, done: Done): void;
  write(handle: number, bytes: Buffer, done: Done): void;
}

/** What serialport wraps in promises of its own, which would stall. It has no public name for them. */
function loadNativeCalls(): NativeCalls {
  const fromSerialport = createRequire(createRequire(import.meta.url).resolve('serialport'));
  return fromSerialport('@serialport/bindings-cpp/dist/serialport-bindings.js').binding;
}

function windowsBytes(port: Port, native: NativeCalls): PortBytes {
  const call = (start: (handle: number, done: Done) => void): Promise<number> =>
    new Promise((resolve, reject) => {
      if (port.fd === null) return reject(new Error('Port is not open'));
      start(port.fd, (error, length = 0) => setImmediate(() => (error ? reject(error) : resolve(length))));
    });
  return {
    read: (buffer) => call((handle, done) => native.read(handle, buffer, 0, buffer.length, done)),
    write: async (bytes) => void (await call((handle, done) => native.write(handle, bytes, done))),
  };
}

const POLL_FLAGS = { readable: 1, writable: 2 };

/**
 * serialport's own reads and writes queue in Node's four worker threads, behind disk writes and other ports' drains,
 * and its read spins for ever on a port that has hung up. The port never blocks, so it is used directly.
 */
function unixBytes(port: UnixPort): PortBytes {
  let awaited = 0;
  const until = (event: keyof typeof POLL_FLAGS): Promise<void> =>
    new Promise((resolve, reject) => {
      if (!port.isOpen) return reject(new Error('Port is not open'));
      awaited |= POLL_FLAGS[event];
      port.poller.once(event, (error: Error | null) => {
        awaited &= ~POLL_FLAGS[event];
        setImmediate(() => (error ? reject(error) : resolve()));
      });
      // The poller watches only what it was last asked for: a waiting write would stop all reading, and the reverse.
      port.poller.poll(awaited);
    });

  /** How many bytes `move` moved: none when the port is not ready. */
  const attempt = (move: (fd: number) => number): number => {
    if (port.fd === null) throw new Error('Port is not open');
    try {
      return move(port.fd);
    } catch (error) {
      if (['EAGAIN', 'EINTR'].includes((error as NodeJS.ErrnoException).code ?? '')) return 0;
      throw error;
    }
  };

  return {
    async read(buffer) {
      await until('readable');
      return attempt((fd) => readSync(fd, buffer));
    },
    async write(bytes) {
      for (let at = 0; ; await until('writable')) {
        at += attempt((fd) => writeSync(fd, bytes, at));
        if (at === bytes.length) return;
      }
    },
  };
}
