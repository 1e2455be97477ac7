import { badInput } from '../problem';
import type { Catalog, Command, Form, Param, Risk, Values } from './types';
import { checkValue, fromWire, toWire } from './values';

const DECIMAL_COMMA = /^[+-]?\d+,(?!\d{3}$)\d+$/;

/** What is wrong with a filled-in form, by parameter name. Empty when nothing is. */
export function checkValues(params: readonly Param[], values: Values): Record<string, string> {
  const refusals = params.map((param) => [param.name, checkValue(param, values[param.name] ?? '')]);
  return Object.fromEntries(refusals.filter(([, refusal]) => refusal));
}

/** With a point for a number's decimal comma. `1,500` stays as it is, since it may mean thousands. */
export function withDecimalPoints(params: readonly Param[], values: Values): Values {
  const numbers = params.filter(({ name, type }) => type.kind === 'number' && DECIMAL_COMMA.test(values[name] ?? ''));
  return { ...values, ...Object.fromEntries(numbers.map(({ name }) => [name, values[name]?.replace(',', '.') ?? ''])) };
}

/** The values of `params`, each given or else its initial one. Throws bad input, naming the first that will not do. */
export function acceptValues(params: readonly Param[], typed: Values): Values {
  const given = withDecimalPoints(params, typed);
  const values = Object.fromEntries(params.map(({ name, initial }) => [name, given[name] ?? initial ?? '']));
  const [refusal] = Object.values(checkValues(params, values));
  if (refusal) throw badInput(refusal);
  return values;
}

/** The exact line for a form. Throws bad input, naming the first value that will not do. */
export function compose(form: Form, values: Values = {}): string {
  const parts = form.params.map((param) => {
    const value = values[param.name] ?? '';
    if (value === '' && param.optional) return '';
    if (!param.quoted && !param.rest && form.separator && value.includes(form.separator)) {
      throw badInput(`${param.label} cannot hold ${form.separator === ' ' ? 'a space' : `"${form.separator}"`}.`);
    }
    return toWire(param, value);
  });
  while (parts.at(-1) === '') parts.pop();
  // Between commas an omitted value keeps its place; between spaces it has none to keep.
  const given = form.separator === ' ' ? parts.filter(Boolean) : parts;
  const line = given.length > 0 ? form.head + given.join(form.separator) : form.head.trimEnd();
  return line + (form.tail ?? '');
}

export interface Match {
  command: Command;
  form: Form;
  /** The values as they stand in the line, quotes included. */
  args: string[];
  /** The line up to its first value, as it was written. */
  lead: string;
}

interface Head {
  command: Command;
  form: Form;
  pattern: RegExp;
}

const heads = new WeakMap<Catalog, Map<string, Head[]>>();
const KEY_LENGTH = 6;
const squeeze = (text: string): string => text.replace(/\s+/g, '').toUpperCase().slice(0, KEY_LENGTH);

/** Heads by their first letters, so that a lookup tries a handful and not the whole catalog. */
function headsOf(catalog: Catalog): Map<string, Head[]> {
  let index = heads.get(catalog);
  if (index) return index;
  index = new Map();
  for (const command of catalog.commands) {
    for (const form of [...command.forms, ...(command.variants ?? [])]) {
      const source = form.head
        .trimEnd()
        .replace(/[^\w =?]/g, '\\$&')
        .replace(/ +/g, '\\s+')
        .replace(/[=?]/g, '\\s*[$&]');
      const end = form.head.endsWith(' ') ? '(?:\\s+|$)' : '';
      const pattern = new RegExp(`^\\s*${source}${end}`, catalog.caseSensitive ? '' : 'i');
      const key = squeeze(form.head);
      index.set(key, [...(index.get(key) ?? []), { command, form, pattern }]);
    }
  }
  heads.set(catalog, index);
  return index;
}

/** Finds the form that a whole or half-typed line uses: the longest head, then the best fit of its values. */
export function matchLine(catalog: Catalog, addressedLine: string): Match | undefined {
  const line = catalog.address ? addressedLine.replace(new RegExp(catalog.address), '') : addressedLine;
  const key = squeeze(line);
  let best: { match: Match; score: number } | undefined;
  for (let length = key.length; length > 0; length--) {
    for (const { command, form, pattern } of headsOf(catalog).get(key.slice(0, length)) ?? []) {
      const head = pattern.exec(line)?.[0];
      if (head === undefined) continue;
      const rest = line.slice(head.length);
      const args = splitArguments(form, rest);
      if (args.length > 0 && form.params.length === 0) continue;
      const score = form.head.trimEnd().length * 10 + fitOf(form, args);
      const lead = addressedLine.slice(0, addressedLine.length - rest.length);
      if (!best || score > best.score) best = { match: { command, form, args, lead }, score };
    }
  }
  return best?.match;
}

