// RFC 854 and 855: commands are mixed into the data behind the byte 255.
export const IAC = 255;
export const DONT = 254;
export const DO = 253;
export const WONT = 252;
export const WILL = 251;
const SB = 250;
const SE = 240;
const CR = 13;
const LF = 10;
const MAX_SUBNEGOTIATION_BYTES = 256;

export interface TelnetListener {
  /** Whether the peer sends in binary mode (RFC 856), where CR NUL is two bytes of data. */
  readonly binaryIn: boolean;
  data(bytes: Uint8Array): void;
  negotiate(verb: number, option: number): void;
  subnegotiate(option: number, bytes: number[]): void;
}

/** Parts the data from the commands, wherever the chunks were cut. */
export class TelnetDecoder {
  #state: 'data' | 'command' | 'option' | 'sub' | 'sub-command' = 'data';
  #verb = 0;
  #sub: number[] = [];
  #afterCr = false;

  constructor(private readonly listener: TelnetListener) {}

  push(bytes: Uint8Array): void {
    const data = new Uint8Array(bytes.length);
    let length = 0;
    for (const byte of bytes) if (this.#isData(byte)) data[length++] = byte;
    if (length > 0) this.listener.data(data.subarray(0, length));
  }

  #isData(byte: number): boolean {
    const state = this.#state;
    this.#state = 'data';
    if (state === (byte === IAC ? 'command' : 'data')) {
      const padding = byte === 0 && this.#afterCr && !this.listener.binaryIn;
      this.#afterCr = byte === CR;
      return !padding;
    }
    if (state === 'data') this.#state = 'command';
    else if (state === 'option') this.listener.negotiate(this.#verb, byte);
    else if (state === 'command') this.#command(byte);
    else if (state === 'sub' && byte === IAC) this.#state = 'sub-command';
    else if (state === 'sub' || byte === IAC) {
      // One that never ends would swallow the rest of the session.
      if (this.#sub.push(byte) < MAX_SUBNEGOTIATION_BYTES) this.#state = 'sub';
    } else if (byte === SE) this.listener.subnegotiate(this.#sub[0] ?? -1, this.#sub.slice(1));
    return false;
  }

  #command(byte: number): void {
    this.#verb = byte;
    this.#sub = [];
    if (byte >= WILL) this.#state = 'option';
    else if (byte === SB) this.#state = 'sub';
  }
}

export function encodeData(bytes: ArrayLike<number>, binary: boolean): Uint8Array {
  const encoded = new Uint8Array(bytes.length * 2);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    encoded[length++] = byte;
    if (byte === IAC) encoded[length++] = IAC;
    else if (byte === CR && !binary && bytes[at + 1] !== LF) encoded[length++] = 0;
  }
  return encoded.subarray(0, length);
}

export function encodeSubnegotiation(option: number, bytes: number[]): Uint8Array {
  return Uint8Array.of(IAC, SB, option, ...encodeData(bytes, true), IAC, SE);
}
