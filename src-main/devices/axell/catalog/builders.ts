import type { Command, Form } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import { type Cells, paramsOf, type RecordOf } from './cells';
import { type Layout, oneLine } from './replies';

/** A command, with the decoder that the window has no need of. */
export interface Entry<Name extends string = string, T extends Data = Data> extends Omit<Command, 'topic'> {
  name: Name;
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

interface AttributeSpec extends About, Pick<Form, 'consequence' | 'cautions' | 'readBack' | 'timeoutMs'> {
  access: 'read' | 'read-write' | 'write';
  /** Says which one is meant, in both GET and SET: an alarm source, an interface. */
  key?: Cells;
  /** The forms of SET, where it does not simply take the key and then the value. */
  set?: Use[];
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

function entry<N extends string, T extends Data>(name: N, spec: About, forms: Form[], layout?: Layout<T>): Entry<N, T> {
  const { summary, section, notes, keywords } = spec;
  return { name, summary, section, notes, keywords, forms, decode: layout?.decode ?? (() => null) };
}

/** What is read with GET and written with SET. Its `value` is one line of cells; anything else has a `reply`. */
export function attribute<const N extends string, C extends Cells>(
  name: N,
  spec: AttributeSpec & { value: C },
): Entry<N, RecordOf<C>>;
export function attribute<const N extends string, T extends Data>(
  name: N,
  spec: AttributeSpec & { reply: Layout<T> },
): Entry<N, T>;
export function attribute(name: string, spec: AttributeSpec & { value?: Cells; reply?: Layout<Data> }): Entry {
  const { access, key, value = {}, reply = oneLine(value), consequence, cautions, readBack, timeoutMs } = spec;
  const get = form('read', `GET ${name}`, { params: key, timeoutMs, harmless: true }, reply.fields);
  const sets = (spec.set ?? [{ params: { ...key, ...value } }]).map((use) =>
    form('set', `SET ${name}`, { consequence, cautions, readBack, timeoutMs, ...use }),
  );
  return entry(name, spec, [...(access === 'write' ? [] : [get]), ...(access === 'read' ? [] : sets)], reply);
}

interface RunSpec<T extends Data> extends About, Use {
  reply?: Layout<T>;
  /** Further forms, whose replies are not decoded. */
  also?: Use[];
}

function runnable<N extends string, T extends Data>(words: string, name: N, spec: RunSpec<T>): Entry<N, T> {
  const { summary: _s, section: _c, notes: _n, keywords: _k, reply, also = [], ...use } = spec;
  const verb = use.harmless && reply && !use.endless ? 'read' : 'run';
  const forms = [form(verb, words, use, reply?.fields), ...also.map((other) => form('run', words, other))];
  return entry(name, spec, forms, reply);
}

/** What is run with ACT. */
export function action<const N extends string, T extends Data = Data>(name: N, spec: RunSpec<T>): Entry<N, T> {
  return runnable(`ACT ${name}`, name, spec);
}

/** What is typed by its own name. Unlike attributes and actions, it cannot be addressed to a node. */
export function command<const N extends string, T extends Data = Data>(name: N, spec: RunSpec<T>): Entry<N, T> {
  return runnable(name, name, spec);
}
