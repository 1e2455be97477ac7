// A cell is one value of a reply: how it is read, how it is labelled, and what may be written in its place.
import type { Field, NumberType, Param, TextType, ValueType } from '#shared/catalog/types';
import { choice, decimal, text as textType } from '#shared/catalog/values';
import { dateOf, momentOf, timeOf, Words } from './words';

export interface Cell<T> extends Omit<Param, 'name'> {
  fields?: Field[];
  places?: Field['places'];
  /** Undefined for what it does not understand. Null is the device's own "unknown", a dash. */
  read(words: Words): T | undefined;
}

export type Cells = Record<string, Cell<unknown>>;
export type RecordOf<C extends Cells> = { [K in keyof C]: C[K] extends Cell<infer T> ? T : never };
type TextOptions = Omit<TextType, 'kind'>;

export function fieldsOf(cells: Cells): Field[] {
  return Object.entries(cells).map(([name, { label, type, secret, fields, places }]) => ({
    name,
    label,
    ...(type.kind === 'number' && type.unit && { unit: type.unit }),
    ...(type.kind === 'choice' && { choices: type.choices }),
    ...(secret && { secret }),
    ...(fields && { fields }),
    ...(places && { places }),
  }));
}

export function paramsOf(cells: Cells): Param[] {
  return Object.entries(cells).map(([name, { read: _read, fields: _fields, places: _places, ...param }]) => ({
    name,
    ...param,
  }));
}

/** One word, where a dash means unknown. */
export function cell<T>(label: string, type: ValueType, parse: (word: string) => T | undefined): Cell<T | null> {
  return {
    label,
    type,
    read(words) {
      const word = words.next();
      if (word === undefined) return undefined;
      return word === '-' ? null : parse(word);
    },
  };
}

function isInRange(value: number, { min = -Infinity, max = Infinity, step }: Omit<NumberType, 'kind'>): boolean {
  return value >= min && value <= max && (step !== 1 || Number.isInteger(value));
}

/** A number outside its documented range is unknown. The values beside it still stand. */
export function measure(label: string, options: Omit<NumberType, 'kind'> = {}): Cell<number | null> {
  return cell(label, decimal(options), (word) => {
    if (!/^[+-]?\d{1,15}(\.\d+)?$/.test(word)) return undefined;
    const value = Number(word) / (options.scale ?? 1);
    return isInRange(value, options) || options.special?.some((each) => each.value === word) ? value : null;
  });
}

export function whole(label: string, options: Omit<NumberType, 'kind'> = {}): Cell<number | null> {
  return measure(label, { step: 1, ...options });
}

export const count = (label: string, unit?: string): Cell<number | null> => whole(label, { min: 0, unit });

export const percent = (label: string, scale?: number): Cell<number | null> =>
  measure(label, { min: 0, max: 100, unit: '%', scale });

export function flag(label: string, no = 'No', yes = 'Yes'): Cell<boolean | null> {
  return cell(label, choice({ 0: no, 1: yes }), (word) => (word === '0' || word === '1' ? word === '1' : undefined));
}

/** One of a few codes, kept as on the wire. */
export function coded<const K extends string | number>(label: string, labels: Record<K, string>): Cell<`${K}` | null> {
  const codes = Object.keys(labels) as `${K}`[];
  return cell(label, choice(labels), (word) => codes.find((code) => code.toUpperCase() === word.toUpperCase()));
}

export function word(label: string, options: TextOptions = {}): Cell<string | null> {
  return cell(label, textType(options), (word) => (word.includes('"') ? undefined : word));
}

/** A word that is garbled unless it fits its pattern. */
export function shaped(label: string, options: TextOptions & { pattern: string }): Cell<string | null> {
  const pattern = new RegExp(`^(?:${options.pattern})$`);
  return cell(label, textType(options), (word) => (pattern.test(word) ? word : undefined));
}

export function quoted(label: string): Cell<string> {
  return { label, type: textType(), read: (words) => (words.ahead.startsWith('"') ? unbroken(words) : undefined) };
}

function unbroken(words: Words): string | undefined {
  const inner = words.next();
  return inner?.includes('"') ? undefined : inner;
}

/** The rest of the line, as it stands. */
export function text(label: string, options: TextOptions = {}): Cell<string> {
  return { label, type: textType(options), rest: true, read: (words) => words.rest() };
}

/** A name. Only double quotes keep a run of spaces (5.5, 9.19), and spaces at either end could not be read back. */
export function phrase(label: string, maxLength: number): Cell<string> {
  const expects = `up to ${maxLength} Western European characters, with no space at either end`;
  const pattern = '(?! )[ -~\\xa1-\\xff]*(?<! )';
  return { ...text(label, { maxLength, pattern, expects }), quotedIf: '^$| {2}|^"|"$' };
}

