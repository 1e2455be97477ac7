import { sleep } from '#shared/clock';
import { Emitter, whenFound } from '#shared/emitter';
import { GUARD_MS, type ModemLine } from './modem-line';

/** Bytes that the port has taken cannot be called back when the carrier goes, so it gets few at a time. */
const PIECE_BYTES = 256;

/** What waits to go to the far end. */
export class Outbox {
  #waiting = '';
  #held = false;
  #sending = false;
  /** How many were last sent in a row, on their own. */
  #pluses = 0;
  readonly #emptied = new Emitter();

  constructor(
    private readonly modem: ModemLine,
    /** The call's rate, where nothing else keeps a faster cable from overrunning the modem. */
    private readonly bytesPerMs = Infinity,
  ) {}

  get length(): number {
    return this.#waiting.length;
  }

  add(text: string): void {
    this.#waiting += text;
    void this.#send();
  }

  hold(): void {
    this.#held = true;
  }

  release(): void {
    this.#held = false;
    void this.#send();
  }

  discard(): void {
    this.#held = true;
    this.#waiting = '';
    this.#emptied.emit();
  }

  async drain(): Promise<void> {
    await whenFound(this.#emptied, () => (this.#waiting === '' && !this.#sending) || undefined);
  }

  async #send(): Promise<void> {
    if (this.#sending) return;
    const { clock } = this.modem;
    this.#sending = true;
    while (this.#waiting !== '' && !this.#held) {
      const startedAt = clock.now();
      const piece = this.#nextPiece();
      if (piece) await this.modem.write(piece);
      const pauseMs = piece ? startedAt + piece.length / this.bytesPerMs - clock.now() : GUARD_MS;
      if (pauseMs > 0) await sleep(clock, pauseMs);
    }
    this.#sending = false;
    this.#emptied.emit();
  }

  /** Empty before a third plus, for a pause: three in a row would turn all that follows into commands to the modem. */
  #nextPiece(): string {
    const onlyPluses = /^\++$/.test(this.#waiting.slice(0, PIECE_BYTES));
    const piece = this.#waiting.slice(0, onlyPluses && this.#waiting.length <= 3 ? 2 - this.#pluses : PIECE_BYTES);
    this.#waiting = this.#waiting.slice(piece.length);
    this.#pluses = piece === '+' || piece === '++' ? this.#pluses + piece.length : 0;
    return piece;
  }
}
