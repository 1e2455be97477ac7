// A catalog entry, written as the manual's table reads.
import type { Caution, Form, Risk, ValueType } from '#shared/catalog/types';
import type { Layout } from './shapes';
import type { Slot } from './slots';

export interface FormSpec extends Pick<Form, 'cautions' | 'restarts' | 'restartsWhen' | 'readBack'> {
  params?: Slot[];
  reply?: Layout;
  label?: string;
  /** A `set` or `run` form writes unless it says otherwise. A `consequence` makes any form disruptive. */
  risk?: Risk;
  consequence?: string;
  timeoutMs?: number;
  /** How long its final result is waited for once its answer has come, where some devices send none. */
  resultWithinMs?: number;
  /** Ends the line, as `;` ends a voice call's number. */
  tail?: string;
  /** Sent after the prompt, and ended by Ctrl-Z unless `payloadLength` names the parameter that counts it. */
  payload?: Slot;
  payloadLength?: string;
  /** Where it is not `>`. */
  prompt?: string;
  /** What follows a reply line and is not lines: as many bytes as the value in this place says, or a text. */
  follows?: Follows;
  /** What comes before an answer that is free text. */
  textAfter?: string;
  /** Some devices also send its line unasked. Of several, the last is the answer. */
  alsoUnasked?: boolean;
  /** Any character breaks it off. */
  abortable?: boolean;
  /** After its OK the line no longer speaks AT. Completes "Paused: ...". CONNECT needs no such mark. */
  leaves?: string;
}

export type Follows = { bytesAt: number } | ((body: string) => number | 'text' | undefined);

export interface EntrySpec {
  summary: string;
  keywords?: string[];
  notes?: string;
  section?: string;
  /** `AT+X=...`, or `ATX0` for a basic command. Slots are its parameters; several specs are several forms. */
  set?: Slot[] | FormSpec | FormSpec[];
  /** `AT+X?`. True: it answers with the parameters of `set`. A layout is its reply. */
  read?: true | Layout | FormSpec;
  /** `AT+X`. True: it acts and answers OK. A layout is its reply, and makes it a harmless read. */
  run?: true | Layout | FormSpec;
  /** `AT+X=?`, which every extended command has unless this is false. It is read as the ranges of `set`. */
  test?: false | FormSpec;
  /** For every form that names none, `test` aside. */
  timeoutMs?: number;
  /** For every `set` and `run` form that is not disruptive. */
  cautions?: Caution[];
  /** False where `read` does not show at once, and as it was written, what `set` wrote. */
  readBack?: false;
  /** Other prefixes that its answer may carry. `any` for a listing, whose lines can look like anything. */
  answers?: string[] | 'any';
}

export interface CommandEntry<Name extends string = string, Spec = unknown> extends EntrySpec {
  kind: 'command';
  /** Without `AT`: `+CREG`, `&F`, `S3`. */
  name: Name;
  topic?: string;
  /** Never set. It carries the types of the forms to queries.ts. */
  readonly spec?: Spec;
}

export interface ReportEntry<Name extends string = string, L extends Layout = Layout> {
  kind: 'report';
  /** Its prefix, or the whole of a line such as `RING`. */
  name: Name;
  summary: string;
  layout: L;
  follows?: Follows;
  /** The device sends it when it has started. */
  restart?: boolean;
}

export type Entry = CommandEntry | ReportEntry;

/** A type parameter lets unknown keys pass, and a misspelt `consequence` must not. */
type Only<Given, Known> = {
  [Key in keyof Given]: Key extends Form['verb'] ? OnlyForms<Given[Key]> : Key extends keyof Known ? unknown : never;
};
type OnlyForms<Given> = Given extends boolean | Layout
  ? unknown
  : Given extends FormSpec[]
    ? OnlyForms<Given[number]>[]
    : { [Key in keyof Given]: Key extends keyof FormSpec ? unknown : never };

export function at<N extends string, S extends EntrySpec>(
  name: N,
  spec: S & NoInfer<Only<S, EntrySpec>>,
): CommandEntry<N, S>;
export function at(name: string, spec: EntrySpec): CommandEntry {
  return { kind: 'command', name, ...spec };
}

