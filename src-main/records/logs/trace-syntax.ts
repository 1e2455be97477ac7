// How programs write a modem's bytes into a log of their own.

/** `<CR>`, `<ln>`, `[0D]`, `\r`, `\x0a`, `^M` and their like. */
const CR = String.raw`[<[{]\s?(?:CR|0D|0x0D|\\r)\s?[>\]}]|<13>|\\r|\\x0d|\\015|#015|\^M|␍`;
const LF = String.raw`[<[{]\s?(?:LF|LN|NL|0A|0x0A|\\n)\s?[>\]}]|<10>|\\n|\\x0a|\\012|#012|\^J|␊`;
export const SPELLED_END = new RegExp(`${CR}|${LF}`, 'i');
const SPELLED = new RegExp(String.raw`(${CR})|(${LF})|\\(["'\\])`, 'gi');

const ARROW = '[-=]*>+|<+[-=]*|[→←⇒⇐»«▶◀►◄]+';
const WORD =
  '(?<![a-z])(?:[tr]xd?|sen[dt]|sending|writ(?:e|ten|ing)|wrote|read|recv|rcvd?|receiv(?:e|ed|ing)|got|resp(?:onse)?|rsp|reply|cmd|command|urc|in|out)(?![a-z])';
/** Which way an arrow points differs from program to program. A tag such as `<debug>` holds none. */
export const DIRECTION = new RegExp(String.raw`(?<!<\w*)(?:${ARROW})(?!\w*>)|${WORD}`, 'gi');
export const ANY_DIRECTION = `(?:${ARROW}|${WORD})`;

export const CLOSERS: Record<string, string> = {
  '"': '"',
  "'": "'",
  '(': ')',
  '[': ']',
  '{': '}',
  '`': '`',
  '“': '”',
  '‘': '’',
};

/** Bytes as pairs with spaces between, or as Gammu has them, each with its character: `41A|54T|0D`. */
const HEX_RUN =
  /(?<![\w:./-])(?:(?:[\dA-F]{2}.\|)+[\dA-F]{2}|(?:0x)?[\dA-F]{2}(?:,? {1,2}(?:0x)?[\dA-F]{2}(?![\w:./-]))+)/i;
const LAST_BYTE = /(?<=^|[\s:])0[AD](?=\s|$)/i;

/** A script says what it hopes for, which is not what came. */
export const AWAITS =
  /(?<![a-z])(?:expect(?:ing|ed)?|abort on|wait(?:ing)? for)\W+(?:OK|ERROR|BUSY|NO \w+|CONNECT)\b| -- got it$/i;

/** A list of lines, `['+CSQ: 9,0', 'OK']`, as the one string that it was split from. */
export function unlisted(line: string): string {
  const start = line.endsWith("']") ? line.search(/\[b?'/) : -1;
  return start < 0 ? line : `${line.slice(0, start)}${line.slice(start, -2).replace(/', *b?'/g, '\\n')}\\n'`;
}

export function unspelled(text: string): string {
  return text.replace(SPELLED, (_all, cr, lf, escaped) => (cr ? '\r' : lf ? '\n' : escaped));
}

/** Where a hex dump starts in the line, and its bytes as text. */
export function hexIn(line: string, from = 0): { index: number; text: string } | undefined {
  const rest = line.slice(from);
  const run = HEX_RUN.exec(rest) ?? (from > 0 ? LAST_BYTE.exec(rest) : null);
  if (!run) return undefined;
  const pairs = run[0].includes('|') ? run[0].replace(/(..).\|/gs, '$1') : run[0].replace(/0x|[\s,]/gi, '');
  return { index: from + run.index, text: Buffer.from(pairs, 'hex').toString('latin1') };
}

const DAYS = 'Mon|Tue|Wed|Thu|Fri|Sat|Sun';
const MONTHS = 'Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';
const LEVELS = 'TRACE|TRC|DEBUG|DBG|VERBOSE|INFO|INF|WARNING|WARN|WRN';
/** Each changes from line to line, in a lead that is otherwise the same. */
const VARYING = [DAYS, MONTHS, 'AM|PM', LEVELS].map((words) => ({ words, is: new RegExp(`^(?:${words})$`, 'i') }));

function spaceShape(before: string | undefined, after: string | undefined, second: boolean): string {
  const followsNumber = /\d$/.test(before ?? '');
  // A number alone on its line is no lead.
  if (after === undefined) return followsNumber && second ? '\\s' : '(?:\\s|$)';
  if (!/^\d/.test(after)) return '\\s*';
  return followsNumber ? '\\s+' : '';
}

/** A pattern for what stands before the modem's text in this line, and in every other that the same code wrote. */
export function shapeOf(lead: string): string {
  const tokens = lead.trimStart().match(/0x[\da-f]+|\d+|[a-z]+|\s+|./gis) ?? [];
  const parts = tokens.map((token, at) => {
    if (/^\s/.test(token)) return spaceShape(tokens[at - 1], tokens[at + 1], at === 1);
    if (/^0x/i.test(token)) return '\\s*0x[\\da-f]+';
    if (/^\d/.test(token)) {
      const padded = at > 0 && !/\d\s+$/.test(tokens.slice(0, at).join(''));
      // Only its width parts a number from a value that follows it at once.
      return (padded ? '\\s*' : '') + (at === tokens.length - 1 ? `\\d{${token.length}}` : '\\d+');
    }
    const words = VARYING.find(({ is }) => is.test(token))?.words;
    return words ? `(?:${words})(?:\\s(?=\\]))?` : token.replace(/[!-/:-@[-^`{-~]/, '\\$&');
  });
  return parts.join('');
}
