// The grammar of V.250 command lines and information lines, with no knowledge of any one command.

const EXTENDED = /^[+*^%$#!@_][\w+*^%$#!@.-]*\s*(?:=\s*\?|\?|=(?:"[^"]*"?|[^";])*)?|^\*/;
const BASIC = /^(?:D.*|S\d+\s*(?:=\s*\?|\?|=\s*\d*)?|[&\\]?[A-Z]\s*(?:=\s*\?|\?|\d*))/is;
/** Its colon may be missing: `+CSQ 9,0`, `$GPGGA,1`. */
const PREFIX = /^([+*^%$#!@_]\s?[A-Za-z][\w ]{0,30}?)(?:\s*:\s*|\s*$|(?<=^.[A-Z]{3,})[ ,](?=[\d"(,]))/;
/** A quote inside a name, as in `"Tele"2"`, does not end it. */
const STRING = /"(?:[^"]|"(?!\s*(?:[,()]|$)))*"?/y;
const GROUP = new RegExp(`(?:${STRING.source}|[^"(])+|\\(`, 'g');
const STRING_OR_CLOSE = new RegExp(`${STRING.source}|\\)`, 'g');

function isCommandLine(line: string): boolean {
  return /^\s*AT/i.test(line);
}

/** The commands of one line, each with an `AT` of its own: `ATE0+CMEE=1;+CSQ` holds three (V.250, 5.2.1). */
export function commandsOf(line: string): string[] {
  if (!isCommandLine(line)) return [];
  const commands: string[] = [];
  let rest = line.trim().slice(2).trim();
  while (rest !== '') {
    const command = EXTENDED.exec(rest)?.[0] ?? BASIC.exec(rest)?.[0] ?? rest;
    commands.push(`AT${command.trim()}`);
    rest = rest.slice(command.length).replace(/^[\s;]+/, '');
  }
  return commands.length > 0 ? commands : ['AT'];
}

/** `+CREG` for `AT+CREG=2`. Undefined for a basic command, whose answer has no prefix. */
export function nameOf(command: string): string | undefined {
  return /^AT([+*^%$#!@_]\w+)/i.exec(command)?.[1]?.toUpperCase();
}

/** Each line is asked about several times in a row. */
let last: { line: string; prefix: string | undefined; length: number } = { line: '', prefix: undefined, length: 0 };

function prefixed(line: string): typeof last {
  if (line === last.line) return last;
  const found = PREFIX.exec(line);
  last = { line, prefix: found?.[1]?.replaceAll(' ', '').toUpperCase(), length: found?.[0].length ?? 0 };
  return last;
}

/** `+CREG` for `+CREG: 1`. */
export function prefixOf(line: string): string | undefined {
  return prefixed(line).prefix;
}

/** What follows the prefix, or the whole of a line that has none. */
export function bodyOf(line: string): string {
  return line.slice(prefixed(line).length);
}

/** Splits on the commas that are outside quotes and brackets. Both stay on their values. */
export function splitValues(body: string): string[] {
  const values: string[] = [];
  let start = 0;
  let depth = 0;
  for (let at = 0; at < body.length; at++) {
    const character = body[at];
    if (character === '"') {
      STRING.lastIndex = at;
      at += (STRING.exec(body)?.[0].length ?? 1) - 1;
    } else if (character === '(') depth++;
    else if (character === ')') depth = Math.max(0, depth - 1);
    else if (character === ',' && depth === 0) {
      values.push(body.slice(start, at).trim());
      start = at + 1;
    }
  }
  values.push(body.slice(start).trim());
  return values;
}

/** The values of a command: `1` and `"IP"` for `AT+CGDCONT=1,"IP"`. */
export function argumentsOf(command: string): string[] {
  const given = /^[^=]*=(?!\s*\?)(.*)$/s.exec(command)?.[1];
  return given ? splitValues(given) : [];
}

export function unquote(value: string): string {
  return value.replace(/^"|"$/g, '');
}

/** The values inside each pair of brackets. A group runs to the next opening bracket, since some never balance. */
export function groupsOf(body: string): string[][] {
  const groups = body.match(GROUP) ?? [];
  return groups
    .filter((group, at) => group !== '(' && groups[at - 1] === '(')
    .map((group) => group.replace(/[\s,]+$/, '').replace(STRING_OR_CLOSE, (found) => (found === ')' ? '' : found)))
    .map(splitValues);
}
