// A slot is one value of a manual's table. Declared once, it is both a form's parameter and a reply's field.
import type { Field, NumberType, Param, TextType, ValueType } from '#shared/catalog/types';
import { choice, decimal, integer, text } from '#shared/catalog/values';
import { unquote } from '../../protocols/at/syntax';
import { decodeString, decodeUcs2, looksLikeUcs2 } from './charset';

export interface Slot<Name extends string = string, Value = unknown> extends Param {
  name: Name;
  /** Wire values that mean "not known", such as 99 in `+CSQ`. */
  unknown?: (string | number)[];
  /** No maker adds codes to its list, so any other is unknown. */
  closed?: boolean;
  /** Its range binds only what is written: some models report more. */
  wider?: boolean;
  /** Replaces the usual reading. Gets the value without its quotes, and never an empty or unknown one. */
  read?: (wire: string, charset: string) => Value | null;
}

/** What a line of these slots is decoded to. */
export type DataOf<S extends Slot> = {
  [Each in S as Each['name']]: Each extends Slot<string, infer V> ? V | null : never;
};

/** What a list of choices is read as, going by its keys. */
type Chosen<Key> = string extends Key ? string | number : [Key] extends [number | `-${number}`] ? number : string;

type More<V> = Partial<Omit<Slot<string, V>, 'name' | 'label' | 'type'>>;
export type NumberOptions<V = number> = Omit<NumberType, 'kind'> & More<V>;
export type TextOptions<V = string> = Omit<TextType, 'kind'> & More<V>;

function slot<N extends string, V>(
  name: N,
  label: string,
  options: More<V>,
  typeOf: (options: object) => ValueType,
): Slot<N, V> {
  const { help, optional, initial, secret, quoted, prefix, rest, unknown, closed, wider, read, ...ofType } = options;
  const more = Object.entries({ help, optional, initial, secret, quoted, prefix, rest, unknown, closed, wider, read });
  return { name, label, type: typeOf(ofType), ...Object.fromEntries(more.filter(([, value]) => value !== undefined)) };
}

/** A whole number, or with `scale` or `step` a decimal one. `{ scale: 10, unit: 'MHz' }` reads 14305 as 1430.5. */
export function num<N extends string>(name: N, label: string, options: NumberOptions = {}): Slot<N, number> {
  return slot(name, label, options, options.scale && options.scale > 1 ? decimal : integer);
}

/** One of a list. It is read as a number when every value is one, and otherwise as text. */
export function pick<N extends string, L extends Record<string, string>>(
  name: N,
  label: string,
  labels: L,
  options: More<Chosen<keyof L>> = {},
): Slot<N, Chosen<keyof L>> {
  return slot(name, label, options, () => choice(labels));
}

/** One of a list, in quotes. */
export function word<N extends string>(
  name: N,
  label: string,
  labels: Record<string, string>,
  options: More<string> = {},
): Slot<N, string> {
  return slot(name, label, { quoted: true, ...options }, () => choice(labels));
}

/** 0 or 1. */
export function flag<N extends string>(name: N, label: string, options: More<number> = {}): Slot<N, number> {
  return pick(name, label, { 0: 'Off', 1: 'On' }, options);
}

/** Text in quotes. It is read in the modem's character set. */
export function str<N extends string>(name: N, label: string, options: TextOptions = {}): Slot<N, string> {
  return slot(name, label, { quoted: true, ...options }, text);
}

/** Text with no quotes, read just as it stands: leading zeros survive. */
export function bare<N extends string>(name: N, label: string, options: TextOptions = {}): Slot<N, string> {
  return slot(name, label, { read: String, ...options }, text);
}

/** Hex digits, read as a number. For data that is to stay hex, use `octets`. */
export function hex<N extends string>(name: N, label: string, options: TextOptions<number> = {}): Slot<N, number> {
  const digits = { quoted: true, pattern: '[0-9A-Fa-f]+', expects: 'hex digits', read: readHex };
  return slot(name, label, { ...digits, ...options }, text);
}

/** Bytes written in hex, in quotes. */
export function octets<N extends string>(name: N, label: string, options: TextOptions = {}): Slot<N, string> {
  return str(name, label, { pattern: '(?:[0-9A-Fa-f]{2})*', expects: 'pairs of hex digits', read: String, ...options });
}

/** The same slots, which a form may leave out: `[cid, ...optional(type, apn)]`. */
export function optional<S extends Slot[]>(...slots: S): S[number][] {
  return slots.map((given) => ({ ...given, optional: true }));
}

/** The slot, read as something other than its type says. */
export function readAs<N extends string, V>(
  given: Slot<N>,
  read: (wire: string, charset: string) => V | null,
): Slot<N, V> {
  return { ...given, read };
}

function readHex(wire: string): number | null {
  const digits = wire.length > 8 && looksLikeUcs2(wire) ? decodeUcs2(wire) : wire.trim().replace(/^0x/i, '');
  return /^[0-9a-f]{1,13}$/i.test(digits) ? Number.parseInt(digits, 16) : null;
}

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

const codesByChoices = new WeakMap<object, Set<number> | null>();

/** Null where the choices are words. */
function codesOf(choices: readonly { value: string }[]): Set<number> | null {
  let codes = codesByChoices.get(choices);
  if (codes !== undefined) return codes;
  const numeric = choices.every(({ value }) => String(Number(value)) === value);
  codes = numeric ? new Set(choices.map(({ value }) => Number(value))) : null;
  codesByChoices.set(choices, codes);
  return codes;
}

/** Null for a value that is absent, marked as unknown, out of its range, or not of its type. */
export function readSlot(
  { type, unknown, closed, wider, read }: Slot,
  value: string | undefined,
  charset: string,
): unknown {
  if (value === undefined || value === '') return null;
  const wire = unquote(value);
  if (type.kind === 'text' && wire === '') return read === readHex ? null : '';
  const number = NUMBER.test(wire.trim()) ? Number(wire) : null;
  if (wire === '' || unknown?.some((mark) => mark === wire || mark === number)) return null;
  if (read) return read(wire, charset);
  if (type.kind === 'text') return decodeString(wire, charset);
  if (type.kind === 'number') return number === null ? null : readNumber(type, number, wider);
  const codes = codesOf(type.choices);
  if (!codes) return decodeString(wire, charset);
  // A code that the manual lacks is still a code; a negative one is a modem's way of saying that it has none.
  return number !== null && !codes.has(number) && (closed || number < 0) ? null : number;
}

function readNumber(type: NumberType, wire: number, wider = false): number | null {
  const { special = [], scale = 1, min = -Infinity, max = Infinity } = type;
  if (special.some(({ value }) => Number(value) === wire)) return wire;
  const number = scale === 1 && Number.isInteger(wire) ? wire || 0 : Number((wire / scale).toPrecision(15));
  return wider || (number >= min && number <= max) ? number : null;
}

export function paramOf({ unknown: _unknown, closed: _closed, wider: _wider, read: _read, ...param }: Slot): Param {
  return param;
}

export function fieldOf({ name, label, type, secret }: Slot): Field {
  const field: Field = { name, label };
  const choices = type.kind === 'choice' ? type.choices : type.kind === 'number' ? type.special : undefined;
  if (choices) field.choices = choices;
  if (type.kind === 'number' && type.unit) field.unit = type.unit;
  if (secret) field.secret = true;
  return field;
}
