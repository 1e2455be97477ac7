// The ways in which slots are laid out in a reply.
import type { Field } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import { bodyOf, groupsOf, prefixOf, splitValues, unquote } from '../../protocols/at/syntax';
import { decodeString } from './charset';
import { type DataOf, fieldOf, readSlot, type Slot } from './slots';

/** An answer on its way to being decoded. */
export interface ReplyText {
  /** As they came. */
  lines: readonly string[];
  /** The lines that carry the command's prefix, without it. Where none does, all the lines. */
  bodies: readonly string[];
  /** The command's own values, without quotes. */
  args: readonly string[];
  charset: string;
}

export interface Shape<T extends Data = Data> {
  fields: Field[];
  /** Null when the answer is not understood. */
  decode(answer: ReplyText): T | null;
  /** For an answer of one line: how well a line fits. Of several with its prefix, the rest are reports. */
  fit?(body: string): number;
}

/** A plain list of slots is one line of values. */
export type Layout = Slot[] | Shape;

/** What a layout is decoded to. */
export type Decodes<L> = L extends Slot[] ? DataOf<L[number]> : L extends Shape<infer T> ? T : never;

export function shapeOf<L extends Layout>(layout: L): Shape<Decodes<L>>;
export function shapeOf(layout: Layout): Shape {
  return Array.isArray(layout) ? record(layout) : layout;
}

/** Reads values by their places. A last slot marked `rest` takes all that is left. */
export function readValues<S extends Slot>(slots: readonly S[], values: readonly string[], charset: string): DataOf<S>;
export function readValues(slots: readonly Slot[], values: readonly string[], charset: string): Data {
  const data: Data = {};
  slots.forEach((slot, at) => {
    data[slot.name] = readSlot(slot, slot.rest ? values.slice(at).join(',') : values[at], charset);
  });
  return data;
}

function known(data: Data): number {
  return Object.values(data).filter((value) => value !== null).length;
}

function record(slots: Slot[]): Shape {
  return {
    fields: slots.map(fieldOf),
    decode: ({ bodies, charset }) => readValues(slots, splitValues(bodies[0] ?? ''), charset),
    fit: (body) => known(readValues(slots, splitValues(body), 'IRA')),
  };
}

function list(name: string, label: string, slots: Slot[], recordsOf: (answer: ReplyText) => string[][]): Shape {
  return {
    fields: [{ name, label, fields: slots.map(fieldOf) }],
    decode: (answer) => ({
      [name]: recordsOf(answer)
        .map((values) => readValues(slots, values, answer.charset))
        .filter((data) => known(data) > 0),
    }),
  };
}

/** A record on each line: `+CGDCONT: 1,...`, `+CGDCONT: 2,...`. */
export function rows<N extends string, S extends Slot>(
  name: N,
  label: string,
  slots: S[],
): Shape<Record<N, DataOf<S>[]>>;
export function rows(name: string, label: string, slots: Slot[]): Shape {
  return list(name, label, slots, ({ bodies }) => bodies.map(splitValues));
}

/** Records one after another, in brackets or flat, over any number of lines, after the `lead` values if any. */
export function repeated<N extends string, S extends Slot, Lead extends Slot = never>(
  name: N,
  label: string,
  slots: S[],
  lead?: Lead[],
): Shape<Record<N, DataOf<S>[]> & DataOf<NoInfer<Lead>>>;
export function repeated(name: string, label: string, slots: Slot[], lead: Slot[] = []): Shape {
  const valuesOf = ({ lines }: ReplyText): string[] =>
    splitValues(lines.map((line) => bodyOf(line).replace(/,\s*$/, '')).join(','));
  const records = list(name, label, slots, (answer) => {
    const values = valuesOf(answer).slice(lead.length);
    if (values[0]?.startsWith('(')) return groupsOf(values.join(','));
    const count = Math.ceil(values.length / slots.length);
    return Array.from({ length: count }, (_, at) => values.slice(at * slots.length, (at + 1) * slots.length));
  });
  return {
    fields: [...lead.map(fieldOf), ...records.fields],
    decode: (answer) => ({ ...readValues(lead, valuesOf(answer), answer.charset), ...records.decode(answer) }),
  };
}

/** Free text, without prefix or quotes, its lines joined by LF. */
export function prose<N extends string>(name: N, label: string): Shape<Record<N, string | null>>;
export function prose(name: string, label: string): Shape {
  return custom([{ name, label }], ({ lines, charset }) => {
    const plain = lines.map((line) => {
      const body = prefixOf(line) && line.includes(':') ? bodyOf(line) : line;
      const values = splitValues(body);
      const quoted = values.every((value) => /^".*"$/s.test(value));
      return quoted ? values.map((value) => decodeString(unquote(value), charset)).join() : body;
    });
    return { [name]: plain.length > 0 ? plain.join('\n') : null };
  });
}

/** A line of values, then data on the lines after it. */
export function headed<S extends Slot, N extends string>(slots: S[], data: Slot<N>): Shape<DataOf<S | Slot<N, string>>>;
export function headed(slots: Slot[], data: Slot): Shape {
  return custom([...slots, data], ({ lines, bodies, charset }) => ({
    ...readValues(slots, splitValues(bodies[0] ?? ''), charset),
    [data.name]: lines.length > 0 ? lines.slice(1).join('\n') : null,
  }));
}

/** For a layout that nothing above describes. */
export function custom<T extends Data>(fields: (Slot | Field)[], decode: (answer: ReplyText) => T | null): Shape<T> {
  return { fields: fields.map((field) => ('type' in field ? fieldOf(field) : field)), decode };
}

/** The layout, for a device whose lines must first be put into its order. */
export function reshaped<L extends Layout>(layout: L, mend: (body: string) => string): Shape<Decodes<L>> {
  const shape = shapeOf(layout);
  return { ...shape, decode: (answer) => shape.decode({ ...answer, bodies: answer.bodies.map(mend) }) };
}

/** Adds values that are worked out from the others: dBm from a step number. */
export function derived<L extends Layout, T extends Data>(
  layout: L,
  fields: (Slot | Field)[],
  derive: (data: Decodes<L>) => T,
): Shape<T & Decodes<L>> {
  const shape = shapeOf(layout);
  const added = custom(fields, () => null).fields;
  return {
    ...shape,
    fields: [...added, ...shape.fields],
    decode(answer) {
      const data = shape.decode(answer);
      return data && Object.assign({}, derive(data), data);
    },
  };
}
