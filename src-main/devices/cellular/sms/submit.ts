// Writes SMS-SUBMIT PDUs (23.040, 9.2.2.2).
import { type SmsPlan, septetsOf } from '#shared/sms';

export interface Submission {
  hex: string;
  /** What `+CMGS` is told: the bytes after the message centre. */
  length: number;
}

const SUBMIT = 0x01;
const HAS_HEADER = 0x40;
/** With no address of its own, the PDU goes to the message centre that the SIM names. */
const USUAL_CENTRE = '00';

function address(number: string): number[] {
  const digits = number.replace('+', '').replaceAll('*', 'a').replaceAll('#', 'b');
  const swapped = (digits.length % 2 ? `${digits}f` : digits).replace(/(.)(.)/g, '$2$1');
  return [digits.length, number.startsWith('+') ? 0x91 : 0x81, ...Buffer.from(swapped, 'hex')];
}

/** The length, then the data. Septets start at the first septet boundary after the header. */
function userData(alphabet: SmsPlan['alphabet'], header: number[], text: string): number[] {
  if (alphabet === 'ucs2')
    return [header.length + text.length * 2, ...header, ...Buffer.from(text, 'utf16le').swap16()];
  const septets = [...Array(Math.ceil((header.length * 8) / 7)).fill(0), ...[...text].flatMap(septetsOf)];
  const bytes = Array.from({ length: Math.ceil((septets.length * 7) / 8) }, (_, at) => {
    const first = Math.floor((at * 8) / 7);
    return header[at] ?? ((septets[first] | ((septets[first + 1] ?? 0) << 7)) >> ((at * 8) % 7)) & 0xff;
  });
  return [septets.length, ...bytes];
}

/** One for each part. `ref` tells the parts of this message from those of the last few. */
export function submissionsOf(to: string, { alphabet, parts }: SmsPlan, ref: number): Submission[] {
  return parts.map((text, at) => {
    const header = parts.length > 1 ? [5, 0, 3, ref & 0xff, parts.length, at + 1] : [];
    const first = SUBMIT | (header.length > 0 ? HAS_HEADER : 0);
    const bytes = [first, 0, ...address(to), 0, alphabet === 'ucs2' ? 8 : 0, ...userData(alphabet, header, text)];
    return { hex: USUAL_CENTRE + Buffer.from(bytes).toString('hex').toUpperCase(), length: bytes.length };
  });
}
