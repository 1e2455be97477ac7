// Runs a TextFSM template over a command's output.
import { fault } from '#shared/problem';
import { withinLimit } from '../time-limit';
import { matchAtStart } from './python-pattern';
import type { Rule, Template, Value } from './template';

/** Null where its group took no part in the match. */
type Item = string | null | Record<string, string | null>;
export type ParsedCell = string | Item[];
/** Keyed by the values' names in lower case. */
export type ParsedRecord = Record<string, ParsedCell>;

/** The slowest real output takes a few milliseconds. This is long for that, and short for a person at a terminal. */
const LEAST_LIMIT_MS = 400;
const LIMIT_MS_PER_CHARACTER = 1 / 200;

export function inWords(cell: ParsedCell): string {
  if (typeof cell === 'string') return cell;
  return cell.map((item) => (typeof item === 'string' ? item : Object.values(item ?? {}).join(' '))).join(', ');
}

const isEmpty = (cell: ParsedCell | null): boolean => !cell?.length;

function itemOf({ inner }: Value, text: string | null): Item {
  const match = inner && text !== null && matchAtStart(inner, text);
  return match ? Object.fromEntries([...inner.groups].map(([name, group]) => [name, match[group] ?? null])) : text;
}

/** The record that is being filled, and those that are done. */
class Rows {
  readonly done: ParsedCell[][] = [];
  #cells: (ParsedCell | null)[] = [];

  constructor(private readonly values: readonly Value[]) {
    this.clear(true);
  }

  assign(at: number, text: string | null): void {
    const [value, cell] = [this.values[at], this.#cells[at]];
    if (!value) return;
    if (Array.isArray(cell)) cell.push(itemOf(value, text));
    else this.#cells[at] = text;
    if (!text || !value.options.has('Fillup')) return;
    const filled = this.done.findLastIndex((row) => !isEmpty(row[at] ?? null));
    for (const row of this.done.slice(filled + 1)) row[at] = text;
  }

  clear(withFilldown: boolean): void {
    this.#cells = this.values.map(({ options }, at) => {
      if (options.has('Filldown') && !withFilldown) return this.#cells[at] ?? null;
      return options.has('List') ? [] : null;
    });
  }

  record(): void {
    const cells = this.#cells;
    const lacking = this.values.some(({ options }, at) => options.has('Required') && isEmpty(cells[at] ?? null));
    // A value that matched an empty text counts as given.
    const given = cells.some((cell) => cell === '' || !isEmpty(cell));
    if (given && !lacking) this.done.push(cells.map((cell) => (Array.isArray(cell) ? [...cell] : (cell ?? ''))));
    this.clear(false);
  }
}

/** As Python splits them, for the templates' sake. */
function linesOf(text: string): string[] {
  const lines = text.split(/\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Throws `unexpected` where the template's own `Error` rule matches, and `too-slow` for a pattern that runs away. */
export function parseOutput({ name, values, states }: Template, output: string): ParsedRecord[] {
  const rows = new Rows(values);
  let state = 'Start';
  let trying: Rule | undefined;
  let lineNumber = 0;

  function take(line: string): void {
    for (trying of states.get(state) ?? []) {
      const match = matchAtStart(trying.pattern, line);
      if (!match) continue;
      const { captures, record, step, target } = trying;
      for (const { value, group } of captures) rows.assign(value, match[group] ?? null);
      if (record === 'Record') rows.record();
      else if (record !== 'NoRecord') rows.clear(record === 'Clearall');
      if (step === 'Error') {
        const message = `${name} does not expect line ${lineNumber} of the output${target ? ` (${target})` : ''}: ${line.slice(0, 200)}`;
        throw fault('unexpected', message, 'Check that it is the output of that command, with no log line in it.');
      }
      if (step === 'Continue') continue;
      state = target ?? state;
      return;
    }
  }

  const run = (): void => {
    for (const line of linesOf(output)) {
      lineNumber++;
      take(line);
      if (state === 'End' || state === 'EOF') break;
    }
    if (state !== 'End' && !states.has('EOF')) rows.record();
  };
  withinLimit(LEAST_LIMIT_MS + output.length * LIMIT_MS_PER_CHARACTER, run, () => {
    const message = `${name}, line ${trying?.line}: the pattern was stopped, since it took too long on line ${lineNumber} of the output.`;
    return fault('too-slow', message, 'Rewrite it with no repeat inside a repeat.');
  });
  const keys = values.map((value) => value.name.toLowerCase());
  return rows.done.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at] ?? ''])));
}

/** For a command with several templates. Each adds its own columns to the first's rows: by `Key`, or else in order. */
export function parseJoined(templates: readonly Template[], output: string): ParsedRecord[] {
  let joined: ParsedRecord[] | undefined;
  let keys: string[] = [];
  for (const template of templates) {
    const records = parseOutput(template, output);
    const blank = Object.fromEntries(template.values.map(({ name }) => [name.toLowerCase(), '']));
    const keyOf = (record: ParsedRecord): string => JSON.stringify(keys.map((key) => record[key]));
    const byKey = new Map(records.toReversed().map((record) => [keyOf(record), record]));
    joined =
      joined?.map((row, at) => ({
        ...row,
        ...blank,
        ...(keys.length > 0 ? byKey.get(keyOf(row)) : records[at]),
        ...row,
      })) ?? records;
    if (keys.length === 0)
      keys = template.values.flatMap(({ name, options }) => (options.has('Key') ? name.toLowerCase() : []));
  }
  return joined ?? [];
}
