/** A longer sequence is noise, and is given up. */
const LONGEST_SEQUENCE = 256;

const CSI = String.raw`\[[0-?]*[ -/]*`;
const STRING = String.raw`[\]PX^_][^\0-\x1f]*`;
/** A whole sequence, or as much as there is of a broken one; a control character; a run of text. */
const TOKEN = new RegExp(
  String.raw`\x1b(?:${CSI}[@-~]?|${STRING}(?:\x07|\x1b\\)?|[ -/]*[0-~]?)|[\0-\x1f\x7f-\x9f]|[^\0-\x1f\x7f-\x9f]+`,
  'g',
);
const UNFINISHED = new RegExp(String.raw`^\x1b(?:${CSI}|${STRING}|[ -/]*)$`);

export function isText(token: string): boolean {
  return !/^[\0-\x1f\x7f-\x9f]/.test(token);
}

/** Text, control characters and escape sequences, in order. */
export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

export function withoutEscapes(text: string): string {
  return text.includes('\x1b') ? text.replace(TOKEN, (token) => (token.startsWith('\x1b') ? '' : token)) : text;
}

/** Cuts a stream of terminal output into text, control characters and escape sequences, however it was chunked. */
export class EscapeReader {
  #held = '';

  read(text: string): string[] {
    const tokens = tokensOf(this.#held + text);
    const last = tokens.at(-1) ?? '';
    this.#held = last.length < LONGEST_SEQUENCE && UNFINISHED.test(last) ? last : '';
    return this.#held ? tokens.slice(0, -1) : tokens;
  }
}

/** A line as the person saw it: with no escape sequences, and less what was rubbed out. */
export function asSeen(raw: string): string {
  if (!/[\0-\x1f]/.test(raw)) return raw;
  let seen = '';
  // Bytes from 0x80 to 0x9f are parts of UTF-8 letters here.
  for (const token of new EscapeReader().read(raw)) {
    if (token === '\b') seen = seen.slice(0, -1);
    else if (isText(token) || token >= '\x80') seen += token;
  }
  return seen;
}
