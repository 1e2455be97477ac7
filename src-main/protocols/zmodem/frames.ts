// ZMODEM's frames, and how they are written. The names are those of Forsberg's specification.
import crc16 from 'crc/calculators/crc16xmodem';
import crc32 from 'crc/calculators/crc32';
import { bytesOf, joinBytes } from '#shared/bytes';

/** In the order of their codes. */
export const HEADER_TYPES = [
  'ZRQINIT',
  'ZRINIT',
  'ZSINIT',
  'ZACK',
  'ZFILE',
  'ZSKIP',
  'ZNAK',
  'ZABORT',
  'ZFIN',
  'ZRPOS',
  'ZDATA',
  'ZEOF',
  'ZFERR',
  'ZCRC',
  'ZCHALLENGE',
  'ZCOMPL',
  'ZCAN',
  'ZFREECNT',
  'ZCOMMAND',
] as const;
export type HeaderType = (typeof HEADER_TYPES)[number];

/** How a data subpacket ends: E ends the frame, G goes on, Q goes on and wants a ZACK, W ends and wants one. */
export const PACKET_ENDS = ['ZCRCE', 'ZCRCG', 'ZCRCQ', 'ZCRCW'] as const;
export type PacketEnd = (typeof PACKET_ENDS)[number];
export const FIRST_END_CODE = 0x68;

export const ZPAD = 0x2a;
/** Also CAN: five in a row cancel the transfer. */
export const ZDLE = 0x18;
export const ZBIN = 0x41;
export const ZHEX = 0x42;
export const ZBIN32 = 0x43;

/** A header's four bytes are one little-endian number, so the first flag byte, ZF0, is the highest. */
export const CANFDX = 0x01 << 24;
export const CANOVIO = 0x02 << 24;
export const CANFC32 = 0x20 << 24;
export const ESCCTL = 0x40 << 24;
export const ZCBIN = 1 << 24;
export const ZCRESUM = 3 << 24;
export const ZMCLOB = 4 << 16;

/** Positions are 32 bits, and lrzsz reads them as signed. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;

/** The backspaces erase the CANs, should they land at a prompt. */
export const CANCEL = bytesOf('\x18'.repeat(10) + '\b'.repeat(10));

export function checksumOf(bytes: Uint8Array, wide: boolean): Uint8Array {
  if (wide) return littleEndian(crc32(bytes));
  const crc = crc16(bytes);
  return Uint8Array.of(crc >> 8, crc);
}

const CRC_STRETCH_BYTES = 64 * 1024;

/** The CRC-32 of a file's first `length` bytes, as ZCRC exchanges it. */
export function fileCrc(read: (offset: number, length: number) => Uint8Array, length: number): number {
  let crc: number | undefined;
  for (let at = 0; at < length; at += CRC_STRETCH_BYTES) {
    crc = crc32(read(at, Math.min(CRC_STRETCH_BYTES, length - at)), crc);
  }
  return (crc ?? 0) >>> 0;
}

function littleEndian(value: number): Uint8Array {
  return Uint8Array.of(value, value >> 8, value >> 16, value >> 24);
}

function headerBody(type: HeaderType, value: number): Uint8Array {
  return Uint8Array.of(HEADER_TYPES.indexOf(type), ...littleEndian(value));
}

export function hexHeader(type: HeaderType, value = 0): Uint8Array {
  const body = headerBody(type, value);
  const digits = [...body, ...checksumOf(body, false)].map((byte) => byte.toString(16).padStart(2, '0')).join('');
  // The XON frees a sender that noise has stopped. ZACK and ZFIN go without, by the specification.
  return bytesOf(`**\x18B${digits}\r\x8a${type === 'ZACK' || type === 'ZFIN' ? '' : '\x11'}`);
}

/** Writes binary frames in the way that the receiver asked for. */
export class FrameWriter {
  constructor(
    private readonly wide: boolean,
    private readonly escapeControls: boolean,
  ) {}

  header(type: HeaderType, value = 0): Uint8Array {
    const body = headerBody(type, value);
    const lead = Uint8Array.of(ZPAD, ZDLE, this.wide ? ZBIN32 : ZBIN);
    return joinBytes([lead, this.#escape(body), this.#escape(checksumOf(body, this.wide))]);
  }

  packet(data: Uint8Array, end: PacketEnd): Uint8Array {
    const code = FIRST_END_CODE + PACKET_ENDS.indexOf(end);
    const checksum = checksumOf(joinBytes([data, Uint8Array.of(code)]), this.wide);
    return joinBytes([this.#escape(data), Uint8Array.of(ZDLE, code), this.#escape(checksum)]);
  }

  #escape(bytes: Uint8Array): Uint8Array {
    const escaped = new Uint8Array(bytes.length * 2);
    let length = 0;
    let previous = 0;
    for (const byte of bytes) {
      const low = byte & 0x7f;
      // DLE, XON, XOFF and "@" CR mean something to the equipment in between.
      const special = byte === ZDLE || low === 0x10 || low === 0x11 || low === 0x13 || (low === 13 && previous === 64);
      if (special || (this.escapeControls && low < 0x20)) {
        escaped[length++] = ZDLE;
        escaped[length++] = byte ^ 0x40;
      } else {
        escaped[length++] = byte;
      }
      previous = low;
    }
    return escaped.subarray(0, length);
  }
}
