/** As long as the text, with its spaces, control characters and cursor movements left as they are. */
export function starred(text: string): string {
  return text.replace(/(\x1b\[[\d;?]{0,16}[A-Za-z])|[!-~\x80-\xff]/g, (_, sequence?: string) => sequence ?? '*');
}