/** The rest of the line, quoted or not. Null where there is none. */
export function remark(label: string): Cell<string | null> {
  return { label, type: textType(), read: (words) => words.rest().replace(/^"(.*)"$|^-$/, '$1') || null };
}

export function timeOfDay(label: string): Cell<string | null> {
  const pattern = '(?:[01]\\d|2[0-3])[0-5]\\d[0-5]\\d';
  return cell(label, textType({ pattern, expects: 'a time as HHMMSS, such as 150542' }), timeOf);
}

export function day(label: string): Cell<string | null> {
  const pattern = '(?:0[1-9]|[12]\\d|3[01])(?:0[1-9]|1[0-2])\\d\\d';
  return cell(label, textType({ pattern, expects: 'a date as DDMMYY, such as 241205' }), dateOf);
}

/** `HHMMSS DDMMYY`. "Never" is written with dashes, or as the first seconds of 1970. */
export function moment(label: string): Cell<string | null> {
  return {
    label,
    type: textType(),
    read(words) {
      const time = words.next() ?? '';
      if (time === '-') {
        if (/^-(\s|$)/.test(words.ahead)) words.next();
        return null;
      }
      const date = words.next() ?? '';
      return /^00000[01] 010170$/.test(`${time} ${date}`) ? null : momentOf(time, date);
    },
  };
}

/** A value that may be left out, of a reply or of a command. */
export function optional<T>(inner: Cell<T>): Cell<T | null> & { optional: true } {
  return {
    ...inner,
    optional: true,
    read(words) {
      const start = words.at;
      const value = inner.read(words);
      if (value === undefined) words.at = start;
      return value ?? null;
    },
  };
}

export function secret<T>(inner: Cell<T>): Cell<T> {
  return { ...inner, secret: true };
}

export function example<T>(initial: string, inner: Cell<T>): Cell<T> {
  return { ...inner, initial };
}

export function group<C extends Cells>(label: string, cells: C): Cell<RecordOf<C>> {
  return {
    label,
    type: textType(),
    fields: fieldsOf(cells),
    read(words) {
      const record: Record<string, unknown> = {};
      for (const [name, inner] of Object.entries(cells)) {
        record[name] = inner.read(words);
        if (record[name] === undefined) return undefined;
      }
      return record as RecordOf<C>;
    },
  };
}

/** The same cell to the end of the line, by position. A garbled item is unknown, and the others keep their places. */
export function each<T>(label: string, item: Cell<T>): Cell<(T | null)[]> {
  return {
    ...item,
    label,
    read(words) {
      const items: (T | undefined)[] = [];
      while (!words.ended) {
        const start = words.at;
        items.push(item.read(words));
        if (words.at === start) words.next();
      }
      return items.some((value) => value !== undefined) ? items.map((value) => value ?? null) : undefined;
    },
  };
}

/** As `each`, where a dash means that nothing is there: a garbled item must not pass for that. */
export function every<T>(label: string, item: Cell<T>): Cell<(T | null)[]> {
  const all = each(
    label,
    mapped(item, (value) => ({ value })),
  );
  return mapped(all, (items) => (items.includes(null) ? undefined : items.map((one) => one?.value ?? null)));
}

/** A list whose places stand for numbered things: nodes from 0, inputs from 1. */
export function per<T>(noun: string, first: number, label: string, item: Cell<T>): Cell<(T | null)[]> {
  return { ...each(label, item), places: { noun, first } };
}

/** Names to the end of the line. None is written as a dash, or as nothing. */
export function names(label: string, item = word(label)): Cell<string[]> {
  const all = each(label, item);
  return { ...all, read: (words) => (words.ended ? [] : all.read(words)?.filter((name) => name !== null)) };
}

/** A cell that reads one word piece by piece: `0010` by character, `1:2` at its colon. */
export function split<T>(at: string, inner: Cell<T>): Cell<T> {
  return { ...inner, read: (words) => readAll(inner, words.next()?.split(at).join(' ') ?? '') };
}

/** Changes what a cell yields. */
export function mapped<T, U>(inner: Cell<T>, change: (value: T) => U | undefined): Cell<U> {
  return {
    ...inner,
    read(words) {
      const value = inner.read(words);
      return value === undefined ? undefined : change(value);
    },
  };
}

/** Reads a whole line. Words left over mean that the layout is not the one expected. */
export function readAll<T>(inner: Cell<T>, line: string): T | undefined {
  const words = new Words(line);
  const value = inner.read(words);
  return words.ended ? value : undefined;
}
