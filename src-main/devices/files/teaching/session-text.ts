// Finds the prompt, the typed commands and their replies in what a plain terminal has shown.
import { asksForSecret, endOf, KEYWORD } from '#shared/catalog/secret-words';
import { MASK, maskAfter } from '#shared/catalog/secrets';
import { HIDDEN, MAX_REPLY_COLUMNS, MAX_REPLY_LINES, type Seen } from '#shared/model/lesson';
import { asShown } from '../../../protocols/prompt/grammar';
import { shapeOf } from './value-pattern';

const MOST_COMMANDS = 50;
const LIKE_A_PROMPT = /^.{0,60}?[>#$%]+ ?/;
const LOGIN = /^(?:\S+ )?(?:login|user ?name|user): ?/i;
const REFUSAL =
  /^(?:% ?)?(?:err(?:or)?|(?:unknown|unrecognized|invalid|bad|illegal) (?:command|input|parameter|argument|option)|syntax error)\b/i;
/** What a device file can hold. Braces would stand for a value. */
const COMMAND = /^[ -z|~]{1,200}$/;
export const PAGER = String.raw`^\s*-+ ?\(?[Mm](?:ore|ORE)\)? ?-+\s*$`;

/** A carriage return goes back over its line, except on a device that knows no other line end. */
function linesIn(text: string): string[] {
  return text.split(text.includes('\n') ? '\n' : '\r').map((line) => {
    const drawn = line.split('\r').map(asShown);
    return (drawn.findLast((each) => each.trim() !== '') ?? '').slice(0, MAX_REPLY_COLUMNS);
  });
}

/** The line at which the device stands, if it has stood there before. Otherwise the likely start of most lines. */
function proposePrompt(lines: readonly string[]): string {
  const open = lines.at(-1) ?? '';
  const lead = open.trimEnd();
  const before = lines.slice(0, -1).findLast((line) => line.startsWith(lead) && line.trimEnd() !== lead);
  if (/[>#$%:\]*)?]$/.test(lead) && before && !LOGIN.test(open) && !asksForSecret(open))
    return before[lead.length] === ' ' ? `${lead} ` : lead;
  const counts = new Map<string, number>();
  for (const line of lines) {
    const [start] = LIKE_A_PROMPT.exec(line) ?? [];
    if (start && !/^\s|\d ?%|^%/.test(start)) counts.set(start, (counts.get(start) ?? 0) + 1);
  }
  return [...counts].sort(([, one], [, other]) => one - other).at(-1)?.[0] ?? '';
}

export const namesSecret = (text: string): boolean => KEYWORD.test(`${text} `);

/** Less what follows a secret's keyword, and less each of `secrets` wherever it stands. */
export function withoutSecrets(line: string, secrets: readonly string[]): string {
  const masked = maskAfter(KEYWORD, line).replaceAll(MASK, HIDDEN);
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), masked);
}

/** Of a command or a question that names a secret, the last word. A later reply may repeat it with no keyword. */
function secretIn(line: string): string[] {
  const end = endOf(KEYWORD, line);
  return end === undefined ? [] : (/[^\s:="'*]{4,}(?=["']?\s*$)/.exec(line.slice(end)) ?? []);
}

export function readSession(text: string, given?: string): Seen {
  const lines = linesIn(text);
  const prompt = given ?? proposePrompt(lines);
  const atPrompt = new RegExp(prompt.trim() === '' ? '(?!)' : `^${shapeOf(prompt.trim())}`);
  const starts = lines.flatMap((line, at) => (atPrompt.test(line) ? at : []));
  // A reply is whole only once the next prompt has come.
  const exchanges = starts.slice(0, -1).map((start, at) => ({
    command: (lines[start] ?? '').replace(atPrompt, '').trim(),
    reply: lines.slice(start + 1, starts[at + 1]).flatMap((line) => line.trimEnd() || []),
  }));
  const secrets = [...exchanges.map(({ command }) => command), ...lines.filter(asksForSecret)].flatMap(secretIn);
  const known = [...new Set(secrets)].slice(-200);

  const errors = new Set<string>();
  const commands = new Map<string, string[]>();
  for (const { command, reply } of exchanges.reverse()) {
    const refusal = reply.length <= 2 && REFUSAL.exec(reply.at(-1) ?? '')?.[0];
    if (refusal && !/[:=]\s*\d+$/.test(reply.at(-1) ?? '')) errors.add(refusal);
    else if (reply.length === 0 || reply.length > MAX_REPLY_LINES || commands.has(command)) continue;
    else if (COMMAND.test(command) && !namesSecret(command) && !known.some((secret) => command.includes(secret)))
      commands.set(command, reply);
  }
  const loginLines = lines.slice(0, starts[0]).map((line) => LOGIN.exec(line)?.[0]);
  const shown = (line: string): string => withoutSecrets(line, known).slice(0, MAX_REPLY_COLUMNS);
  return {
    prompt,
    habits: {
      login: loginLines.find((line) => line && !/^last /i.test(line)),
      pages: text.split(/[\r\n\b\x1b]|(?<=\[\d{0,3}m)/).some((piece) => new RegExp(PAGER).test(piece)),
      errors: [...errors].slice(0, 20),
    },
    commands: [...commands].slice(0, MOST_COMMANDS).map(([command, reply]) => ({ command, lines: reply.map(shown) })),
  };
}
