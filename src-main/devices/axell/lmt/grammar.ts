// What the text of an Axell LMT session means. No state and no I/O.
import type { Problem } from '#shared/problem';
import { Grammar, type Prompt } from '../../../protocols/prompt/grammar';
import type { Platform } from '../../../protocols/prompt/platform';
import { objectionIn } from '../catalog/acceptance';

const LMT: Platform = {
  noun: 'controller',
  // After the `@` stands the node that `SET DNA` sends unaddressed commands to (11.4.1).
  modes: [
    { name: 'shell', prompt: String.raw`^(?:AXELL WIRELESS|AVITEC AB|USERADMIN|SYSADMIN)(?:@(?<node>[\w^-]+))?[>#] ?` },
  ],
  login: String.raw`^(?!Last )(?:[\w.-]+ )?login: ?`,
  questions: [
    { asks: String.raw`^Selection\?$` },
    { asks: String.raw`(?i)[([]y(?:es)?/no?[)\]] ?[?:]?$` },
    { asks: ':$', during: '(?i)^GPRS CONF' },
  ],
  unasked: 'SYSEVENT:',
  probes: [
    { line: 'GET RID', answer: String.raw`^\w\w-\w\w-\w{4}\s*$` },
    { line: 'GET SWV', answer: String.raw`^"[^"]*" "[^"]*" "[^"]*"\s*$` },
    { line: 'GET TIM', answer: String.raw`^\d{6}\s*$` },
  ],
  reads: String.raw`(?i)^GET\b`,
  restarts: String.raw`(?i)^(REBOOT|ACT\s+(RSR|FMW\s+REBOOT))\b`,
  endsLogin: String.raw`(?i)^(EXIT|LOGOUT|REBOOT|ACCESS NODE|ACT (RSR|FMW)|FIRMWARE|PACKAGE)\b`,
  quotesPrompts: String.raw`(?i)^(INF|HELP)\b`,
  promptSettleMs: 150,
};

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

export function errorIn(command: string, lines: readonly string[]): Problem | null {
  const message = (QUOTING.test(command) ? lines.slice(0, 1) : lines).find((line) => /^(\w+ )?Error:/.test(line));
  if (message === undefined) return null;
  const next = NEXT_STEPS.find(([words]) => words.test(message))?.[1];
  return { kind: 'ERROR', message, next: next ?? 'Check the command and its values. INF and its name explain it.' };
}

class LmtGrammar extends Grammar {
  /** `@3 GET DOO` (11.3). */
  override splitAddress(line: string): { command: string; node?: string } {
    const [, node, command] = /^\s*@(\S+)\s+(.*)$/s.exec(line) ?? [];
    return node && command ? { command, node } : super.splitAddress(line);
  }

  override errorIn(command: string, lines: readonly string[]): Problem | null {
    return errorIn(command, lines) ?? objectionIn(command, lines);
  }
}

export const lmt: Grammar = new LmtGrammar(LMT);

export const promptAt = (text: string): Prompt | undefined => lmt.promptAt(text);
