import type { Duplex, Readable, Writable } from 'node:stream';
import { Emitter } from '#shared/emitter';
import type { Problem } from '#shared/problem';
import { Inbox, type Link } from './link';

/** A peer that leaves this much unread has stopped listening. */
export const MAX_UNSENT_BYTES = 32 * 1024 * 1024;
/** How long closing waits for the last bytes to leave. */
export const LINGER_MS = 1000;

export function disconnected(message: string, next = 'Check the cable and the device.'): Problem {
  return { kind: 'disconnected', message, next };
}

/** A link over a socket, a pty or a child process. `peer` names the other end in messages. */
export function streamLink(streams: Duplex | { input: Readable; output: Writable }, peer = 'The other end'): Link {
  return 'input' in streams
    ? new StreamLink(streams.input, streams.output, peer)
    : new StreamLink(streams, streams, peer);
}

class StreamLink implements Link {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  #open = true;
  #lastWrite: Promise<void> = Promise.resolve();
  readonly #draining = new Set<() => void>();

  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
    private readonly peer: string,
  ) {
    const hungUp = (): void => this.#break(`${peer} closed the connection.`);
    const failed = (error: NodeJS.ErrnoException): void => {
      if (error.code === 'ETIMEDOUT') this.#break(`${peer} stopped answering.`);
      else this.#break(`${peer} dropped the connection (${error.code ?? error.message}).`);
    };
    input.on('data', (bytes: Uint8Array) => this.#open && this.received.emit(bytes));
    input.on('end', hungUp).on('close', hungUp).on('error', failed);
    // A child process may close its input first and still have last words, so only the reading side ends the link.
    output.on('error', () => {});
  }

  write(bytes: Uint8Array): void {
    if (!this.#open || !this.output.writable) return;
    if (this.output.writableLength > MAX_UNSENT_BYTES) this.#break(`${this.peer} has stopped taking data.`);
    else this.#lastWrite = new Promise((resolve) => this.output.write(Buffer.from(bytes), () => resolve()));
  }

  drain(): Promise<void> {
    if (!this.#open) return Promise.resolve();
    return new Promise((resolve) => {
      this.#draining.add(resolve);
      void this.#lastWrite.then(resolve).then(() => this.#draining.delete(resolve));
    });
  }

  async close(): Promise<void> {
    if (!this.#open) return;
    this.#end(undefined);
    await new Promise<void>((resolve) => {
      setTimeout(resolve, LINGER_MS).unref();
      this.output.end(resolve);
    });
    this.#destroy();
  }

  #break(message: string): void {
    if (!this.#open) return;
    this.#end(disconnected(message));
    this.#destroy();
  }

  #end(problem: Problem | undefined): void {
    this.#open = false;
    for (const resolve of this.#draining) resolve();
    this.closed.emit(problem);
  }

  #destroy(): void {
    this.input.destroy();
    this.output.destroy();
  }
}
