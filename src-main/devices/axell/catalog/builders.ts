import type { Command, Form } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import { type Cells, paramsOf, type RecordOf } from './cells';
import { type Layout, oneLine } from './replies';

/** A way to write or run, as a type: the fixed words of its line, and its parameters. */
export interface Usage<Words extends string = string, Params = unknown> {
  words: Words;
  params: Params;
}

type None = Record<never, never>;
type UsageOf<Words extends string, U> = U extends unknown
  ? Usage<
      U extends { lead: infer Lead extends string } ? `${Words} ${Lead}` : Words,
      U extends { params: infer Params } ? Params : None
    >
  : never;

/** A command, with the decoder that the window has no need of. */
export interface Entry<Name extends string = string, T extends Data = Data, U = unknown>
  extends Omit<Command, 'topic'> {
  name: Name;
  /** Never set. It carries the parameters' names from the catalog to the code that writes. */
  usage?: U;
  decode(lines: string[], args: string[]): T | null;
}

type About = Pick<Command, 'summary' | 'section' | 'notes' | 'keywords'>;

/** One way to write or run. Naming a `consequence` makes it disruptive. */
interface Use
  extends Pick<
    Form,
    'label' | 'consequence' | 'cautions' | 'restarts' | 'readBack' | 'timeoutMs' | 'endless' | 'elevates'
  > {
  /** Fixed words between the name and the values. */
  lead?: string;
  params?: Cells;
  /** Changes nothing. */
  harmless?: boolean;
}

type Access = 'read' | 'read-write' | 'write';
type Sets<N extends string, A, U extends readonly Use[]> = A extends 'read' ? never : UsageOf<`SET ${N}`, U[number]>;

interface AttributeSpec<A = Access, K = Cells, U = readonly Use[]>
  extends About,
    Pick<Form, 'consequence' | 'cautions' | 'readBack' | 'timeoutMs'> {
  access: A;
  /** Says which one is meant, in both GET and SET: an alarm source, an interface. */
  key?: K;
  /** The forms of SET, where it does not simply take the key and then the value. */
  set?: U;
}

function form(verb: Form['verb'], words: string, use: Use, reply: Form['reply'] = []): Form {
  const { lead, params = {}, harmless, ...rest } = use;
  const risk = use.consequence ? 'disruptive' : harmless ? 'read' : 'write';
  return {
    verb,
    head: `${words} ${lead ? `${lead} ` : ''}`,
    separator: ' ',
    params: paramsOf(params),
    reply,
    risk,
    ...rest,
  };
}

function entry<N extends string, T extends Data>(
  name: N,
  spec: About,
  forms: Form[],
  layout?: Layout<T>,
): Entry<N, T, never> {
  const { summary, section, notes, keywords } = spec;
  return { name, summary, section, notes, keywords, forms, decode: layout?.decode ?? (() => null) };
}

/** What is read with GET and written with SET. Its `value` is one line of cells; anything else has a `reply`. */
export function attribute<
  const N extends string,
  C extends Cells,
  A extends Access,
  K extends Cells = None,
  const U extends readonly Use[] = [{ params: K & C }],
>(name: N, spec: AttributeSpec<A, K, U> & { value: C }): Entry<N, RecordOf<C>, Sets<N, A, U>>;
export function attribute<const N extends string, T extends Data, const U extends readonly Use[] = []>(
  name: N,
  spec: AttributeSpec<Access, Cells, U> & { reply: Layout<T> },
): Entry<N, T, UsageOf<`SET ${N}`, U[number]>>;
export function attribute(name: string, spec: AttributeSpec & { value?: Cells; reply?: Layout<Data> }): Entry {
  const { access, key, value = {}, reply = oneLine(value), consequence, cautions, readBack, timeoutMs } = spec;
  const get = form('read', `GET ${name}`, { params: key, timeoutMs, harmless: true }, reply.fields);
  const sets = (spec.set ?? [{ params: { ...key, ...value } }]).map((use) =>
    form('set', `SET ${name}`, { consequence, cautions, readBack, timeoutMs, ...use }),
  );
  return entry(name, spec, [...(access === 'write' ? [] : [get]), ...(access === 'read' ? [] : sets)], reply);
}

interface RunSpec<T extends Data, P extends Cells = Cells, L extends string = string, U = readonly Use[]>
  extends About,
    Use {
  lead?: L;
  params?: P;
  reply?: Layout<T>;
  /** Further forms, whose replies are not decoded. */
  also?: U;
}

type Runs<Words extends string, P, L extends string, U extends readonly Use[]> =
  Usage<L extends '' ? Words : `${Words} ${L}`, P> | UsageOf<Words, U[number]>;

/** Makes the builder of entries whose lines start with `before`. */
function runnable<Before extends string>(before: Before) {
  return <
    const N extends string,
    T extends Data = Data,
    P extends Cells = None,
    L extends string = '',
    const U extends readonly Use[] = [],
  >(
    name: N,
    spec: RunSpec<T, P, L, U>,
  ): Entry<N, T, Runs<`${Before}${N}`, P, L, U>> => {
    const { summary: _s, section: _c, notes: _n, keywords: _k, reply, also, ...use } = spec;
    const verb = use.harmless && reply && !use.endless ? 'read' : 'run';
    const others = also?.map((other) => form('run', before + name, other)) ?? [];
    return entry(name, spec, [form(verb, before + name, use, reply?.fields), ...others], reply);
  };
}

/** What is run with ACT. */
export const action = runnable('ACT ');

/** What is typed by its own name. Unlike attributes and actions, it cannot be addressed to a node. */
export const command = runnable('');
