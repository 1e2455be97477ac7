// The lines that write and run, spelt by the catalog. A misspelt command or parameter does not compile.
import { compose } from '#shared/catalog/lines';
import type { Form, Param, Values } from '#shared/catalog/types';
import { type AnyEntry, axellCatalog } from '.';

type AnyUsage = NonNullable<AnyEntry['usage']>;
type Words = AnyUsage['words'];
type NameIn<W> = W extends `SET ${infer Name}` ? Name : never;
type ParamsOf<W> = Extract<AnyUsage, { words: W }>['params'];
type KeysOf<P> = P extends unknown ? keyof P & string : never;
type OptionalIn<P> = { [K in keyof P]: P[K] extends { optional: true } ? K : never }[keyof P];

/** Undefined is a form's field that was left empty, and is refused as one where the value is needed. */
type Value = string | number | undefined;
type Given<P> = P extends unknown
  ? keyof P extends never
    ? Record<string, never>
    : Record<Exclude<keyof P, OptionalIn<P>>, Value> & Partial<Record<OptionalIn<P>, Value>>
  : never;
type Arguments<W> = Record<never, never> extends Given<ParamsOf<W>> ? [Given<ParamsOf<W>>?] : [Given<ParamsOf<W>>];

/** An attribute that SET can write. */
export type Settable = NameIn<Words>;
/** The fixed words of an action or a command: `ACT NODE ADD ALL`, `FIRMWARE INSTALL`. */
export type Runnable = Exclude<Words, `SET ${string}`>;

const FORMS = axellCatalog.commands.flatMap(({ forms }) => forms);

function formTaking(words: string, names: readonly string[]): Form {
  const takesAll = ({ params }: Form): boolean => names.every((name) => params.some((param) => param.name === name));
  const candidates = FORMS.filter((form) => form.head === `${words} ` && takesAll(form));
  const needsNoMore = ({ params }: Form): boolean =>
    params.every(({ name, optional }) => optional || names.includes(name));
  const form = (names.length > 0 && candidates.find(needsNoMore)) || candidates[0];
  if (!form) throw new Error(`No form of ${words} takes ${names.join(' and ')}.`);
  return form;
}

/** The form that begins with `words`. Where several do, the names of its parameters tell which. */
export function formOf<W extends Words>(words: W, ...names: KeysOf<ParamsOf<W>>[]): Form {
  return formTaking(words, names);
}

/** One parameter, so that its range is written down once. */
export function paramOf<W extends Words>(words: W, name: KeysOf<ParamsOf<W>>, more: Partial<Param> = {}): Param {
  const [param] = formTaking(words, [name]).params.filter((each) => each.name === name);
  if (!param) throw new Error(`${words} has no ${name}.`);
  return { ...param, initial: undefined, ...more };
}

function spell(words: string, given: object = {}): string {
  const values: Values = Object.fromEntries(Object.entries(given).map(([name, value = '']) => [name, String(value)]));
  return compose(formTaking(words, Object.keys(values)), values);
}

/** `set('RMM', { mute: 1 })` is `SET RMM 1`. Throws bad input for a value that will not do. */
export function set<N extends Settable>(name: N, ...[values]: Arguments<`SET ${N}`>): string {
  return spell(`SET ${name}`, values);
}

/** `run('ACT PATHFORCE', { node: 3 })` is `ACT PATHFORCE 3`. Throws bad input for a value that will not do. */
export function run<W extends Runnable>(words: W, ...[values]: Arguments<W>): string {
  return spell(words, values);
}
