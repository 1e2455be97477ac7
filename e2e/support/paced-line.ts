import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { type CableOptions, createCable } from '#main/links/cable';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { textOf } from '#shared/bytes';
import { linkTo, soon, start } from '../peers/programs';

/** How far ahead of the line the port's buffer is read. */
const LEAD_MS = 20;

export interface PacedLine {
  /** To be opened as a serial port. */
  path: string;
  /** The exit code of the program at the far end. */
  ended: Promise<number | null>;
  /** From the first byte that was sent to the program until its output holds `text`. */
  msUntil(text: string): Promise<number>;
  /** When that first byte was sent, by `performance.now`. */
  began: Promise<number>;
}

/** A pty whose bytes cross to a program at a baud rate. Like a real port, it holds a few kB and then blocks. */
export async function pacedLine(
  launch: () => ChildProcess,
  options: CableOptions & { baud: number },
): Promise<PacedLine> {
  const folder = scratchFolder();
  const [path, socketPath] = [join(folder, 'tty0'), join(folder, 'line')];
  start('socat', ['-b', '1024', `PTY,link=${path},rawer`, `UNIX-LISTEN:${socketPath},sndbuf=1024`]);
  await soon(() => {
    if (!existsSync(path) || !existsSync(socketPath)) throw new Error('socat is not listening');
  });

  const { near, far } = createCable(systemClock, options);
  let firstAt: number | undefined;
  let freeAt = 0;
  const take = (length: number, buffer: Uint8Array): boolean => {
    const now = performance.now();
    firstAt ??= now;
    freeAt = Math.max(freeAt, now) + (length * 10_000) / options.baud;
    near.write(buffer.slice(0, length));
    if (freeAt - now <= LEAD_MS) return true;
    setTimeout(() => socket.resume(), freeAt - now - LEAD_MS);
    return false;
  };
  const socket = connect({ path: socketPath, onread: { buffer: new Uint8Array(128), callback: take } });
  socket.on('error', () => {});
  near.received.on((bytes) => socket.write(bytes));
  onTestFinished(() => {
    socket.destroy();
    return near.close();
  });

  const child = launch();
  const program = linkTo(child);
  child.stderr?.resume();
  far.received.on((bytes) => program.write(bytes));
  program.received.on((bytes) => far.write(bytes));
  const msUntil = (text: string): Promise<number> =>
    new Promise((resolve) => {
      program.received.on((bytes) => textOf(bytes).includes(text) && resolve(performance.now() - (firstAt ?? 0)));
    });
  const began = new Promise<number>((resolve) => far.received.on(() => resolve(firstAt ?? 0)));
  return { path, ended: once(child, 'exit').then(([code]) => code), msUntil, began };
}
