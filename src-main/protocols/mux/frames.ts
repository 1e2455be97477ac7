// 27.010 in basic mode: flag, address, control, length, information, check byte, flag (5.2).
import { joinBytes } from '#shared/bytes';

const FLAG = 0xf9;
const POLL = 0x10;
const CONTROLS = { SABM: 0x2f, UA: 0x63, DM: 0x0f, DISC: 0x43, UIH: 0xef, UI: 0x03 };
const KINDS = ['SABM', 'UA', 'DM', 'DISC', 'UIH', 'UI'] as const;
/** Above what modems offer. Some send longer frames than was agreed, and those are still theirs. */
const MAX_INFORMATION_BYTES = 2048;
const NOTHING = new Uint8Array();

export interface Frame {
  /** The DLCI. 0 is the control channel. */
  channel: number;
  kind: (typeof KINDS)[number];
  /** C/R: set in our commands and data, and in the modem's responses (5.2.1.2). */
  cr: boolean;
  information: Uint8Array;
}

/** The messages of the control channel, as responses (5.4.6.3). */
export const MESSAGE = { closeDown: 0xc1, test: 0x21, flowOn: 0xa1, flowOff: 0x61, status: 0xe1, unsupported: 0x11 };
const COMMAND = 0x02;

export interface Message {
  type: number;
  command: boolean;
  value: Uint8Array;
}

const CRC_TABLE = Uint8Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xe0 : crc >> 1;
  return crc;
});

function checkByte(covered: Uint8Array): number {
  return 0xff - covered.reduce((crc, byte) => CRC_TABLE[crc ^ byte] ?? 0, 0xff);
}

/** A frame of ours. */
export function encodeFrame(channel: number, kind: Frame['kind'], information: Uint8Array = NOTHING): Uint8Array {
  const { length } = information;
  const header = Uint8Array.of(
    (channel << 2) | (kind === 'UA' || kind === 'DM' ? 1 : 3),
    CONTROLS[kind] | (kind === 'UIH' ? 0 : POLL),
    ...(length < 128 ? [(length << 1) | 1] : [length << 1, length >> 7]),
  );
  return joinBytes([Uint8Array.of(FLAG), header, information, Uint8Array.of(checkByte(header), FLAG)]);
}

export function encodeMessage({ type, command, value }: Message): Uint8Array {
  return encodeFrame(0, 'UIH', Uint8Array.of(command ? type | COMMAND : type, (value.length << 1) | 1, ...value));
}

export const CLOSE_DOWN = encodeMessage({ type: MESSAGE.closeDown, command: true, value: NOTHING });

/** Those of one frame on the control channel, up to the first that is cut short. */
export function messagesIn(information: Uint8Array): Message[] {
  const messages: Message[] = [];
  for (let at = 0; at < information.length; ) {
    // Some modems send the close-down as its type alone.
    const [type = 0, length = 1] = information.subarray(at, at + 2);
    const end = at + 2 + (length >> 1);
    if (!(type & length & 1) || (length > 1 && end > information.length)) break;
    messages.push({ type: type & ~COMMAND, command: Boolean(type & COMMAND), value: information.slice(at + 2, end) });
    at = end;
  }
  return messages;
}

/** Cuts a stream into frames by their length, since any byte of one can look like a flag. */
export class FrameReader {
  #bytes: Uint8Array = NOTHING;

  /** A frame has begun. A damaged length may be promising more than will come. */
  get waiting(): boolean {
    return this.#bytes.length > 1;
  }

  /** Frames, and the runs of bytes that are in none, in their order. */
  push(bytes: Uint8Array): (Frame | Uint8Array)[] {
    this.#bytes = joinBytes([this.#bytes, bytes]);
    return this.#scan(false);
  }

  /** Stops waiting for the rest of a frame, and finds those that it would have swallowed. */
  giveUp(): (Frame | Uint8Array)[] {
    return this.#scan(true);
  }

  #scan(final: boolean): (Frame | Uint8Array)[] {
    const bytes = this.#bytes;
    const found: (Frame | Uint8Array)[] = [];
    let at = 0;
    while (at < bytes.length) {
      const read = bytes[at] === FLAG ? frameAt(bytes, at) : 'damaged';
      if (read === 'unfinished' && (!final || at === bytes.length - 1)) break;
      if (typeof read === 'object') {
        found.push(read.frame);
        // The closing flag may open the next frame too.
        at = read.closingFlagAt;
        continue;
      }
      const next = bytes.indexOf(FLAG, at + 1);
      const stray = bytes.subarray(bytes[at] === FLAG ? at + 1 : at, next < 0 ? bytes.length : next);
      if (stray.length > 0) found.push(stray);
      at = next < 0 ? bytes.length : next;
    }
    this.#bytes = bytes.subarray(at);
    return found;
  }
}

function frameAt(
  bytes: Uint8Array,
  flagAt: number,
): { frame: Frame; closingFlagAt: number } | 'unfinished' | 'damaged' {
  const [address, control, low, high] = bytes.subarray(flagAt + 1, flagAt + 5);
  if (address === FLAG || (address !== undefined && !(address & 1))) return 'damaged';
  if (address === undefined || control === undefined) return 'unfinished';
  const kind = KINDS.find((each) => CONTROLS[each] === (control & ~POLL));
  if (!kind) return 'damaged';
  if (low === undefined || high === undefined) return 'unfinished';
  const [start, length] = low & 1 ? [flagAt + 4, low >> 1] : [flagAt + 5, (low >> 1) | (high << 7)];
  const end = start + length;
  if (length > MAX_INFORMATION_BYTES) return 'damaged';
  if (bytes.length < end + 2) return 'unfinished';
  // The check byte of a UIH frame leaves its information out (5.2.1.6).
  const covered = bytes.subarray(flagAt + 1, kind === 'UIH' ? start : end);
  if (bytes[end] !== checkByte(covered) || bytes[end + 1] !== FLAG) return 'damaged';
  const frame = { channel: address >> 2, kind, cr: Boolean(address & 2), information: bytes.slice(start, end) };
  return { frame, closingFlagAt: end + 1 };
}
