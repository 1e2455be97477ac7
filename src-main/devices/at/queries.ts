// The typed way into a catalog. A misspelt command, parameter or field does not compile.
//
//   const ask = queriesOf(standard);
//   const { stat } = await reader.read(ask('AT+CREG?'));
//   const pinLock = ask('AT+CLCK=', { facility: 'SC', mode: 2 });
//   await wire.ask(linesOf(standard)('AT+CFUN=', { fun: 1, reset: 1 }));
//   settingOf(formsOf(standard, book)('AT+CSCA='), ask('AT+CSCA?'), { id, screen, group });
//   const index = reportsOf(standard)('+CMTI', report)?.index;
//
// `AnswerOf<typeof pinLock>` names a reply's type. `atLanguage` in language.ts gives the kit its `Language`.
import { checkValues, compose } from '#shared/catalog/lines';
import type { Form, Values } from '#shared/catalog/types';
import type { Data, Report } from '#shared/exchange';
import type { Query } from '../kit/query';
import { type Book, reportNameOf } from './book';
import type { Entry } from './entries';
import { usagesOf } from './forms';
import type { Forms, Reads, ReplyTo, Reports, ValuesFor } from './heads';

export type AnswerOf<Q> = Q extends Query<infer T> ? T : never;

type Given = Record<string, string | number | undefined>;
type Ask<Table> = <Head extends keyof Table>(
  head: Head,
  values?: ValuesFor<Table[Head]>,
) => Query<ReplyTo<Table[Head]>>;
type Spell<Table, Result> = <Head extends keyof Table>(head: Head, values?: ValuesFor<Table[Head]>) => Result;
type Hear<Table> = <Name extends keyof Table>(
  name: Name,
  report: Pick<Report, 'line' | 'data'>,
) => Table[Name] | undefined;

/** Harmless reads, by their form's head. */
export function queriesOf<E extends Entry>(entries: readonly E[]): Ask<Reads<E>>;
export function queriesOf(entries: readonly Entry[]): unknown {
  const formsWith = lookup(entries);
  return (head: string, given?: Given): Query<unknown> => {
    const values = valuesOf(given);
    const harmless = formsWith(head).filter(({ risk }) => risk === 'read');
    const form = fittest(harmless, head, values);
    return { name: head.replace(/[=?]+$/, ''), line: compose(form, values), fields: form.reply };
  };
}

/** Whole lines. Throws bad input for a value that will not do; with a `book`, for one that its family does not take. */
export function linesOf<E extends Entry>(entries: readonly E[], book?: Book): Spell<Forms<E>, string>;
export function linesOf(entries: readonly Entry[], book?: Book): unknown {
  const formsWith = lookup(entries, book);
  return (head: string, given?: Given): string => {
    const values = valuesOf(given);
    return compose(fittest(formsWith(head), head, values), values);
  };
}

/** Forms; with a `book`, as its family narrows them. Of several with one head, the values choose, or else the first. */
export function formsOf<E extends Entry>(entries: readonly E[], book?: Book): Spell<Forms<E>, Form>;
export function formsOf(entries: readonly Entry[], book?: Book): unknown {
  const formsWith = lookup(entries, book);
  return (head: string, given?: Given): Form => fittest(formsWith(head), head, valuesOf(given));
}

/** The data of a report, if it is the named one and was understood. */
export function reportsOf<E extends Entry>(entries: readonly E[]): Hear<Reports<E>>;
export function reportsOf(): unknown {
  return (name: string, { line, data }: Report): Data | undefined =>
    (reportNameOf(line) === name.toUpperCase() && data) || undefined;
}

function lookup(entries: readonly Entry[], book?: Book): (head: string) => Form[] {
  const found = new Map<string, Form[]>();
  const search = (head: string): Form[] => {
    const own = book?.forms(head) ?? [];
    if (own.length > 0) return own;
    const commands = entries
      .filter((entry) => entry.kind === 'command')
      .filter(({ name }) => head.startsWith(`AT${name}`));
    const latest = new Map(commands.map((entry) => [entry.name, entry]));
    return [...latest.values()].flatMap(usagesOf).flatMap(({ form }) => (form.head === head ? [form] : []));
  };
  return (head) => {
    const forms = found.get(head) ?? search(head);
    found.set(head, forms);
    return forms;
  };
}

function valuesOf(given: Given = {}): Values {
  return Object.fromEntries(Object.entries(given).map(([name, value = '']) => [name, String(value)]));
}

/** The form that objects to the fewest of the values that are given. */
function fittest(forms: readonly Form[], head: string, values: Values): Form {
  const names = Object.keys(values).filter((name) => values[name] !== '');
  const objections = ({ params }: Form): number => {
    const refusals = checkValues(params, values);
    return names.filter((name) => name in refusals || !params.some((param) => param.name === name)).length;
  };
  const [form] = forms.toSorted((a, b) => objections(a) - objections(b));
  if (!form) throw new Error(`The catalog has no form ${head}.`);
  return form;
}
