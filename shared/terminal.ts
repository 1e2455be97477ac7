import type { LineState } from './exchange';
import type { Profile, TerminalSettings } from './profile';

const DEFAULT_TERMINAL: TerminalSettings = {
  localEcho: false,
  enter: 'cr',
  backspace: 'bs',
  encoding: 'utf-8',
  timestamps: false,
  implicitCr: false,
  pacing: 'prompt',
  pacingMs: 50,
};

export function terminalSettingsOf(profile: Profile): TerminalSettings {
  return { ...DEFAULT_TERMINAL, ...profile.terminal };
}

export const ENTER_CODES = { cr: '\r', lf: '\n', crlf: '\r\n' };
const BACKSPACE_CODES = { bs: '\b', del: '\x7f' };

/** What Enter and Backspace send, given what a keyboard reports for them. Ctrl+H stays BS. */
export function mapKeys(keys: string, { enter, backspace }: TerminalSettings): string {
  return keys.replaceAll('\r', ENTER_CODES[enter]).replaceAll('\x7f', BACKSPACE_CODES[backspace]);
}

/** What local echo draws for keys. Of a secret it shows only the Enter, and of a function key nothing. */
export function echoOf(keys: string, lineState: LineState): string {
  const shown = keys.replace(lineState.kind === 'question' && lineState.secret ? /[^\r\n]/g : /^\x1b.*/s, '');
  return shown.replace(/\r\n?|\n/g, '\r\n').replace(/[\b\x7f]/g, '\b \b');
}

/** Undoes what a word processor or a PDF does to a command: curly quotes, dashes, ligatures, odd spaces. */
export function straighten(text: string): string {
  return text
    .normalize()
    .replace(/[“”„‟″«»]/g, '"')
    .replace(/[‘’‚‛′]/g, "'")
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\u2026\ufb00-\ufb06\uff01-\uff5e]/g, (character) => character.normalize('NFKC'));
}

/** "09:05:01.250", by the laptop's clock. */
export function stampOf(at: number): string {
  const date = new Date(at);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

/** Bytes as people write them: `41 54 0D`, `41540d`, `0x41, 0x54`, `\x41\x54`. Null when they are not that. */
export function parseHex(text: string): Uint8Array | null {
  const words = text.split(/0x|\\x|[\s,:$-]/i).filter(Boolean);
  if (words.length === 0 || !words.every((word) => /^(?:[\da-f]|(?:[\da-f]{2})+)$/i.test(word))) return null;
  return Uint8Array.from(
    words.flatMap((word) => word.match(/..?/g) ?? []),
    (pair) => Number.parseInt(pair, 16),
  );
}
