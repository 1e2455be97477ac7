import { textOf } from './bytes';
import { badInput } from './problem';
import type { TerminalSettings } from './profile';
import { ENTER_CODES } from './terminal';

type Encoding = TerminalSettings['encoding'];

export const ENCODING_NAMES: Record<Encoding, string> = { 'utf-8': 'UTF-8', latin1: 'Latin-1', cp437: 'CP437' };

/** Bytes 128 to 255. The browser has no decoder for it. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** Decodes a stream, in which a character may be cut between two chunks. */
export function decoderFor(encoding: Encoding): (bytes: Uint8Array) => string {
  if (encoding === 'latin1') return textOf;
  if (encoding === 'cp437') {
    return (bytes) => textOf(bytes).replace(/[\x80-\xff]/g, (byte) => CP437.charAt(byte.charCodeAt(0) - 128));
  }
  const decoder = new TextDecoder();
  return (bytes) => decoder.decode(bytes, { stream: true });
}

/** Refuses a character that the encoding lacks: a question mark in its place would be another command. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  return Uint8Array.from([...text], (character) => {
    const code = character.charCodeAt(0);
    if (code < (encoding === 'latin1' ? 256 : 128)) return code;
    if (encoding === 'cp437' && CP437.includes(character)) return CP437.indexOf(character) + 128;
    throw badInput(
      `${ENCODING_NAMES[encoding]} has no "${character}", so nothing was sent.`,
      'Use another character, or change the encoding in the terminal settings.',
    );
  });
}

/** Text as if typed, with Enter at each line end. */
export function encodeLines(text: string, { enter, encoding }: TerminalSettings): Uint8Array {
  return encode(text.replaceAll('\n', ENTER_CODES[enter]), encoding);
}
