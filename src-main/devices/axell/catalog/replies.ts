import type { Field } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import { type Cell, type Cells, fieldsOf, group, type RecordOf, readAll } from './cells';

/** The layout of a whole reply. */
export interface Layout<T extends Data> {
  fields: Field[];
  /** `args` are the values that the command was given. Null for a reply that is not understood. */
  decode(lines: string[], args: string[]): T | null;
}

export function oneLine<C extends Cells>(cells: C): Layout<RecordOf<C>> {
  const record = group('', cells);
  return {
    fields: fieldsOf(cells),
    decode: (lines) => (lines.length > 1 ? null : (readAll(record, lines[0] ?? '') ?? null)),
  };
}

/** The first of two layouts that fits. */
export function either<A extends Data, B extends Data>(first: Layout<A>, second: Layout<B>): Layout<A | B> {
  return {
    fields: [...first.fields, ...second.fields.filter(({ name }) => first.fields.every((own) => own.name !== name))],
    decode: (lines, args) => first.decode(lines, args) ?? second.decode(lines, args),
  };
}

/** One entry of a list that is read by number. Past its end the device answers with dashes. */
export function item<T>(record: Cell<T>): Layout<{ item: T | null }> {
  const line = oneLine({ item: record });
  return {
    fields: line.fields,
    decode: (lines, args) => (/^[\s-]*-\s*$/.test(lines.join(' ')) ? { item: null } : line.decode(lines, args)),
  };
}

export type Listing<T> = { items: T[]; unreadable: string[] };

/** A record on each line. A garbled one costs only itself. */
export function listing<T>(record: Cell<T>): Layout<Listing<T>> {
  return {
    fields: [...fieldsOf({ items: record }), { name: 'unreadable', label: 'Lines not understood' }],
    decode(lines) {
      const found: Listing<T> = { items: [], unreadable: [] };
      for (const line of lines) {
        const value = readAll(record, line);
        if (value === undefined) found.unreadable.push(line);
        else found.items.push(value);
      }
      return found.items.length === 0 && lines.length > 0 ? null : found;
    },
  };
}

/** Text meant for people, in a layout that the manual does not fix. */
export const prose: Layout<{ text: string }> = {
  fields: [{ name: 'text', label: 'Reply' }],
  decode: (lines) => (lines.length > 0 ? { text: lines.join('\n') } : null),
};
