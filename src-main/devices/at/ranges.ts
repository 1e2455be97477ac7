// What a device answers to `=?` (V.250, 5.7.3): `(0-2),("IP","IPV6"),,(0,1)`.
import type { Command, Param } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import { splitValues, unquote } from '../../protocols/at/syntax';
import { decodeString } from './charset';
import { custom, type Shape } from './shapes';
import type { Slot } from './slots';

const RANGE = /^(-?\d+)\s*[-~]\s*(-?\d+)$/;

function itemsOf(value: string, charset: string): string[] {
  const items = splitValues(value.replace(/^\((.*)\)$/s, '$1'));
  return items.filter(Boolean).map((item) => decodeString(unquote(item), charset));
}

/** Reads each parameter's values as words: `0-2`, `IP, IPV6`. Several lines add up. */
export function ranges<S extends Slot>(slots: readonly S[]): Shape<Record<S['name'], string | null>>;
export function ranges(slots: readonly Slot[]): Shape {
  const fields = slots.map(({ name, label }) => ({ name, label }));
  return custom(fields, ({ bodies, charset }) => {
    if (slots.length === 0 || bodies.length === 0) return null;
    // Sequans marks optional values with square brackets, and writes some ranges as `0..6`.
    const values = bodies.map((body) => splitValues(body.replace(/[[\]]/g, '').replaceAll('..', '-')));
    // With one parameter all is about that one: some devices leave the brackets out, and +IPR has two lists.
    const lines = slots.length === 1 ? values.flat().map((value) => [value]) : values;
    const supported = (at: number): string | null =>
      [...new Set(lines.flatMap((values) => itemsOf(values[at] ?? '', charset)))].join(', ') || null;
    return Object.fromEntries(slots.map(({ name }, at) => [name, supported(at)]));
  });
}

function refineParam(param: Param, supported: unknown): Param {
  if (typeof supported !== 'string') return param;
  const items = supported.split(', ');
  const spans = items.map((item) => (RANGE.exec(item)?.slice(1) ?? [item, item]).map(Number) as [number, number]);
  const { type } = param;
  if (type.kind === 'choice') {
    const has = (value: string): boolean =>
      items.includes(value) || spans.some(([min, max]) => Number(value) >= min && Number(value) <= max);
    const listed = type.choices.filter(({ value }) => has(value));
    // An answer that shares nothing with the manual is about some other value.
    if (listed.length === 0) return param;
    const added = items.filter((item) => !RANGE.test(item) && !listed.some(({ value }) => value === item));
    return { ...param, type: { ...type, choices: [...listed, ...added.map((value) => ({ value, label: value }))] } };
  }
  const ends = spans.flat().map((end) => end / (type.kind === 'number' ? (type.scale ?? 1) : 1));
  // A lone number is as often a length as a value.
  if (type.kind !== 'number' || ends.some(Number.isNaN) || !/[-~,]/.test(supported)) return param;
  return { ...param, type: { ...type, min: Math.min(...ends), max: Math.max(...ends) } };
}

/** The command with its form cut to what the device said that it takes. Of several forms, each keeps its own mode. */
export function refineCommand(command: Command, supported: Data): Command {
  const single = command.forms.filter((form) => form.verb === 'set').length === 1;
  const forms = command.forms.map((form) => ({
    ...form,
    params: form.params.map((param, at) => (single || at > 0 ? refineParam(param, supported[param.name]) : param)),
  }));
  return { ...command, forms };
}
