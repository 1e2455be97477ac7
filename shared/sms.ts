// How a text becomes SMS. The window counts with it, and the driver sends with it.

/** The GSM 7-bit default alphabet and its extension table (23.038, 6.2.1). */
const ALPHABET =
  '@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?' +
  '¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà';
const ESCAPE = 0x1b;
const EXTENDED = '\f^{}\\[~]|€';
const EXTENDED_SEPTETS = [10, 20, 40, 41, 47, 60, 61, 62, 64, 101];

export function decodeSeptets(septets: readonly number[]): string {
  let text = '';
  for (let at = 0; at < septets.length; at++) {
    const escaped = septets[at] === ESCAPE;
    const septet = septets[escaped ? ++at : at];
    if (septet === undefined) break;
    text +=
      (escaped && EXTENDED[EXTENDED_SEPTETS.indexOf(septet)]) || (ALPHABET[septet] ?? String.fromCharCode(septet));
  }
  return text;
}

/** Empty for a character that the alphabet lacks. */
export function septetsOf(character: string): number[] {
  const extended = EXTENDED_SEPTETS[EXTENDED.indexOf(character)];
  if (extended !== undefined) return [ESCAPE, extended];
  const septet = ALPHABET.indexOf(character);
  return septet < 0 || septet === ESCAPE ? [] : [septet];
}

export interface SmsPlan {
  alphabet: 'gsm' | 'ucs2';
  parts: string[];
  /** How many more plain characters the last part takes. */
  room: number;
}

/** In septets or UTF-16 units. A part of a long message gives up some to its header. */
const CAPACITY = { gsm: { whole: 160, part: 153 }, ucs2: { whole: 70, part: 67 } };

/** The fewest SMS that carry the text, with no character cut in two. */
export function planSms(text: string): SmsPlan {
  const characters = [...text];
  const alphabet = characters.every((character) => septetsOf(character).length > 0) ? 'gsm' : 'ucs2';
  const sizeOf = (character: string): number => (alphabet === 'gsm' ? septetsOf(character) : character).length;
  const { whole, part } = CAPACITY[alphabet];
  const capacity = characters.reduce((size, character) => size + sizeOf(character), 0) > whole ? part : whole;
  const parts = [''];
  let room = capacity;
  for (const character of characters) {
    if (sizeOf(character) > room) {
      parts.push('');
      room = capacity;
    }
    parts[parts.length - 1] += character;
    room -= sizeOf(character);
  }
  return { alphabet, parts, room };
}
