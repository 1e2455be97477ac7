// Reads the PDUs of 23.040, as tolerantly as real networks and modems demand.
import { decodeSeptets } from '#shared/sms';
import { isoOf } from '../catalog/time';

/** One stored or received SMS: a whole message, or a part of one. */
export interface Sms {
  from?: string;
  to?: string;
  /** The message centre's, in ISO 8601. */
  time?: string | null;
  /** Null for binary data, and in a delivery report. */
  text: string | null;
  dataHex?: string;
  part?: { ref: number; index: number; total: number };
  /** What a delivery report says. */
  delivery?: string;
}

class Octets {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  take(count: number): Buffer {
    if (this.#at + count > this.bytes.length) throw new RangeError('The PDU is cut short.');
    this.#at += count;
    return this.bytes.subarray(this.#at - count, this.#at);
  }

  next(): number {
    return this.take(1).readUInt8();
  }

  get rest(): Buffer {
    return this.bytes.subarray(this.#at);
  }
}

const swapped = (bytes: Buffer): string => bytes.toString('hex').replace(/(.)(.)/g, '$2$1');

function unpack(bytes: Buffer, count: number): number[] {
  return Array.from({ length: Math.min(count, Math.floor((bytes.length * 8) / 7)) }, (_, at) => {
    const first = (at * 7) >> 3;
    return (((bytes[first] ?? 0) | ((bytes[first + 1] ?? 0) << 8)) >> ((at * 7) % 8)) & 0x7f;
  });
}

/** 9.1.2.5. */
function readAddress(octets: Octets): string {
  const digits = octets.next();
  const kind = octets.next() & 0x70;
  const bytes = octets.take(Math.ceil(digits / 2));
  // Seven letters leave room for an eighth, which then reads as @.
  if (kind === 0x50) return decodeSeptets(unpack(bytes, Math.floor((digits * 4) / 7))).replace(/(?<=^.{7})@$/s, '');
  const number = swapped(bytes)
    .slice(0, digits)
    .replace(/[a-f]/g, (digit) => '*#abc'.charAt(Number.parseInt(digit, 16) - 10));
  return kind === 0x10 && number ? `+${number}` : number;
}

/** 9.2.3.11. The sign of the zone is the top bit of its first digit. */
function readTime(octets: Octets): string | null {
  const digits = swapped(octets.take(7));
  const tens = Number.parseInt(digits.charAt(12), 16);
  const zone = `${tens & 8 ? '-' : '+'}${tens & 7}${digits.charAt(13)}`;
  return isoOf(digits.replace(/^(..)(..)(..)(..)(..)(..)..$/, '$1/$2/$3,$4:$5:$6') + zone);
}

/** 23.038, chapter 4. What is reserved counts as GSM 7-bit. */
export function alphabetOf(coding: number): 'gsm' | 'data' | 'ucs2' {
  const group = coding >> 4;
  if (group === 0xf) return coding & 4 ? 'data' : 'gsm';
  if (group >= 8) return group === 0xe ? 'ucs2' : 'gsm';
  if (coding & 0x20) return 'data';
  return (['gsm', 'data', 'ucs2', 'gsm'] as const)[(coding >> 2) & 3] ?? 'gsm';
}

/** 9.2.3.24.1 and 9.2.3.24.8. */
function partIn(header: Buffer): Pick<Sms, 'part'> {
  let found: Pick<Sms, 'part'> = {};
  for (let at = 0; at + 2 <= header.length; at += 2 + header.readUInt8(at + 1)) {
    const element = header.subarray(at + 2, at + 2 + header.readUInt8(at + 1));
    const refBytes = header[at] === 0 ? 1 : header[at] === 8 ? 2 : 0;
    if (refBytes === 0 || element.length !== refBytes + 2) continue;
    const [total = 0, index = 0] = element.subarray(refBytes);
    if (index >= 1 && index <= total) found = { part: { ref: element.readUIntBE(0, refBytes), index, total } };
  }
  return found;
}

/** Machines often send plain text as 8-bit data. */
export function readData(bytes: Buffer): Pick<Sms, 'text' | 'dataHex'> {
  const text = bytes.toString('latin1');
  return /^[ -~\r\n\t]*$/.test(text) ? { text } : { text: null, dataHex: bytes.toString('hex').toUpperCase() };
}

/** A length that promises more than there is gives what there is. */
function readContent(octets: Octets, first: number, coding: number): Sms {
  const length = octets.next();
  const { rest } = octets;
  const headerBytes = first & 0x40 && rest.length > 0 ? rest.readUInt8() + 1 : 0;
  const part = partIn(rest.subarray(1, headerBytes));
  const alphabet = alphabetOf(coding);
  if (alphabet === 'gsm')
    return { text: decodeSeptets(unpack(rest, length).slice(Math.ceil((headerBytes * 8) / 7))), ...part };
  const body = rest.subarray(headerBytes, length);
  if (alphabet === 'data') return { ...readData(body), ...part };
  return {
    text: Buffer.from(body.subarray(0, body.length & ~1))
      .swap16()
      .toString('utf16le'),
    ...part,
  };
}

/** 9.2.3.15. */
export function deliveryOf(status: number): string {
  return status < 0x20 ? 'Delivered' : status < 0x40 ? 'Still being tried' : 'Not delivered';
}

function readTpdu(octets: Octets): Sms {
  const first = octets.next();
  const kind = first & 3;
  if (kind === 1 || kind === 2) octets.next();
  const address = readAddress(octets);
  if (kind === 2) {
    readTime(octets);
    return { to: address, time: readTime(octets), text: null, delivery: deliveryOf(octets.next()) };
  }
  const coding = octets.take(2).readUInt8(1);
  if (kind !== 1) return { from: address, time: readTime(octets), ...readContent(octets, first, coding) };
  // The validity period, whose size its format gives.
  octets.take([0, 7, 1, 7][(first >> 3) & 3] ?? 0);
  return { to: address, ...readContent(octets, first, coding) };
}

/** `length` is what the modem said of it. Null for what is no PDU. */
export function readPdu(hex: string, length?: number): Sms | null {
  if (!/^[\dA-F]+$/i.test(hex)) return null;
  const bytes = Buffer.from(hex, 'hex');
  const [centreBytes = 0, centreType = 0] = bytes;
  // Some phones leave the message centre out.
  const centreless = centreBytes > 11 || (bytes.length === length && centreBytes > 0 && centreType < 0x80);
  try {
    return readTpdu(new Octets(bytes.subarray(centreless ? 0 : centreBytes + 1)));
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}
