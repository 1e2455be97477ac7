// The blocks that XMODEM and YMODEM share. The names are those of Forsberg's "XMODEM/YMODEM Protocol Reference".
import crc16 from 'crc/calculators/crc16xmodem';

export const SOH = 0x01;
export const STX = 0x02;
export const EOT = 0x04;
export const ACK = 0x06;
export const NAK = 0x15;
/** Fills the last block. */
export const PADDING = 0x1a;
/** `C`: a receiver's invitation to send with CRCs. NAK invites checksums. */
export const WANT_CRC = 0x43;

export const SHORT_BYTES = 128;
export const LONG_BYTES = 1024;
/** The start, the block's number, and that number inverted. */
export const HEAD_BYTES = 3;

export type Check = 'crc' | 'checksum';
export type BlockProtocol = 'xmodem' | 'xmodem-1k' | 'ymodem';

export function checkOf(data: Uint8Array, check: Check): Uint8Array {
  if (check === 'checksum') return Uint8Array.of(data.reduce((sum, byte) => sum + byte, 0));
  const crc = crc16(data);
  return Uint8Array.of(crc >> 8, crc);
}

/** The shortest block that holds `data`. */
export function blockOf(number: number, data: Uint8Array, check: Check, filler = PADDING): Uint8Array {
  const body = new Uint8Array(data.length > SHORT_BYTES ? LONG_BYTES : SHORT_BYTES).fill(filler);
  body.set(data);
  return Buffer.concat([
    Uint8Array.of(body.length === LONG_BYTES ? STX : SOH, number, ~number),
    body,
    checkOf(body, check),
  ]);
}
