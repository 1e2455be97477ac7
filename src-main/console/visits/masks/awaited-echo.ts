import { type Clock, Timer } from '#shared/clock';
import type { WireChunk } from '#shared/exchange';

/** With the recorder's own delay, this stays within the second that a kill may cost. */
const ECHO_MS = 400;
const MOST_HEARD = 16_384;
/** Fewer keys than this turn up by chance, so their echo must be the very next thing. */
const DISTINCT_LENGTH = 4;

/** Keys that stand masked at `at` in a chunk's bytes. */
export interface Unechoed {
  keys: string;
  at: number;
}

/** Holds masked keys back for a moment, and all that follows them, and unmasks those that the device echoes. */
export class AwaitedEcho {
  readonly #timer: Timer;
  readonly #held: WireChunk[] = [];
  #awaited: (Unechoed & { chunk: WireChunk })[] = [];
  /** Since the last echo. It is masked, so no key is unmasked that is not stored as an echo too. */
  #heard = '';

  constructor(
    private readonly clock: Clock,
    private readonly store: (chunk: WireChunk) => void,
  ) {
    this.#timer = new Timer(clock);
  }

  sent(chunk: WireChunk, unechoed: readonly Unechoed[]): void {
    if (this.#awaited.length === 0) this.#heard = '';
    for (const each of unechoed) this.#awaited.push({ ...each, chunk });
    this.#held.push(chunk);
    this.#release();
  }

  received(chunk: WireChunk, text: string): void {
    if (this.#awaited.length > 0 && this.#heard.length < MOST_HEARD) {
      this.#heard += text.slice(0, MOST_HEARD).replace(/\x1b\[[\d;?]*[A-Za-z]|[\b] [\b]|[\0-\x1f]/g, '');
      this.#unmaskEchoed();
    }
    this.#held.push(chunk);
    this.#release();
  }

  /** Stores what is held, masked as it is. */
  flush(): void {
    this.#awaited = [];
    this.#release();
  }

  #unmaskEchoed(): void {
    let settled = 0;
    for (const [index, { keys, at, chunk }] of this.#awaited.entries()) {
      const found = keys.length < DISTINCT_LENGTH ? (this.#heard.startsWith(keys) ? 0 : -1) : this.#heard.indexOf(keys);
      if (found < 0) continue;
      chunk.bytes.set(Buffer.from(keys, 'latin1'), at);
      this.#heard = this.#heard.slice(found + keys.length);
      settled = index + 1;
    }
    this.#awaited.splice(0, settled);
  }

  #release(): void {
    const now = this.clock.now();
    while (this.#awaited[0] && now - this.#awaited[0].chunk.at >= ECHO_MS) this.#awaited.shift();
    const first = this.#awaited[0]?.chunk;
    for (const chunk of this.#held.splice(0, first ? this.#held.indexOf(first) : this.#held.length)) this.store(chunk);
    if (first) this.#timer.start(first.at + ECHO_MS - now, () => this.#release());
    else this.#timer.stop();
  }
}
