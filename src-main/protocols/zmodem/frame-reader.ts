import { textOf } from '#shared/bytes';
import {
  checksumOf,
  FIRST_END_CODE,
  HEADER_TYPES,
  type HeaderType,
  PACKET_ENDS,
  type PacketEnd,
  ZBIN,
  ZBIN32,
  ZDLE,
  ZHEX,
  ZPAD,
} from './frames';

export type Frame =
  | { type: HeaderType; value: number }
  | { type: 'packet'; data: Uint8Array; end: PacketEnd }
  | { type: 'damaged' }
  | { type: 'cancel' };

type State = 'hunt' | 'pad' | 'format' | 'hex' | 'header' | 'data' | 'checksum';

/** The specification allows 1,024 bytes a subpacket; `sz -8` sends this many. */
const MAX_PACKET_BYTES = 8192;
const MAX_STRAY_BYTES = 4096;
const HEADER_BYTES = 5;
const FOLLOWED_BY_DATA: readonly HeaderType[] = ['ZSINIT', 'ZFILE', 'ZDATA', 'ZCOMMAND'];
const RUBOUTS: Record<number, number> = { 108: 0x7f, 109: 0xff };

/** Bytes in, frames out. After anything damaged it looks for the next header. */
export class FrameReader {
  #state: State = 'hunt';
  #wide = false;
  #escaped = false;
  #cans = 0;
  readonly #body = new Uint8Array(MAX_PACKET_BYTES + 5);
  #length = 0;
  /** Where a subpacket's checksum starts: after its data and its end code. */
  #checksumAt = 0;
  #stray = '';

  get inPacket(): boolean {
    return this.#state === 'data' || this.#state === 'checksum';
  }

  /** What has come since the last frame and belongs to none: a message, a prompt. */
  get stray(): string {
    return this.#stray.replace(/^(?:[\r\x8d][\n\x8a]\x11?|\r$)?[\x18\b]*/, '');
  }

  /** Passes over the rest of the frame under way. */
  hunt(): void {
    this.#enter('hunt');
  }

  push(byte: number): Frame | undefined {
    this.#cans = byte === ZDLE ? this.#cans + 1 : 0;
    if (this.#cans === 5) return this.#found({ type: 'cancel' }, 'hunt');
    if (this.#state === 'hunt' || this.#state === 'pad' || this.#state === 'format') return this.#seek(byte);
    // Flow control may be put into the stream anywhere.
    if ((byte & 0x7f) === 0x11 || (byte & 0x7f) === 0x13) return undefined;
    if (this.#state === 'hex') return this.#takeDigit(byte & 0x7f);
    if (byte === ZDLE) {
      this.#escaped = true;
      return undefined;
    }
    if (!this.#escaped) return this.#take(byte);
    this.#escaped = false;
    if (this.#state === 'data' && PACKET_ENDS[byte - FIRST_END_CODE]) {
      this.#body[this.#length++] = byte;
      this.#checksumAt = this.#length;
      this.#state = 'checksum';
      return undefined;
    }
    const plain = (byte & 0x60) === 0x40 ? byte ^ 0x40 : RUBOUTS[byte];
    return plain === undefined ? this.#damaged() : this.#take(plain);
  }

  #seek(byte: number): undefined {
    if (this.#stray.length < MAX_STRAY_BYTES) this.#stray += String.fromCharCode(byte);
    const format = this.#state === 'format' ? byte & 0x7f : 0;
    if (format === ZBIN || format === ZBIN32 || format === ZHEX) {
      this.#wide = format === ZBIN32;
      this.#enter(format === ZHEX ? 'hex' : 'header');
    } else if ((byte & 0x7f) === ZPAD) this.#state = 'pad';
    else this.#state = this.#state === 'pad' && byte === ZDLE ? 'format' : 'hunt';
  }

  #takeDigit(digit: number): Frame | undefined {
    if (!/[0-9a-f]/i.test(String.fromCharCode(digit))) return this.#damaged();
    this.#body[this.#length++] = digit;
    if (this.#length < (HEADER_BYTES + 2) * 2) return undefined;
    const pairs = textOf(this.#body.subarray(0, this.#length)).match(/../g) ?? [];
    this.#body.set(pairs.map((pair) => Number.parseInt(pair, 16)));
    return this.#endHeader();
  }

  #take(byte: number): Frame | undefined {
    if (this.#state === 'data' && this.#length === MAX_PACKET_BYTES) return this.#damaged();
    this.#body[this.#length++] = byte;
    const checksumBytes = this.#wide ? 4 : 2;
    if (this.#state === 'header' && this.#length === HEADER_BYTES + checksumBytes) return this.#endHeader();
    if (this.#state === 'checksum' && this.#length === this.#checksumAt + checksumBytes) return this.#endPacket();
    return undefined;
  }

  #endHeader(): Frame {
    const view = new DataView(this.#body.buffer);
    const type = HEADER_TYPES[view.getUint8(0)];
    if (!type || !this.#intact(HEADER_BYTES)) return this.#damaged();
    // `sz -e` sends its ZSINIT in hex, with a line end before the data. Nothing in that data is needed.
    const data = FOLLOWED_BY_DATA.includes(type) && this.#state !== 'hex';
    return this.#found({ type, value: view.getUint32(1, true) }, data ? 'data' : 'hunt');
  }

  #endPacket(): Frame {
    const size = this.#checksumAt - 1;
    const end = PACKET_ENDS[(this.#body[size] ?? 0) - FIRST_END_CODE];
    if (!end || !this.#intact(this.#checksumAt)) return this.#damaged();
    const more = end === 'ZCRCG' || end === 'ZCRCQ';
    return this.#found({ type: 'packet', data: this.#body.slice(0, size), end }, more ? 'data' : 'hunt');
  }

  #intact(length: number): boolean {
    return checksumOf(this.#body.subarray(0, length), this.#wide).every((byte, at) => byte === this.#body[length + at]);
  }

  #damaged(): Frame {
    return this.#found({ type: 'damaged' }, 'hunt');
  }

  #found(frame: Frame, next: State): Frame {
    this.#stray = '';
    this.#enter(next);
    return frame;
  }

  #enter(state: State): void {
    this.#state = state;
    this.#length = 0;
    this.#escaped = false;
  }
}
