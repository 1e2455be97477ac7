import { decoderFor } from './encodings';
import type { TerminalSettings } from './profile';
import { stampOf } from './terminal';

/** Searching and rewrapping cost more than a line's length, so an endless one is broken about here. */
const LONGEST_LINE = 16_384;
const SLICE = 4096;
/** CAN ends any escape sequence, and does nothing outside one. */
const CAN = '\x18';
/** Stands in for a full reset, which would wipe the scrollback. */
const SOFT_RESET = '\x1b[!p\x1b[2J\x1b[H';

/** Turns a device's bytes into text that is safe to hand to a terminal's parser. */
export class DeviceText {
  #encoding: TerminalSettings['encoding'] = 'utf-8';
  #decode = decoderFor(this.#encoding);
  #heldEscape = '';
  #escapeOnLine = false;
  #unbroken = 0;
  #atLineStart = true;

  take(bytes: Uint8Array, at: number, { encoding, timestamps }: TerminalSettings): string {
    if (encoding !== this.#encoding) {
      this.#encoding = encoding;
      this.#decode = decoderFor(encoding);
    }
    // No device of ours uses the 8-bit controls, and noise is full of them.
    const decoded = this.#decode(bytes).replace(/[\x80-\x9f]/g, '\ufffd');
    const text = this.#breakEndless(this.#endSequences(decoded));
    const stamped = timestamps ? this.#stamp(text, at) : text;
    if (text !== '') this.#atLineStart = text.endsWith('\n') || text.endsWith('\r');
    return stamped;
  }

  /** Noise that happens to open a control string would swallow all that follows. Here none outlasts its line. */
  #endSequences(decoded: string): string {
    const whole = this.#heldEscape + decoded;
    this.#heldEscape = whole.endsWith('\x1b') ? '\x1b' : '';
    const text = this.#heldEscape ? whole.slice(0, -1) : whole;
    if (!this.#escapeOnLine && !text.includes('\x1b')) return text;
    this.#escapeOnLine = !/[\r\n]$/.test(text);
    return text.replaceAll('\x1bc', SOFT_RESET).replace(/[\r\n]+/g, `${CAN}$&`);
  }

  #breakEndless(text: string): string {
    let broken = '';
    for (let at = 0; at < text.length; at += SLICE) {
      const slice = text.slice(at, at + SLICE);
      this.#unbroken = /[\r\n]|\x1b\[[\d;]*H/.test(slice) ? 0 : this.#unbroken + slice.length;
      broken += this.#unbroken < LONGEST_LINE ? slice : `${slice}${CAN}\r\n`;
      if (this.#unbroken >= LONGEST_LINE) this.#unbroken = 0;
    }
    return broken;
  }

  #stamp(text: string, at: number): string {
    const starts = this.#atLineStart ? /(?<=^|[\r\n])(?=[^\r\n\x18])/g : /(?<=[\r\n])(?=[^\r\n\x18])/g;
    return text.replace(starts, `\x1b[2m${stampOf(at)}\x1b[22m `);
  }
}
