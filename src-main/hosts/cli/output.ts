import { InvalidArgumentError } from 'commander';
import stringWidth from 'string-width';
import { describeOutcome, type SentLine } from '#shared/model/outcome';
import type { Problem } from '#shared/problem';

export type Cell = string | number | null | undefined;

/** A device's text must not move the cursor or retitle the person's shell. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** To standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** JSON escapes the other control characters itself. */
export function printableJson(json: string): string {
  return json.replace(/[\x7f-\x9f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function printJson(value: unknown, indent?: number): void {
  print(printableJson(JSON.stringify(value, null, indent)));
}

/** To standard error: progress, and what went wrong. */
export function say(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Columns under their headings. Null is shown as unknown. */
export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const words = (cell: Cell): string => (cell === null ? 'unknown' : String(cell ?? '').replace(/\s*[\n\t]\s*/g, ' '));
  const lines = [...(headings.length > 0 ? [headings] : []), ...rows].map((row) => row.map(words));
  const widths: number[] = [];
  for (const line of lines)
    for (const [at, text] of line.entries()) widths[at] = Math.max(widths[at] ?? 0, stringWidth(text));
  const pad = (text: string, at: number): string => text + ' '.repeat((widths[at] ?? 0) - stringWidth(text));
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}

/** One line of `send` or `decode`. */
export function exchangeJson({
  command,
  node,
  ok,
  lines,
  data,
  unsolicited,
  error,
  outcome,
}: Omit<SentLine, 'origin' | 'at' | 'durationMs'>): object {
  return {
    command,
    node: node || undefined,
    ok,
    lines,
    data,
    unsolicited,
    error: error && { code: null, ...error },
    outcome,
  };
}

/** As it would read in a terminal, or as one line of JSON for a program. */
export function printExchange(exchange: SentLine, json: boolean | undefined): void {
  const { command, unsolicited, lines, outcome, outcomeText } = exchange;
  const ending = outcome ? [describeOutcome(outcome, outcomeText)] : [];
  if (json || !process.stdout.isTTY) printJson(exchangeJson(exchange));
  else print([`> ${command}`, ...unsolicited, ...lines, ...ending].join('\n'));
}

export function exitCodeOf({ kind }: Problem): 1 | 2 {
  return ['bad-input', 'out-of-range', 'unconfirmed'].includes(kind) ? 2 : 1;
}

/** Reads a flag's number. */
export function numberFrom(min: number, max: number, kind: 'whole' | 'any' = 'whole'): (text: string) => number {
  return (text) => {
    const number = text.trim() === '' ? Number.NaN : Number(text);
    if (number >= min && number <= max && (kind === 'any' || Number.isInteger(number))) return number;
    throw new InvalidArgumentError(`Give a ${kind === 'whole' ? 'whole ' : ''}number from ${min} to ${max}.`);
  };
}