/** An unsolicited result. */
export function urc<N extends string, L extends Layout = []>(
  name: N,
  summary: string,
  layout?: L,
  more?: Pick<ReportEntry, 'follows' | 'restart'>,
): ReportEntry<N, NoInfer<L>>;
export function urc(
  name: string,
  summary: string,
  layout: Layout = [],
  more: Pick<ReportEntry, 'follows' | 'restart'> = {},
): ReportEntry {
  return { kind: 'report', name, summary, layout, ...more };
}

export function topic<E extends Entry>(title: string, entries: E[]): E[] {
  return entries.map((entry) => (entry.kind === 'command' ? { ...entry, topic: title } : entry));
}

export interface Narrowing extends Partial<EntrySpec> {
  /** By parameter name: the choices to keep, a new type, or null for a last parameter that this device lacks. */
  params?: Record<string, (string | number)[] | ValueType | null>;
  /** The forms that this device lacks. */
  without?: Form['verb'][];
}

/** A key that a narrowing may or may not have leaves the base's types as they are. */
type Certain<T> = { [Key in keyof T as undefined extends T[Key] ? never : Key]: T[Key] };

export type Adopted<E, Wanted> =
  E extends CommandEntry<infer N, infer S>
    ? N extends keyof Wanted
      ? CommandEntry<N, Wanted[N] extends string ? S : Omit<S, keyof Certain<Wanted[N]>> & Certain<Wanted[N]>>
      : never
    : never;

/** The named commands of `base` as a vendor has them: `{ '+CSQ': '2.12', '+CFUN': { params: { fun: [0, 1, 4] } } }`. */
export function adopt<E extends Entry, Wanted extends Record<string, string | Narrowing>>(
  base: readonly E[],
  wanted: Wanted,
): Adopted<E, Wanted>[];
export function adopt(base: readonly Entry[], wanted: Record<string, string | Narrowing>): CommandEntry[] {
  return Object.entries(wanted).map(([name, change]) => {
    const entry = base.filter((other) => other.kind === 'command').find((other) => other.name === name);
    if (!entry) throw new Error(`The base catalog has no AT${name}.`);
    return typeof change === 'string' ? { ...entry, section: change } : narrow(entry, change);
  });
}

function narrow(entry: CommandEntry, { params = {}, without = [], ...changes }: Narrowing): CommandEntry {
  const narrowed: CommandEntry = { ...entry, ...changes };
  const forms = setFormsOf(narrowed);
  const stray = Object.keys(params).find((name) => !forms.some((form) => form.params?.some((p) => p.name === name)));
  if (stray) throw new Error(`AT${entry.name} has no parameter ${stray}.`);
  // What a device reports is read in full, whatever it lets us write.
  if (narrowed.read === true) narrowed.read = forms[0]?.params ?? [];
  narrowed.set = forms.map((form) => ({
    ...form,
    params: (form.params ?? []).flatMap((slot) => narrowSlot(slot, params[slot.name])),
  }));
  for (const verb of without) {
    if (verb === 'test') narrowed.test = false;
    else delete narrowed[verb];
  }
  return narrowed;
}

function narrowSlot(slot: Slot, change: (string | number)[] | ValueType | null | undefined): Slot[] {
  if (change === undefined) return [slot];
  if (change === null) return [];
  if (!Array.isArray(change)) return [{ ...slot, type: change }];
  const listed = slot.type.kind === 'choice' ? slot.type.choices : [];
  const choices = change.map(String).map((value) => listed.find((c) => c.value === value) ?? { value, label: value });
  return [{ ...slot, type: { kind: 'choice', choices } }];
}

export function setFormsOf({ set }: EntrySpec): FormSpec[] {
  if (!set) return [];
  if (!Array.isArray(set)) return [set];
  return areSlots(set) ? [{ params: set }] : set;
}

function areSlots(items: Slot[] | FormSpec[]): items is Slot[] {
  return items.some((item) => 'type' in item);
}
