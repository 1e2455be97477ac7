// vCard 2.1 and vCalendar 1.0, as phones write them: each property has its own encoding and character set.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { textOf } from '#shared/bytes';

const MAX_DEPTH = 8;
/** The manual's own example of a vCard has its parameters after the colon. */
const MISPLACED_PARAMETERS = /^([\w-]+):((?:ENCODING=)?(?:QUOTED-PRINTABLE|BASE-?64|8BIT)(?:;CHARSET=[\w-]+)?:)/i;
const QUOTED_PRINTABLE = /^[^:]*QUOTED-PRINTABLE/i;
const BASE64 = /^[^:]*[;=](?:BASE-?64|B)[;:]/i;

export interface Property {
  /** In capitals, without its group. */
  name: string;
  /** Such as `CELL` and `WORK`. */
  types: string[];
  /** The fields between its semicolons. Null where the character set is one that cannot be read. */
  fields: string[] | null;
}

/** What lies between `BEGIN:VCARD` and `END:VCARD`, or the like. */
export interface Component {
  kind: string;
  properties: Property[];
}

function unfolded(text: string): string[] {
  const lines: string[] = [];
  let [printable, base64] = [false, false];
  for (const line of text.split(/\r\n|[\r\n]/)) {
    const last = lines.at(-1) ?? '';
    if (printable && last.endsWith('=') && !/^END:V/i.test(line)) lines[lines.length - 1] = last.slice(0, -1) + line;
    else if (last && (/^[ \t]/.test(line) || (base64 && /^[\w+/=]+$/.test(line)))) {
      lines[lines.length - 1] = last + line.replace(/^[ \t]/, '');
    } else {
      const mended = line.replace(MISPLACED_PARAMETERS, '$1;$2');
      [printable, base64] = [QUOTED_PRINTABLE.test(mended), BASE64.test(mended)];
      lines.push(mended);
    }
  }
  return lines;
}

function decoded(line: string, value: string, charset: string | undefined): string | null {
  const unquoted = QUOTED_PRINTABLE.test(line)
    ? value.replace(/=([\dA-F]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    : value;
  const bytes = Buffer.from(unquoted, BASE64.test(line) ? 'base64' : 'latin1');
  const set = charset ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  // With no byte order mark these are big-endian, which iconv would only guess.
  const known =
    /^(?:UCS-?2|UTF-?16)$/.test(set) && !/^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2)) ? 'utf-16be' : set;
  return iconv.encodingExists(known) ? iconv.decode(bytes, known) : null;
}

function fieldsIn(text: string): string[] {
  const fields = [''];
  for (const [piece] of text.matchAll(/\\[;,\\nN]|;|[^\\;]+|\\/g)) {
    if (piece === ';') fields.push('');
    else fields[fields.length - 1] += /^\\./.test(piece) ? piece.slice(1).replace(/n/i, '\n') : piece;
  }
  return fields;
}

function propertyIn(line: string, charsetOfFile: string | undefined): Property | undefined {
  const colon = line.indexOf(':');
  if (colon < 1) return undefined;
  const [name = '', ...parameters] = line.slice(0, colon).toUpperCase().split(';');
  const charset = parameters.find((each) => each.startsWith('CHARSET='))?.slice('CHARSET='.length);
  const plain = !QUOTED_PRINTABLE.test(line) && !BASE64.test(line);
  const text = decoded(line, line.slice(colon + 1), (plain ? charsetOfFile : undefined) ?? charset);
  return {
    name: name.slice(name.lastIndexOf('.') + 1).trim(),
    types: parameters.flatMap((each) => each.replace(/^TYPE=/, '').split(',')).filter((each) => !each.includes('=')),
    fields: text === null ? null : fieldsIn(text),
  };
}

/** Every whole component, in the order of their ends. Lines that are not understood are passed over. */
export function readComponents(bytes: Uint8Array): Component[] {
  const wide = /^(?:\xff\xfe|\xfe\xff|B\0E\0|\0B\0E)/.test(textOf(bytes.subarray(0, 4)));
  const narrow = wide ? Buffer.from(iconv.decode(Buffer.from(bytes), 'utf-16')) : bytes;
  const whole: Component[] = [];
  let open: Component[] = [];
  for (const line of unfolded(textOf(narrow).replace(/^\xef\xbb\xbf/, ''))) {
    const property = propertyIn(line, wide ? 'utf-8' : undefined);
    const kind = property?.fields?.[0]?.trim().toUpperCase() ?? '';
    const at = open.findLastIndex((component) => component.kind === kind);
    if (property?.name === 'BEGIN') open = [...open.slice(1 - MAX_DEPTH), { kind, properties: [] }];
    else if (property?.name === 'END') whole.push(...(at < 0 ? [] : open.splice(at).slice(0, 1)));
    else if (property) open.at(-1)?.properties.push(property);
  }
  return whole;
}
