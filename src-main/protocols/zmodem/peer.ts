import { bytesOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import type { Undo } from '#shared/emitter';
import { cancelled, Fault, fault, type Problem } from '#shared/problem';
import type { Link } from '../../links/link';
import { type Frame, FrameReader } from './frame-reader';
import { CANCEL } from './frames';

export interface TransferProgress {
  name: string;
  /** What the receiver is known to have. */
  doneBytes: number;
  /** Null when the sender did not say. */
  totalBytes: number | null;
  resends: number;
}

export interface TransferredFile {
  name: string;
  skipped: boolean;
  bytes: number;
  /** How much the receiver had already. */
  resumedAt: number;
  resends: number;
}

export interface TransferOptions {
  clock: Clock;
  signal?: AbortSignal;
  /** For a path that swallows control characters. */
  escapeControls?: boolean;
  onProgress?(progress: TransferProgress): void;
  /** What the other side printed after the transfer, however that ended. Usually its prompt. */
  onText?(bytes: Uint8Array): void;
}

type Heard = Exclude<Frame, { type: 'cancel' }> | { type: 'silence' };

/** Past this the input overruns, as a UART's would, and the protocol asks for it again. */
const MAX_UNREAD_BYTES = 4 * 1024 * 1024;
const QUIET_MS = 400;
const MAX_SETTLE_MS = 10_000;
export const CLOSED: Problem = { kind: 'disconnected', message: 'The link was closed.', next: 'Connect again.' };

/** The other side ended the transfer, so there is nobody left to cancel. */
export class PeerGone extends Error {}

/** The other end of a transfer, heard one frame at a time. */
export class Peer {
  readonly #reader = new FrameReader();
  readonly #unread: Uint8Array[] = [];
  #unreadBytes = 0;
  #lost: Problem | undefined;
  #wake: (() => void) | undefined;
  readonly #undo: Undo[];

  /** Runs a transfer. When it fails, the other side is told, and the line is left quiet. */
  static async run<T>(link: Link, options: TransferOptions, work: (peer: Peer) => Promise<T>): Promise<T> {
    const peer = new Peer(link, options);
    try {
      return await work(peer);
    } catch (error) {
      if (!(error instanceof PeerGone)) link.write(CANCEL);
      await peer.settle(QUIET_MS);
      throw error instanceof PeerGone ? refusal(error.message, peer.text) : error;
    } finally {
      for (const undo of peer.#undo) undo();
      if (peer.text) options.onText?.(bytesOf(peer.text));
    }
  }

  private constructor(
    private readonly link: Link,
    private readonly options: TransferOptions,
  ) {
    const wake = (): void => this.#wake?.();
    options.signal?.addEventListener('abort', wake);
    this.#undo = [
      () => options.signal?.removeEventListener('abort', wake),
      link.received.on((bytes) => {
        if (this.#unreadBytes < MAX_UNREAD_BYTES) {
          this.#unread.push(bytes);
          this.#unreadBytes += bytes.length;
        }
        wake();
      }),
      link.closed.on((problem) => {
        this.#lost = problem ?? CLOSED;
        wake();
      }),
    ];
  }

  /** What has come since the last frame, less the "OO" that ends a session. */
  get text(): string {
    return this.#reader.stray.replace(/^OO/, '');
  }

  /** Whether anything at all has come since the last frame. */
  get spoke(): boolean {
    return this.#reader.stray !== '';
  }

  say(...frames: Uint8Array[]): void {
    for (const frame of frames) this.link.write(frame);
  }

  hunt(): void {
    this.#reader.hunt();
  }

  /** The next frame. Throws when the transfer is over: cancelled by either side, or the link lost. */
  async next(timeoutMs: number): Promise<Heard> {
    const { clock, signal } = this.options;
    let deadline = clock.now() + timeoutMs;
    for (;;) {
      if (signal?.aborted) throw cancelled();
      const arrived = this.#unread.length > 0;
      const frame = this.#read();
      if (frame?.type === 'cancel' || frame?.type === 'ZCAN') throw new PeerGone('cancelled the transfer');
      if (frame) return frame;
      if (this.#lost) throw new Fault(this.#lost);
      // One subpacket can outlast any timeout on a slow line.
      if (arrived && this.#reader.inPacket) deadline = clock.now() + timeoutMs;
      if (clock.now() >= deadline) return { type: 'silence' };
      await this.#wait(deadline - clock.now());
    }
  }

  /** Throws away what has come so far. */
  forget(): void {
    for (let frame = this.#read(); frame; frame = this.#read()) {
      if (frame.type === 'cancel') throw new PeerGone('gave up waiting');
    }
  }

  /** Reads on until the line has been quiet for `quietMs`, so that no stray data reaches the next owner. */
  async settle(quietMs: number): Promise<void> {
    const { clock } = this.options;
    const deadline = clock.now() + MAX_SETTLE_MS;
    do {
      while (this.#read()) this.#reader.hunt();
      if (this.#lost) return;
      await this.#wait(quietMs);
    } while (this.#unread.length > 0 && clock.now() < deadline);
  }

  #read(): Frame | undefined {
    for (let bytes = this.#unread.shift(); bytes; bytes = this.#unread.shift()) {
      this.#unreadBytes -= bytes.length;
      for (let at = 0; at < bytes.length; at++) {
        const frame = this.#reader.push(bytes[at] as number);
        if (!frame) continue;
        this.#unread.unshift(bytes.subarray(at + 1));
        this.#unreadBytes += bytes.length - at - 1;
        return frame;
      }
    }
    return undefined;
  }

  #wait(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const stop = this.options.clock.after(ms, resolve);
      this.#wake = () => {
        stop();
        resolve();
      };
    });
  }
}

/** The first line of readable words in what a device printed. Its prompt has no line end, and so is passed over. */
export function reasonIn(text: string): string | undefined {
  const lines = text.split(/[\r\n]+/).slice(0, -1);
  return lines.map((line) => line.trim()).find((line) => /^[ -~]{8,200}$/.test(line));
}

export function refusal(what: string, text: string): Fault {
  const reason = reasonIn(text);
  const message = reason ? `The other side ${what}: ${reason}` : `The other side ${what}.`;
  return fault('transfer-refused', message, 'Check that it has room for the file, then try again.');
}

export function tooNoisy(name: string): Fault {
  return fault(
    'line-noise',
    `The line damages too much for ${name} to get through.`,
    'Check the cable, or try a lower baud rate.',
  );
}
