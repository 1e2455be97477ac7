// What the text of an Axell LMT session means. No state and no I/O.
import type { Problem } from '#shared/problem';

export type Prompt =
  /** `node` is where `SET DNA` sends unaddressed commands (11.4.1). */
  { kind: 'shell'; text: string; node?: string } | { kind: 'login'; text: string };

const SHELL = /^(?:AXELL WIRELESS|AVITEC AB|USERADMIN|SYSADMIN)(?:@([\w^-]+))?[>#] ?/;
const LOGIN = /^(?!Last )(?:[\w.-]+ )?login: ?/;
/** No document shows the sysadmin prompt, so after that command anything shaped like a prompt is one. */
const PROMPT_SHAPE = /^[\w @:~/[\].-]{0,40}[>#$] ?$/;

/** The prompt that `text` starts with. `learned` is one that this device has shown us. */
export function promptAt(text: string, learned?: string): Prompt | undefined {
  const shell = SHELL.exec(text);
  if (shell) return { kind: 'shell', text: shell[0], ...(shell[1] && { node: shell[1] }) };
  const login = LOGIN.exec(text);
  if (login) return { kind: 'login', text: login[0] };
  if (!learned || !text.startsWith(learned)) return undefined;
  return { kind: 'shell', text: text.startsWith(`${learned} `) ? `${learned} ` : learned };
}

export function looksLikePrompt(text: string): boolean {
  return PROMPT_SHAPE.test(text);
}

export function asksForPassword(unendedLine: string): boolean {
  return /^[\w .'-]{0,40}pass(?:word|phrase)[\w ]{0,30}:/i.test(unendedLine);
}

const QUESTIONS = [
  /^(?:(?:enter|re.?enter|old|new|user|system|sys|admin|sysadmin|useradmin) )*password(?: for \S+)?:[ *]*$/i,
  /^Selection\?$/,
  /[([]y(?:es)?\/no?[)\]] ?[?:]?$/i,
];

/** Any other unended line may be the progress of an install. */
export function isQuestion(unendedLine: string, command: string): boolean {
  const wizard = /^GPRS CONF/i.test(command) && /:$/.test(unendedLine.trim());
  return wizard || QUESTIONS.some((question) => question.test(unendedLine.trim()));
}

export const EVENT = 'SYSEVENT:';

/** Where an event starts in a line, or -1. One inside quotes is somebody's text. */
export function eventAt(line: string): number {
  const at = line.indexOf(EVENT);
  return at > 0 && line.slice(0, at).split('"').length % 2 === 0 ? -1 : at;
}

/** `@3 GET DOO` (11.3). */
export function splitAddress(line: string): { command: string; node?: string } {
  const [, node, command] = /^\s*@(\S+)\s+(.*)$/s.exec(line) ?? [];
  return node && command ? { command, node } : { command: line.trimStart() };
}

/** The line as a terminal would show it: backspaces move left, and escape sequences leave no mark. */
export function asShown(raw: string): string {
  if (!/[\x00-\x08\x0b-\x1f\x7f]/.test(raw)) return raw;
  const cells: string[] = [];
  let column = 0;
  for (const [piece] of raw.matchAll(/\x1b(?:\[[\d;?]*[A-Za-z]?|.)?|./gs)) {
    if (piece === '\b') column = Math.max(0, column - 1);
    else if (piece === '\x1b[K') cells.length = column;
    else if (piece === '\t' || (piece >= ' ' && piece !== '\x7f')) cells[column++] = piece;
  }
  return cells.join('').trimEnd();
}

/** The manual gives few error texts, so these go by key words. */
const NEXT_STEPS: [RegExp, string][] = [
  [/locked/i, 'Unlock it first.'],
  [/not part of|not a system node master/i, 'This controller has no such role. Ask the master of the system.'],
  [/read.?only|write access|privileg|permission|denied|sysadmin/i, 'Log in with an account that may do this.'],
  [
    /no (contact|reply|response)|not respond|time.?out|timed out|lost|unreach/i,
    'Check the fibre and the power of that node.',
  ],
  [/node.*(not exist|not found|unknown|invalid)|(no such|unknown|invalid) node/i, 'Check the address in Nodes.'],
  [/password/i, 'Check the password and try again.'],
  [
    /unknown|unrecogni|not (supported|implemented|found)|no such/i,
    'This firmware may lack it. HELP lists what the controller has.',
  ],
];

/** Commands whose replies quote other text, errors included. */
const QUOTING = /^(INF|HELP|LOGDUMP|TRACE|ACCESS MODEM)\b/i;

/** The examples in these replies may show a prompt. */
export function quotesPrompts(command: string): boolean {
  return /^(INF|HELP)\b/i.test(command);
}

export function errorIn(command: string, lines: readonly string[]): Problem | null {
  const message = (QUOTING.test(command) ? lines.slice(0, 1) : lines).find((line) => /^(\w+ )?Error:/.test(line));
  if (message === undefined) return null;
  const next = NEXT_STEPS.find(([words]) => words.test(message))?.[1];
  return { kind: 'ERROR', message, next: next ?? 'Check the command and its values. INF and its name explain it.' };
}

export function reboots(command: string): boolean {
  return /^(REBOOT|ACT\s+(RSR|FMW\s+REBOOT))\b/i.test(command);
}

/** Commands that may rightly end at a login prompt. */
export function endsLogin(command: string): boolean {
  return /^(EXIT|LOGOUT|REBOOT|ACCESS NODE|ACT (RSR|FMW)|FIRMWARE|PACKAGE)\b/i.test(command);
}