/** `AT+CMEE=1;+CPIN="1234"` is two commands, and the second has no `AT` of its own. */
export function commandsIn(line: string): { text: string; lookup: string }[] {
  if (!/^\s*AT/i.test(line)) return [{ text: line, lookup: line }];
  const parts = line.match(/(?:"[^"]*"?|[^";])+;*/g) ?? [line];
  return parts.map((text, index) => {
    const extended = /^(?:\s*AT)?[^+*^"]*([+*^].*)$/is.exec(text)?.[1];
    return { text, lookup: extended ? `AT${extended}` : index === 0 ? text : `AT${text}` };
  });
}

/** `A/` runs the line before it again, so nothing of ours may come between the two. */
export const repeatsLastLine = (line = ''): boolean => /^\s*A\/\s*$/i.test(line);

/** The known commands of a line that may chain several. */
export function matchAll(catalog: Catalog, line: string): Match[] {
  return commandsIn(line).flatMap(({ lookup }) => matchLine(catalog, lookup.replace(/;+$/, '')) ?? []);
}

/** Why a number in a written line is out of range. Anything less certain is left for the device to judge. */
export function rangeRefusal({ command, form, args }: Match): string | undefined {
  const refusalOf = ({ params }: Form): string | undefined =>
    params
      .map((param, at) => {
        const value = fromWire(param, args[at] ?? '');
        const { type } = param;
        const isNumber = (text: string): boolean => /^[+-]?\d+(\.\d+)?$/.test(text);
        if (!isNumber(value) || type.kind === 'text') return undefined;
        if (type.kind === 'number') return checkValue(param, value);
        if (!type.choices.every((choice) => isNumber(choice.value))) return undefined;
        return type.choices.some((choice) => Number(choice.value) === Number(value))
          ? undefined
          : checkValue(param, value);
      })
      .find(Boolean);
  const placed = ({ separator, params }: Form): boolean => separator !== ' ' || params.length === args.length;
  const rivals = command.forms.filter((other) => other.head === form.head && other.params.length >= args.length);
  return rivals.length > 0 && rivals.every((other) => placed(other) && refusalOf(other)) ? refusalOf(form) : undefined;
}

function fitOf({ params }: Form, args: string[]): number {
  const needed = params.filter((param) => !param.optional).length;
  const counted = args.length >= needed && args.length <= params.length;
  // Forms that share a head are often told apart by a leading mode.
  const [first] = params;
  const mode = args[0]?.replaceAll('"', '').toUpperCase();
  const isMode = (value: string): boolean => [mode, mode?.replace(/^0+(?=\d+$)/, '')].includes(value.toUpperCase());
  const chosen = first?.type.kind === 'choice' && first.type.choices.some(({ value }) => isMode(value));
  // Or by its quotes: a length or a number to send to, in `AT+CMGS=`.
  const quotedAlike = Boolean(first?.quoted) === Boolean(args[0]?.startsWith('"'));
  return (chosen ? 2 : 0) + (counted ? 1 : 0) + (quotedAlike ? 0.5 : 0);
}

function splitArguments({ params, separator, tail }: Form, text: string): string[] {
  let rest = text.trim();
  if (tail && rest.endsWith(tail)) rest = rest.slice(0, -tail.length);
  if (rest === '') return [];
  if (separator === '') return [rest];
  const args: string[] = [];
  let start = 0;
  let quoted = false;
  for (let at = 0; at < rest.length && !params[args.length]?.rest; at++) {
    if (rest[at] === '"') quoted = !quoted;
    if (quoted || rest[at] !== separator) continue;
    if (separator !== ' ' || at > start) args.push(rest.slice(start, at).trim());
    start = at + 1;
  }
  return [...args, rest.slice(start).trim()];
}

/** A command's risk is that of its riskiest form. */
export function riskOf({ forms }: Command): Risk {
  const has = (risk: Risk): boolean => forms.some((form) => form.risk === risk);
  return has('disruptive') ? 'disruptive' : has('write') ? 'write' : 'read';
}

/** A harmless line that reads the command's value, or null. */
export function readLineOf({ forms }: Command): string | null {
  const harmless = forms.filter((form) => form.risk === 'read' && form.verb !== 'test' && !form.endless);
  const bare = harmless.find((form) => form.params.every((param) => param.optional));
  if (bare) return compose(bare);
  const filled = harmless.find((form) => form.params.every((param) => param.optional || param.initial !== undefined));
  return filled ? compose(filled, initialValues(filled.params)) : null;
}

export function initialValues(params: readonly Param[]): Values {
  return Object.fromEntries(params.map((param) => [param.name, param.initial ?? '']));
}
