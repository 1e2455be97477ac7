// Turns a reply's lines into values, by a command's patterns or its TextFSM template.
import type { Field } from '#shared/catalog/types';
import { choices } from '#shared/catalog/values';
import type { Data } from '#shared/exchange';
import { problemOf } from '#shared/problem';
import { inWords, parseOutput } from '../../protocols/textfsm/parse';
import type { Template } from '../../protocols/textfsm/template';
import { labelOf } from './forms';
import { groupsOf, type Patterns } from './patterns';
import type { CommandSpec, FieldSpec } from './schema';

/** Null is unknown. */
export type Value = string | number | null;
export type Row = Record<string, Value>;
export type Column = FieldSpec & { name: string; label: string };

export const isNumeric = ({ type, unit, scale, signal }: FieldSpec): boolean =>
  type ? type === 'number' : (unit ?? scale ?? signal) !== undefined;

function cellOf(column: Column, text: string | undefined): Value {
  if (text === undefined || !isNumeric(column)) return text?.trim() ?? null;
  if (!/^\s*[+-]?(?:\d+(?:\.\d+)?|0x[\da-f]+)\s*$/i.test(text)) return null;
  const number = Number((Number(text) / (column.scale ?? 1)).toPrecision(15));
  return Number.isFinite(number) ? number : null;
}

export class ReplyReader {
  readonly columns: Column[];
  readonly isList: boolean;
  readonly #sources: string[];

  constructor(
    private readonly spec: CommandSpec,
    private readonly patterns: Patterns,
    private readonly template: Template | undefined,
  ) {
    this.#sources = [spec.reply ?? spec.rows ?? []].flat();
    this.isList = spec.rows !== undefined || (template !== undefined && !spec.oneRecord);
    const specs = new Map(Object.entries(spec.fields ?? {}));
    const names = template?.values.map(({ name }) => name.toLowerCase()) ?? this.#sources.flatMap(groupsOf);
    this.columns = [...new Set(names)].map((name) => ({ name, label: labelOf(name), ...specs.get(name) }));
  }

  get fields(): Field[] {
    const fields = this.columns.map(({ name, label, unit, secret, choices: words }) => ({
      ...{ name, label, unit, secret },
      choices: words && choices(words),
    }));
    return this.isList ? [{ name: 'rows', label: 'Rows', fields }] : fields;
  }

  /** Null for a reply that is not understood. Throws `too-slow`. */
  read(lines: readonly string[]): Data | null {
    if (this.columns.length === 0) return null;
    const rows = this.template ? this.#byTemplate(this.template, lines) : this.#limited(lines, () => this.#rows(lines));
    // A reply is empty only where the device says so.
    const saidEmpty = (): boolean => (lines.length > 0 ? lines : ['']).every((line) => this.#skips(line));
    if (!rows || (rows.length === 0 && !this.#limited(lines, saidEmpty))) return null;
    return this.isList ? { rows } : (rows[0] ?? this.#rowOf(new Map()));
  }

  /** Of data that `read` gave. A reply that is no list is one row. */
  rowsIn(data: Data): Row[] {
    return (this.isList ? data.rows : [data]) as Row[];
  }

  /** `lines`, with `text` where the field stands. */
  rewrite(lines: readonly string[], field: string, text: string): string[] {
    return lines.map((line) => {
      const [from, to] =
        this.#sources.map((source) => this.patterns.find(source, line)?.indices?.groups?.[field]).find(Boolean) ?? [];
      return from === undefined ? line : line.slice(0, from) + text + line.slice(to);
    });
  }

  #limited<T>(lines: readonly string[], work: () => T): T {
    return this.patterns.within(lines.join().length, work);
  }

  #rowOf(texts: ReadonlyMap<string, string | undefined>): Row {
    return Object.fromEntries(this.columns.map((column) => [column.name, cellOf(column, texts.get(column.name))]));
  }

  #skips(line: string): boolean {
    return [this.spec.skip ?? []].flat().some((source) => this.patterns.find(source, line));
  }

  #groupsIn(line: string): [string, string][] {
    return this.#sources
      .flatMap((source) => Object.entries(this.patterns.find(source, line)?.groups ?? {}))
      .filter(([, text]) => text !== undefined);
  }

  #rows(lines: readonly string[]): Row[] | null {
    const found = lines.filter((line) => !this.#skips(line)).map((line) => this.#groupsIn(line));
    // A line that is neither a row nor a heading may be a row that noise has damaged.
    if (this.isList)
      return found.some((groups) => groups.length === 0) ? null : found.map((groups) => this.#rowOf(new Map(groups)));
    const firstWins = found.flat().reverse();
    return firstWins.length > 0 ? [this.#rowOf(new Map(firstWins))] : [];
  }

  #byTemplate(template: Template, lines: readonly string[]): Row[] | null {
    try {
      // TextFSM gives a value that it did not find as an empty text.
      return parseOutput(template, lines.join('\n')).map((record) =>
        this.#rowOf(new Map(Object.entries(record).map(([name, cell]) => [name, inWords(cell) || undefined]))),
      );
    } catch (error) {
      if (problemOf(error).kind === 'unexpected') return null;
      throw error;
    }
  }
}
