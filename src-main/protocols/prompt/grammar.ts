// What a shell's text means. No I/O.
import { isText, tokensOf } from '#shared/escapes';
import type { Problem } from '#shared/problem';
import { showsBoot } from '../busy';
import type { Mode, Pattern, Platform } from './platform';

export type Prompt = { kind: 'shell'; text: string; mode?: Mode; node?: string } | { kind: 'login'; text: string };

const PASSWORD = String.raw`(?i)^[\w .'@\[\]-]{0,40}pass(?:word|phrase)[\w ]{0,30}:`;
/** Narrower, since `Updating password file:` is progress, and must not be broken off. */
const PASSWORD_QUESTION = String.raw`(?i)^(?:(?:\[sudo\]|enter|re.?enter|retype|current|old|new|user|system|\w*admin) )*password(?: for \S+)?:[ *]*$`;

/** The line as a terminal would show it: backspaces move left, and escape sequences leave no mark. */
export function asShown(raw: string): string {
  if (!/[\x00-\x08\x0b-\x1f\x7f]/.test(raw)) return raw;
  const cells: string[] = [];
  let column = 0;
  for (const token of tokensOf(raw)) {
    if (token === '\b') column = Math.max(0, column - 1);
    else if (token === '\x1b[K') cells.length = column;
    else if (token === '\t' || token >= '\x80' || isText(token)) for (const cell of token) cells[column++] = cell;
  }
  return cells.join('').trimEnd();
}

/** A platform's patterns, put to use. A family overrides what no pattern can say. */
export class Grammar {
  readonly #compiled = new Map<Pattern, RegExp>();

  constructor(readonly platform: Platform) {}

  get noun(): string {
    return this.platform.noun ?? 'device';
  }

  /** The prompt that `text` starts with. */
  promptAt(text: string): Prompt | undefined {
    for (const mode of this.platform.modes) {
      const found = this.find(mode.prompt, text);
      const node = found?.groups?.node;
      if (found?.index === 0 && found[0]) return { kind: 'shell', text: found[0], mode, ...(node && { node }) };
    }
    const login = this.find(this.platform.login, text);
    return login?.index === 0 && login[0] ? { kind: 'login', text: login[0] } : undefined;
  }

  asksForPassword(unendedLine: string): boolean {
    return this.matches(this.platform.password ?? PASSWORD, unendedLine);
  }

  isQuestion(unendedLine: string, command: string): boolean {
    const { password = PASSWORD_QUESTION, questions = [] } = this.platform;
    return [{ asks: password }, ...questions].some(
      ({ asks, during = '' }) => this.matches(asks, unendedLine.trim()) && this.matches(during, command),
    );
  }

  /** Where an unasked line starts, or -1. One inside quotes is somebody's text. */
  eventAt(line: string): number {
    const at = this.find(this.platform.unasked, line)?.index ?? -1;
    return at > 0 && line.slice(0, at).split('"').length % 2 === 0 ? -1 : at;
  }

  showsBoot(text: string): boolean {
    return showsBoot(text) || (this.platform.bootBanners ?? []).some((banner) => this.matches(banner, text));
  }

  quotesPrompts(command: string): boolean {
    return this.matches(this.platform.quotesPrompts ?? '', command);
  }

  /** A line without the address of its node. */
  splitAddress(line: string): { command: string; node?: string } {
    return { command: line.trimStart() };
  }

  errorIn(_command: string, lines: readonly string[]): Problem | null {
    const message = lines.find((line) => this.platform.errors?.some((error) => this.matches(error, line)));
    return message === undefined
      ? null
      : { kind: 'ERROR', message: message.trim(), next: 'Check the command and its values.' };
  }

  matches(pattern: Pattern | undefined, text: string): boolean {
    return this.find(pattern, text) !== null;
  }

  find(pattern: Pattern | undefined, text: string): RegExpExecArray | null {
    if (pattern === undefined) return null;
    const compiled =
      this.#compiled.get(pattern) ?? new RegExp(pattern.replace(/^\(\?i\)/, ''), pattern.startsWith('(?i)') ? 'i' : '');
    this.#compiled.set(pattern, compiled);
    return compiled.exec(text);
  }
}
