import iconv from 'iconv-lite';
import { hexOf, isHex, septetsOf, textOfSeptets } from './character-set';

/** One SMS-DELIVER or SMS-SUBMIT of 23.040. */
export interface Sms {
  direction: 'deliver' | 'submit';
  /** The sender or the recipient: a number, or a name of up to 11 letters. */
  address: string;
  serviceCentre: string;
  coding: number;
  /** Without its length octet. Empty for none. */
  header: number[];
  /** Septets or octets, as `coding` says. */
  body: number[];
  /** `yy/MM/dd,hh:mm:ss+zz`. Only a delivered message has one. */
  time: string;
  wantsReport?: boolean;
}

const UCS2 = 8;
const HAS_HEADER = 0x40;
const WANTS_REPORT = 0x20;
const ALPHANUMERIC = 0xd0;

/** 23.038 4. */
export function alphabetOf(coding: number): 'gsm' | 'data' | 'ucs2' {
  if (coding >= 0xf0) return coding & 4 ? 'data' : 'gsm';
  return coding & 8 ? 'ucs2' : coding & 4 ? 'data' : 'gsm';
}

export function textOfSms({ coding, body }: Sms): string {
  return alphabetOf(coding) === 'ucs2' ? iconv.decode(Buffer.from(body), 'utf16be') : textOfSeptets(body);
}

export function addressType(number: string): number {
  return /[a-z]/i.test(number) ? ALPHANUMERIC : number.startsWith('+') ? 145 : 129;
}

/** The coding, header and body of each part that a text needs. */
export function splitText(text: string, reference: number): Pick<Sms, 'coding' | 'header' | 'body'>[] {
  const gsm = septetsOf(text) !== null;
  const units = [...text].map(
    (character) => (gsm ? septetsOf(character) : null) ?? [...iconv.encode(character, 'utf16be')],
  );
  const coding = gsm ? 0 : UCS2;
  if (units.flat().length <= (gsm ? 160 : 140)) return [{ coding, header: [], body: units.flat() }];
  const bodies: number[][] = [];
  for (const unit of units) {
    const last = bodies.at(-1);
    if (last && last.length + unit.length <= (gsm ? 153 : 134)) last.push(...unit);
    else bodies.push([...unit]);
  }
  return bodies.map((body, at) => ({ coding, header: [0, 3, reference % 256, bodies.length, at + 1], body }));
}

/** Where a message stands in a long one. */
export function partOf({
  header: [kind, , reference, , index],
}: Sms): { reference: number; index: number } | undefined {
  return kind === 0 && reference !== undefined && index !== undefined ? { reference, index } : undefined;
}

function pack(septets: readonly number[]): number[] {
  const bits = septets.reduceRight((sum, septet) => (sum << 7n) | BigInt(septet), 0n);
  return Array.from({ length: Math.ceil((septets.length * 7) / 8) }, (_, at) =>
    Number((bits >> BigInt(at * 8)) & 255n),
  );
}

function unpack(octets: readonly number[], count: number): number[] {
  const bits = octets.reduceRight((sum, octet) => (sum << 8n) | BigInt(octet), 0n);
  return Array.from({ length: count }, (_, at) => Number((bits >> BigInt(at * 7)) & 127n));
}

/** Semi-octets: each pair of digits is swapped. It is its own inverse. */
export function swapDigits(digits: string): string {
  return (digits.length % 2 ? `${digits}F` : digits).replace(/(.)(.)/g, '$2$1');
}

function writeAddress(address: string): string {
  const type = addressType(address);
  const septets = septetsOf(address) ?? [];
  if (type === ALPHANUMERIC) return hexOf([Math.ceil((septets.length * 7) / 4), type, ...pack(septets)]);
  const digits = address.replace(/\D/g, '');
  return hexOf([digits.length, type]) + swapDigits(digits);
}

function readAddress([type, ...octets]: number[], semiOctets: number): string {
  if (type === ALPHANUMERIC) return textOfSeptets(unpack(octets, Math.floor((semiOctets * 4) / 7)));
  return (type === 145 ? '+' : '') + swapDigits(hexOf(octets)).replace(/F$/, '');
}

