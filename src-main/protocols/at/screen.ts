import { bytesOf } from '#shared/bytes';
import { MAX_LINE_LENGTH } from './line-splitter';

/** Holds a line back until it is known whose it is, so that the terminal reads as if the person were alone. */
export class Screen {
  #held = '';
  #shown = '';
  #lineBegun = false;
  #tail: 'show' | 'hold' | 'drop' = 'show';

  constructor(private readonly show: (bytes: Uint8Array) => void) {}

  part(raw: string, visible: boolean): void {
    if (this.#held.length < MAX_LINE_LENGTH) this.#held += raw;
    if (!visible) return;
    this.#release();
    this.#lineBegun = true;
  }

  /** A hidden blank line may yet turn out to lead a report, and is then shown with it. */
  blank(raw: string, visible: boolean): void {
    this.line(raw, visible);
    if (this.#tail === 'show') return;
    this.#held = raw.slice(-2);
    this.#tail = 'hold';
  }

  /** A line whose start has been shown is always finished. */
  line(raw: string, visible: boolean): void {
    this.#tail = visible || this.#lineBegun ? 'show' : 'drop';
    this.#held = this.#tail === 'show' ? this.#held + raw : '';
    this.#lineBegun = false;
    this.#release();
  }

  tail(raw: string): void {
    if (this.#tail === 'show') this.#shown += raw;
    else if (this.#tail === 'hold') this.#held += raw;
  }

  /** For a line that was hidden, and has turned out to be a report. */
  insert(line: string): void {
    this.#shown += `\r\n${line}\r\n`;
  }

  /** Hands over what one chunk has produced, in one piece. */
  flush(): void {
    const shown = this.#shown;
    this.#shown = '';
    if (shown) this.show(bytesOf(shown));
  }

  #release(): void {
    this.#shown += this.#held;
    this.#held = '';
  }
}
