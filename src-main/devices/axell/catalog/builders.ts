import type { Command, Form } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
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

type About = Pick<Command, 'summary' | 'section' | 'notes' | 'keywords' | 'variants'>;

/** One way to write or run. Naming a `consequence` makes it disruptive. */
interface Use
  extends Pick<
    Form,
    'label' | 'consequence' | 'cautions' | 'restarts' | 'readBack' | 'timeoutMs' | 'endless' | 'trickles' | 'elevates'
  > {
  /** Fixed words between the name and the values. */
  lead?: string;
  params?: Cells;
  /** Changes nothing. */
  harmless?: boolean;
  /** Other words that start a line which the controller may take for this one. */
  spellings?: readonly string[];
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

export function form(verb: Form['verb'], words: string, use: Use, reply: Form['reply'] = []): Form {
  const { lead, params = {}, harmless, spellings: _spellings, ...rest } = use;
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

const MORE = param('more', 'More words', text(), { optional: true, rest: true });

/**
 * The manual does not say what becomes of an abbreviation or of surplus words, so such a line is as dangerous as the
 * form that it resembles. Scripts may have sent it unasked, so it gets a caution and is not disruptive.
 */
function variantsOf({ consequence, ...original }: Form, spellings: readonly string[] = []): Form[] {
  const bare = original.params.length === 0 && (consequence || original.cautions || original.endless);
  const params = [{ ...MORE, secret: original.params.some(({ secret }) => secret) }];
  const caution = consequence && { risk: 'write' as const, cautions: [{ consequence }] };
  const heads = [...(bare ? [original.head] : []), ...spellings.map((words) => `${words} `)];
  return heads.map((head) => ({ ...original, head, params, ...caution }));
}

/** `FIRMWARE V`, `FIRMWARE VA` and so on, short of the whole word. */
export function abbreviations(before: string, word: string): string[] {
  return [...word.slice(1)].map((_, at) => `${before} ${word.slice(0, at + 1)}`);
}

function entry<N extends string, T extends Data>(
  name: N,
  spec: About,
  forms: Form[],
  layout?: Layout<T>,
): Entry<N, T, never> {
  const { summary, section, notes, keywords, variants } = spec;
  const decode = layout?.decode ?? (() => null);
  return { name, summary, section, notes, keywords, forms, ...(variants?.length && { variants }), decode };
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
    const { summary: _s, section: _c, notes: _n, keywords: _k, variants: own = [], reply, also, ...use } = spec;
    const verb = use.harmless && reply && !use.endless ? 'read' : 'run';
    const uses: Use[] = [use, ...(also ?? [])];
    const forms = uses.map((each) =>
      each === use ? form(verb, before + name, use, reply?.fields) : form('run', before + name, each),
    );
    const variants = [...forms.flatMap((each, at) => variantsOf(each, uses[at]?.spellings)), ...own];
    return entry(name, { ...spec, variants }, forms, reply);
  };
}

/** What is run with ACT. */
export const action = runnable('ACT ');

/** What is typed by its own name. Unlike attributes and actions, it cannot be addressed to a node. */
export const command = runnable('');