function writeTime(time: string): string {
  const digits = time.replace(/\D/g, '');
  const zoneTens = Number(digits[12]) | (time.includes('-') ? 8 : 0);
  return swapDigits(digits.slice(0, 12) + zoneTens.toString(16).toUpperCase() + digits[13]);
}

function readTime(octets: number[]): string {
  const digits = swapDigits(hexOf(octets));
  const zoneTens = Number.parseInt(digits.charAt(12), 16);
  const local = digits.slice(0, 12).replace(/(..)(..)(..)(..)(..)(..)/, '$1/$2/$3,$4:$5:$6');
  return `${local}${zoneTens & 8 ? '-' : '+'}${zoneTens & 7}${digits.charAt(13)}`;
}

export function firstOctet({ direction, header, wantsReport }: Sms): number {
  return (direction === 'deliver' ? 0x04 : 0x11) | (header.length ? HAS_HEADER : 0) | (wantsReport ? WANTS_REPORT : 0);
}

/** The user data with its header, as it goes over the air, after its length. */
export function userData({ coding, header, body }: Sms): number[] {
  const head = header.length ? [header.length, ...header] : [];
  if (alphabetOf(coding) !== 'gsm') return [head.length + body.length, ...head, ...body];
  const septets = [...Array<number>(Math.ceil((head.length * 8) / 7)).fill(0), ...body];
  return [septets.length, ...head, ...pack(septets).slice(head.length)];
}

/** The hex of PDU mode, and the length that goes with it, which leaves out the service centre (27.005 3.1). */
export interface Pdu {
  hex: string;
  length: number;
}

function withServiceCentre(serviceCentre: string, tpdu: string): Pdu {
  const centre = serviceCentre ? writeAddress(serviceCentre).slice(2) : '';
  return { hex: hexOf([centre.length / 2]) + centre + tpdu, length: tpdu.length / 2 };
}

export function writePdu(sms: Sms): Pdu {
  const delivered = sms.direction === 'deliver';
  const lead = hexOf(delivered ? [firstOctet(sms)] : [firstOctet(sms), 0]) + writeAddress(sms.address);
  const timeOrValidity = delivered ? writeTime(sms.time) : 'A7';
  return withServiceCentre(sms.serviceCentre, lead + hexOf([0, sms.coding]) + timeOrValidity + hexOf(userData(sms)));
}

/** The SMS-STATUS-REPORT that says `sms` was delivered. */
export function writeDeliveryReport(sms: Sms, reference: number, time: string): Pdu {
  return withServiceCentre('', `${hexOf([6, reference])}${writeAddress(sms.address)}${writeTime(time).repeat(2)}00`);
}

/** Null unless the hex is a whole SMS of `length` octets. */
export function readPdu({ hex, length }: Pdu): Sms | null {
  if (!isHex(hex)) return null;
  const octets = [...Buffer.from(hex, 'hex')];
  const take = (count: number): number[] => octets.splice(0, count);
  const next = (): number => octets.shift() ?? Number.NaN;
  const serviceCentre = readAddress(take(next()), 0);
  if (octets.length !== length) return null;
  const first = next();
  if ((first & 3) > 1) return null;
  const direction = first & 1 ? 'submit' : 'deliver';
  if (direction === 'submit') next();
  const semiOctets = next();
  const address = readAddress(take(1 + Math.ceil(semiOctets / 2)), semiOctets);
  const [, coding = 0] = take(2);
  const time = direction === 'deliver' ? readTime(take(7)) : '';
  if (direction === 'submit') take([0, 7, 1, 7][(first >> 3) & 3] ?? 0);
  const count = next();
  const gsm = alphabetOf(coding) === 'gsm';
  if (octets.length > 140 || octets.length !== (gsm ? Math.ceil((count * 7) / 8) : count)) return null;
  const headOctets = first & HAS_HEADER ? (octets[0] ?? 0) + 1 : 0;
  const header = headOctets ? octets.slice(1, headOctets) : [];
  const body = gsm ? unpack(octets, count).slice(Math.ceil((headOctets * 8) / 7)) : octets.slice(headOctets);
  return { direction, address, serviceCentre, coding, header, body, time, wantsReport: (first & WANTS_REPORT) !== 0 };
}
