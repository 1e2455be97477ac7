// IrOBEX 1.2: a code, a length, and headers whose top two bits say how long they are (2.1, 3.1, 3.2).
import { fault } from '#shared/problem';

export const FINAL = 0x80;
export const OPERATION = { connect: 0x80, disconnect: 0x81, put: 0x02, get: 0x83, abort: 0xff };
export const HEADER = { name: 0x01, body: 0x48, endOfBody: 0x49, length: 0xc3, connection: 0xcb };
export const CONTINUE = 0x90;
export const LEAST_PACKET_BYTES = 255;
/** Of a packet, and of a header that holds text or bytes. */
export const LEAD_BYTES = 3;

/** Text for ids below 0x40, bytes below 0x80, and numbers above. */
export type Header = [id: number, value: string | Uint8Array | number];

export interface Packet {
  code: number;
  /** Before the headers: only a connect and its response have any. */
  fields?: Uint8Array;
  headers: Header[];
}

export function isSuccess(code: number): boolean {
  return code >> 4 === 0xa;
}

export function malformed(what: string): Error {
  return fault('garbled', `The phone sent ${what}.`, 'Check the cable and the baud rate, then try again.');
}

function withLength(id: number, ...parts: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Uint8Array.of(id, 0, 0), ...parts]);
  bytes.writeUInt16BE(bytes.length, 1);
  return bytes;
}

function encodeHeader([id, value]: Header): Uint8Array {
  if (typeof value === 'string') return withLength(id, Buffer.from(value && `${value}\0`, 'utf16le').swap16());
  if (typeof value !== 'number') return withLength(id, value);
  return id < 0xc0 ? Uint8Array.of(id, value) : Uint8Array.of(id, value >>> 24, value >>> 16, value >>> 8, value);
}

export function encodePacket({ code, fields = new Uint8Array(), headers }: Packet): Uint8Array {
  return withLength(code, fields, ...headers.map(encodeHeader));
}

function decodeValue(id: number, value: Buffer): Header[1] {
  if (id >= 0x80) return value.readUIntBE(0, value.length);
  return id >= 0x40 ? value : new TextDecoder('utf-16be', { ignoreBOM: true }).decode(value).replace(/\0$/, '');
}

/** One whole packet. Throws `garbled`. */
export function decodePacket(packet: Uint8Array, fieldBytes = 0): Packet {
  const bytes = Buffer.from(packet);
  const start = LEAD_BYTES + fieldBytes;
  if (bytes.length < start || bytes.readUInt16BE(1) !== bytes.length) throw malformed('a packet of the wrong length');
  const headers: Header[] = [];
  for (let at = start; at < bytes.length; ) {
    const id = bytes.readUInt8(at);
    const lead = id < 0x80 ? LEAD_BYTES : 1;
    const length = id >= 0xc0 ? 5 : id >= 0x80 ? 2 : at + lead <= bytes.length ? bytes.readUInt16BE(at + 1) : 0;
    if (length < lead || at + length > bytes.length) throw malformed('a header that does not fit its packet');
    headers.push([id, decodeValue(id, bytes.subarray(at + lead, at + length))]);
    at += length;
  }
  return { code: bytes.readUInt8(0), fields: bytes.subarray(LEAD_BYTES, start), headers };
}
