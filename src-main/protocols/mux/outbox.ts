import { joinBytes } from '#shared/bytes';
import { Emitter, whenFound } from '#shared/emitter';
import type { Link } from '../../links/link';
import { wireMs } from '../borrowed-line';
import { encodeFrame } from './frames';

const MAX_WAITING_BYTES = 1024 * 1024;
/** What has gone to the port cannot be stopped or overtaken, so it is given only this much at a time. */
const BATCH_MS = 40;
const MOST_BATCH_BYTES = 1024;

/** Why no channel may send: the modem has said so, or is not known to be multiplexing. */
type Hold = 'flow' | 'doubt';

interface Queue {
  chunks: Uint8Array[];
  bytes: number;
  stopped: boolean;
}

/** What waits to be sent. The channels take turns, a frame each, as far as the modem's flow control lets them. */
export class Outbox {
  frameBytes = 31;
  readonly #queues = new Map<number, Queue>();
  readonly #holds = new Set<Hold>(['doubt']);
  readonly #moved = new Emitter();
  #sending = false;

  constructor(
    private readonly link: Link,
    private readonly sent: () => void,
  ) {}

  /** False where there was no room for it. */
  add(channel: number, bytes: Uint8Array): boolean {
    const queue = this.#queue(channel);
    if (queue.bytes + bytes.length > MAX_WAITING_BYTES) return false;
    if (bytes.length > 0) queue.chunks.push(Uint8Array.from(bytes));
    queue.bytes += bytes.length;
    void this.#send();
    return true;
  }

  hold(why: Hold, on: boolean): void {
    if (on) this.#holds.add(why);
    else this.#holds.delete(why);
    void this.#send();
  }

  stop(channel: number, stopped: boolean): void {
    this.#queue(channel).stopped = stopped;
    void this.#send();
  }

  /** Whether the modem's flow control keeps any channel from sending. */
  get stopped(): boolean {
    return this.#holds.has('flow') || [...this.#queues.values()].some(({ stopped }) => stopped);
  }

  /** What was meant for one multiplexer must not reach the next. */
  clear(): void {
    this.#queues.clear();
    this.#holds.delete('flow');
    this.#moved.emit();
  }

  async drain(channel: number): Promise<void> {
    await whenFound(this.#moved, () => this.#queue(channel).bytes === 0 || undefined);
    await this.link.drain();
  }

  #queue(channel: number): Queue {
    const queue = this.#queues.get(channel) ?? { chunks: [], bytes: 0, stopped: false };
    this.#queues.set(channel, queue);
    return queue;
  }

  async #send(): Promise<void> {
    if (this.#sending) return;
    this.#sending = true;
    for (let batch = this.#batch(); batch.length > 0; batch = this.#batch()) {
      this.link.write(batch);
      this.sent();
      this.#moved.emit();
      await this.link.drain();
    }
    this.#sending = false;
  }

  #batch(): Uint8Array {
    const frames: Uint8Array[] = [];
    let room = this.#holds.size > 0 ? 0 : Math.min(MOST_BATCH_BYTES, BATCH_MS / wireMs(this.link, 1));
    while (room > 0) {
      const ready = [...this.#queues].filter(([, { bytes, stopped }]) => bytes > 0 && !stopped);
      if (ready.length === 0) break;
      for (const [channel, queue] of ready) {
        const frame = encodeFrame(channel, 'UIH', this.#take(queue));
        frames.push(frame);
        room -= frame.length;
      }
    }
    return joinBytes(frames);
  }

  #take(queue: Queue): Uint8Array {
    const pieces: Uint8Array[] = [];
    for (let room = this.frameBytes; room > 0; ) {
      const chunk = queue.chunks.shift();
      if (!chunk) break;
      const piece = chunk.subarray(0, room);
      if (piece.length < chunk.length) queue.chunks.unshift(chunk.subarray(room));
      pieces.push(piece);
      room -= piece.length;
      queue.bytes -= piece.length;
    }
    return joinBytes(pieces);
  }
}
