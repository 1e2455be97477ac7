import { type Clock, sleep, Timer } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { Problem } from '#shared/problem';
import { bytesPerSecondOf, DEFAULT_LINE, type LineSettings } from '#shared/profile';
import { type Random, seededRandom } from '#shared/random';
import { Inbox, type LineControl, type Link } from './link';

/** How the cable misbehaves. Change it at any time. */
export interface CableFaults {
  /** Each way. */
  delayMs?: number;
  /** Cuts what is written into pieces of 1 to this many bytes. */
  splitBytes?: number;
  /** Damages, on average, one byte in this many. */
  flipEvery?: number;
  /** Loses everything, and nobody is told. */
  dead?: boolean;
}

export interface CableOptions extends CableFaults {
  /** Paces bytes at this rate, and turns them to garbage while the two ends disagree. Absent: no pacing. */
  baud?: number;
  seed?: number;
}

/** A serial cable in memory. The laptop holds `near`, the device `far`. */
export interface Cable {
  near: Link;
  far: Link;
  faults: CableFaults;
  /** Pulls the adapter: both ends close. */
  unplug(): void;
}

const PIECE_MS = 4;
const UNPLUGGED: Problem = { kind: 'disconnected', message: 'The cable was unplugged.', next: 'Plug it in again.' };

export function createCable(clock: Clock, { baud, seed = 1, ...faults }: CableOptions = {}): Cable {
  const random = seededRandom(seed);
  const near = new End(clock, faults, random, baud);
  const far = new End(clock, faults, random, baud);
  near.peer = far;
  far.peer = near;
  const unplug = (): void => {
    near.end(UNPLUGGED);
    far.end(UNPLUGGED);
  };
  return { near, far, faults, unplug };
}

class End implements Link {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  readonly control: LineControl | undefined;
  peer: End = this;
  #settings: LineSettings | undefined;
  #open = true;
  #freeAt = 0;
  #inFlight: { dueAt: number; bytes: Uint8Array }[] = [];
  readonly #timer: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly faults: CableFaults,
    private readonly random: Random,
    baud: number | undefined,
  ) {
    this.#timer = new Timer(clock);
    if (baud === undefined) return;
    this.#settings = { ...DEFAULT_LINE, baud };
    const settings = this.#settings;
    this.control = {
      settings,
      configure: async (changes) => void Object.assign(settings, changes),
      setSignals: async () => {},
      readSignals: async () => ({ cts: this.#open, dsr: this.#open, dcd: false }),
      sendBreak: async () => this.write(Uint8Array.of(0)),
    };
  }

  write(bytes: Uint8Array): void {
    if (!this.#open || this.faults.dead) return;
    const bytesPerMs = this.#settings ? bytesPerSecondOf(this.#settings) / 1000 : Infinity;
    const { splitBytes, delayMs = 0 } = this.faults;
    for (let at = 0; at < bytes.length; ) {
      const wanted = splitBytes ? 1 + Math.floor(this.random() * splitBytes) : Infinity;
      const piece = bytes.subarray(at, at + Math.min(wanted, Math.ceil(bytesPerMs * PIECE_MS)));
      at += piece.length;
      this.#freeAt = Math.max(this.#freeAt, this.clock.now()) + piece.length / bytesPerMs;
      this.#inFlight.push({ dueAt: this.#freeAt + delayMs, bytes: this.#damage(piece) });
    }
    if (!this.#timer.running) this.#schedule();
  }

  drain(): Promise<void> {
    return sleep(this.clock, Math.max(0, this.#freeAt - this.clock.now()));
  }

  async close(): Promise<void> {
    this.end(undefined);
    this.peer.end(UNPLUGGED);
  }

  end(problem: Problem | undefined): void {
    if (!this.#open) return;
    this.#open = false;
    this.#timer.stop();
    this.#inFlight = [];
    this.closed.emit(problem);
  }

  #damage(piece: Uint8Array): Uint8Array {
    const { flipEvery } = this.faults;
    if (this.#settings?.baud !== this.peer.#settings?.baud) {
      return Uint8Array.from(piece, () => (this.random() < 0.2 ? 0 : 0x80 | (this.random() * 128)));
    }
    if (!flipEvery) return Uint8Array.from(piece);
    return Uint8Array.from(piece, (byte) => (this.random() * flipEvery < 1 ? byte ^ 0x55 : byte));
  }

  #schedule(): void {
    const [next] = this.#inFlight;
    if (next) this.#timer.start(Math.max(0, next.dueAt - this.clock.now()), () => this.#deliver(next.dueAt));
  }

  #deliver(dueAt: number): void {
    const until = Math.max(dueAt, this.clock.now());
    const late = this.#inFlight.findIndex((piece) => piece.dueAt > until);
    const due = this.#inFlight.splice(0, late < 0 ? this.#inFlight.length : late);
    this.#schedule();
    for (const { bytes } of due) if (this.#open) this.peer.received.emit(bytes);
  }
}
