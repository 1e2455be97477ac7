import iconv from 'iconv-lite';
import { cme } from './at';

/** 23.038 6.2.1, in code order. */
const GSM_ALPHABET =
  '@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?' +
  '¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà';
const ESCAPE = 0x1b;
const GSM_EXTENSION: Record<number, string> = {
  10: '\f',
  20: '^',
  40: '{',
  41: '}',
  47: '\\',
  60: '[',
  61: '~',
  62: ']',
  64: '|',
  101: '€',
};

/** Null where the text holds a character that the GSM alphabet lacks. */
export function septetsOf(text: string): number[] | null {
  const septets = [...text].flatMap((character) => {
    const extended = Object.entries(GSM_EXTENSION).find(([, other]) => other === character);
    return extended ? [ESCAPE, Number(extended[0])] : [GSM_ALPHABET.indexOf(character)];
  });
  return septets.includes(-1) ? null : septets;
}

export function textOfSeptets(septets: readonly number[]): string {
  const characterAt = (septet: number, at: number): string =>
    septet === ESCAPE ? '' : ((septets[at - 1] === ESCAPE ? GSM_EXTENSION : GSM_ALPHABET)[septet] ?? '?');
  return septets.map(characterAt).join('');
}

export function hexOf(bytes: Iterable<number>): string {
  return Buffer.from([...bytes])
    .toString('hex')
    .toUpperCase();
}

export function isHex(text: string): boolean {
  return /^([0-9A-F]{2})*$/i.test(text);
}

const ENCODINGS: Record<string, string> = { IRA: 'ascii', 'UTF-8': 'utf8', PCCP437: 'cp437', UCS2: 'utf16be' };

/** Text as the wire carries it under a `+CSCS` character set (27.007 5.5). */
export function toCharacterSet(set: string, text: string): string {
  if (set === 'GSM') return String.fromCharCode(...[...text].flatMap((character) => septetsOf(character) ?? 0x3f));
  const bytes = iconv.encode(text, ENCODINGS[set] ?? 'latin1');
  return set === 'UCS2' || set === 'HEX' ? hexOf(bytes) : bytes.toString('latin1');
}

export function fromCharacterSet(set: string, wire: string): string {
  const hex = set === 'UCS2' || set === 'HEX';
  if (hex && (!isHex(wire) || (set === 'UCS2' && wire.length % 4 !== 0))) throw cme(50);
  const bytes = Buffer.from(wire, hex ? 'hex' : 'latin1');
  return set === 'GSM' ? textOfSeptets([...bytes]) : iconv.decode(bytes, ENCODINGS[set] ?? 'latin1');
}
