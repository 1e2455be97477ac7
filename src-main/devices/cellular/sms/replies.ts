// The answers of 27.005 that carry messages. Each shows by itself whether it is in PDU or text mode.
import { bodyOf, prefixOf, splitValues, unquote } from '../../../protocols/at/syntax';
import { decodeAscii, decodeString, decodeUcs2, isUcs2, looksLikeUcs2 } from '../../at/charset';
import type { ReplyText } from '../../at/shapes';
import { isoOf } from '../catalog/time';
import { alphabetOf, deliveryOf, readData, readPdu, type Sms } from './pdu';

/** A type literal, where `Sms` is an interface, so that it is decoded data like any other. */
type Unstored = { [Key in keyof Sms]: Sms[Key] };
type Stored = Unstored & { status: number | null };

/** By their numbers in PDU mode. */
export const STATUS_WORDS: readonly string[] = ['REC UNREAD', 'REC READ', 'STO UNSENT', 'STO SENT', 'ALL'];

const statusOf = (value: string): number => STATUS_WORDS.indexOf(decodeAscii(unquote(value)).toUpperCase());
const isNumber = (value: string | undefined): boolean => /^\d+$/.test(value ?? '');
const timeOf = (value: string): string | null => isoOf(decodeAscii(unquote(value)));

/** Whether a heading of `+CMGR` or `+CMGL` has a text after it. A delivery report has none. */
export function inTextMode(heading: string): boolean {
  const values = splitValues(heading);
  const at = values.findIndex((value) => statusOf(value) >= 0);
  return at >= 0 && at < 2 && !isReport(values.slice(at + 1));
}

function isReport(values: readonly string[]): boolean {
  return isNumber(values[0]) && values.filter(timeOf).length === 2;
}

/** `values` start at the address. `coding` is shown only under `+CSDH=1`. */
function readText(values: string[], body: string, outgoing: boolean, charset: string, coding?: string): Sms {
  if (isReport(values)) {
    const time = values.map(timeOf).findLast(Boolean) ?? null;
    return { to: decodeAscii(unquote(values[2] ?? '')), time, text: null, delivery: deliveryOf(Number(values.at(-1))) };
  }
  const wire = unquote(values[0] ?? '');
  const party = outgoing
    ? { to: decodeAscii(wire) }
    : { from: decodeAscii(wire), time: values.map(timeOf).find(Boolean) ?? null };
  const alphabet = isNumber(coding) ? alphabetOf(Number(coding)) : undefined;
  if (alphabet === 'data' && /^(?:[\dA-F]{2})*$/i.test(body))
    return { ...party, ...readData(Buffer.from(body, 'hex')) };
  // A text in UCS2 comes as hex under any character set.
  const wide = alphabet === 'ucs2' || looksLikeUcs2(wire) || (!alphabet && /[A-F]/.test(body) && looksLikeUcs2(body));
  return { ...party, text: wide && isUcs2(body) ? decodeUcs2(body) : decodeString(body, charset) };
}

function readBinary(values: string[], lines: readonly string[]): Sms | null {
  const digits = lines.map((line) => line.replace(/["\s]/g, '')).filter((line) => /^[\dA-F]+$/i.test(line));
  return readPdu(digits.join(''), Number(values.at(-1)));
}

/** `values` start at the status. */
function readRecord(
  [status = '', ...values]: string[],
  lines: readonly string[],
  charset: string,
  detailed: boolean,
): Stored | null {
  const word = statusOf(status);
  // Some phones name the status in words even in PDU mode, where a length ends the heading.
  const sms = word < 0 || (values.length <= 2 && isNumber(values.at(-1))) ? readBinary(values, lines) : null;
  if (word >= 0 && !sms) {
    const outgoing = word >= 2;
    const coding = detailed ? values[outgoing ? 5 : 6] : undefined;
    return { status: word, ...readText(values, lines.join('\n'), outgoing, charset, coding) };
  }
  return sms && { status: isNumber(status) ? Number(status) : word >= 0 ? word : null, ...sms };
}

/** Each heading with the lines under it. A text may itself begin like a heading. */
function recordsOf(lines: readonly string[], prefix: string): { values: string[]; under: string[] }[] {
  const records: { values: string[]; under: string[] }[] = [];
  let textDue = false;
  for (const line of lines) {
    const heads: boolean = !textDue && prefixOf(line) === prefix;
    textDue = heads && inTextMode(bodyOf(line));
    if (heads) records.push({ values: splitValues(bodyOf(line)), under: [] });
    else records.at(-1)?.under.push(line);
  }
  return records;
}

export function readStored({ lines, charset }: ReplyText): Stored | null {
  const [record] = recordsOf(lines, '+CMGR');
  return record ? readRecord(record.values, record.under, charset, true) : null;
}

/** A message that cannot be read is listed all the same, so that it can be deleted. */
export function readListing({ lines, charset }: ReplyText): { messages: (Stored & { index: number | null })[] } {
  const messages = recordsOf(lines, '+CMGL').map(({ values: [index, ...values], under }) => ({
    index: isNumber(index) ? Number(index) : null,
    ...(readRecord(values, under, charset, false) ?? { status: null, text: null, dataHex: under.join('') }),
  }));
  return { messages };
}

/** `+CMT` and `+CDS`. */
export function readUnstored({ lines, bodies, charset }: ReplyText): Unstored | null {
  const values = splitValues(bodies[0] ?? '');
  const sms = values.some(timeOf)
    ? readText(values, lines[1] ?? '', false, charset, values[6])
    : readBinary(values, lines.slice(1));
  return sms && { ...sms };
}
