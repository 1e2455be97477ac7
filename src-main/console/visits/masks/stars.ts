import { EscapeReader, isText } from '#shared/escapes';

/** As long as the text, with its spaces, control characters and cursor movements left as they are. */
export function starred(text: string): string {
  return text.replace(/(\x1b\[[\d;?]{0,16}[A-Za-z])|[!-~\x80-\xff]/g, (_, sequence?: string) => sequence ?? '*');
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
