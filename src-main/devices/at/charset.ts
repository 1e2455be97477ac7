// The character sets of +CSCS (27.007, 5.5). They apply to every quoted string.
import { decodeSeptets, septetsOf } from '#shared/sms';

/** For a modem that has not said which set it uses: hex that spells Latin text is then read as UCS2. */
export const UNKNOWN_CHARSET = 'unknown';

export function isUcs2(wire: string): boolean {
  return /^(?:[0-9A-F]{4})+$/i.test(wire);
}

export function looksLikeUcs2(wire: string): boolean {
  // A word in Greek, Cyrillic, Hebrew or Arabic stays within its own block.
  if (/^(0[3-6])[\dA-F]{2}(?:\1[\dA-F]{2}){2,}$/i.test(wire)) return true;
  return /^(?:00[2-7A-F][0-9A-F]|000[AD]|0[1-6][0-9A-F]{2}){2,}$/i.test(wire) && /^(?:.{4})*?00[2-7]/.test(wire)
    ? /[A-F]/i.test(wire) || /^(?:00..)+$/.test(wire)
    : false;
}

export function decodeUcs2(wire: string): string {
  return wire.replace(/.{4}/g, (unit) => String.fromCharCode(Number.parseInt(unit, 16)));
}

/** For a value that is never more than ASCII, such as a number or an APN. Only some modems encode those. */
export function decodeAscii(wire: string): string {
  return /^(?:00[2-7][0-9A-F]){2,}$/i.test(wire) ? decodeUcs2(wire) : wire;
}

export function encodeUcs2(text: string): string {
  return text.replace(/./gs, (unit) => unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0'));
}

/** The bytes that spell a text in a set, one to a character. Undefined where the set lacks one of its characters. */
export function encodeString(text: string, charset: string): string | undefined {
  switch (charset) {
    case 'UCS2':
      return encodeUcs2(text);
    case 'UTF-8':
      return Buffer.from(text).toString('latin1');
    case '8859-1':
      return /[^\0-\xff]/.test(text) ? undefined : text;
    case 'GSM': {
      const septets = [...text].map(septetsOf);
      return septets.some(({ length }) => length === 0) ? undefined : String.fromCharCode(...septets.flat());
    }
    case 'HEX':
      return undefined;
    default:
      return /[^\0-\x7f]/.test(text) ? undefined : text;
  }
}

/** A string as the modem sent it, one byte to a character, in plain text. */
export function decodeString(wire: string, charset: string): string {
  switch (charset) {
    case 'UCS2':
      return isUcs2(wire) ? decodeUcs2(wire) : wire;
    case 'HEX':
      return /^(?:[0-7][0-9A-F])+$/i.test(wire) ? decodeSeptets([...Buffer.from(wire, 'hex')]) : wire;
    case 'GSM':
      return decodeSeptets([...Buffer.from(wire, 'latin1')]);
    case '8859-1':
      return wire;
    default: {
      if (charset === UNKNOWN_CHARSET && looksLikeUcs2(wire)) return decodeUcs2(wire);
      // Only the GSM set has letters among the control characters.
      if (charset === UNKNOWN_CHARSET && /^[^\x80-\xff]*$/.test(wire) && /[^\t\n\r -\x7f]/.test(wire))
        return decodeString(wire, 'GSM');
      if (!/[\x80-\xff]/.test(wire)) return wire;
      const utf8 = Buffer.from(wire, 'latin1').toString('utf8');
      return utf8.includes('\ufffd') ? wire : utf8;
    }
  }
}
