// Types only: from a list of entries to the heads of their forms (`AT+CREG?`), each with its parameters and its reply.
import type { CommandEntry, ReportEntry } from './entries';
import type { Decodes, Layout } from './shapes';
import type { Slot } from './slots';

/** The forms that one key of an entry stands for, as forms.ts makes them. */
type SetForms<Set> = Set extends Slot[] ? { params: Set } : Set extends (infer Form)[] ? Form : Set;
type PlainForm<Given, IfTrue> = Given extends boolean
  ? IfTrue
  : Given extends Layout
    ? { reply: Given; risk: 'read' }
    : Given;

type SlotsOf<Form> = Form extends { params: (infer S extends Slot)[] } ? S : never;
type ReplyOf<Form> = Form extends { reply: infer L } ? Decodes<L> : Record<never, never>;
type Settable<Spec> = Spec extends { set: infer Set } ? SlotsOf<SetForms<Set>> : never;

type Described<Head, Form, Harmless = Form extends { risk: 'read' } ? true : false> = {
  head: Head;
  param: SlotsOf<Form>['name'];
  reply: ReplyOf<Form>;
  harmless: Harmless;
};
type EachDescribed<Head, Form> = Form extends unknown ? Described<Head, Form> : never;

type SetHead<N extends string> = N extends `${'+' | '*' | '^' | '%' | '$' | '#' | '!'}${string}` | `S${number}`
  ? `AT${N}=`
  : `AT${N}`;

type TestForm<Spec> = Spec extends { test: { reply: infer L } }
  ? { reply: L }
  : { reply: { [Name in Settable<Spec>['name']]: Slot<Name, string> }[Settable<Spec>['name']][] };

type FormsOf<E> =
  E extends CommandEntry<infer N, infer Spec>
    ?
        | (Spec extends { run: infer Run } ? EachDescribed<`AT${N}`, PlainForm<Run, object>> : never)
        | (Spec extends { read: infer Read }
            ? Described<`AT${N}?`, PlainForm<Read, { reply: Settable<Spec>[] }>, true>
            : never)
        | (Spec extends { set: infer Set } ? EachDescribed<SetHead<N>, SetForms<Set>> : never)
        | (SetHead<N> extends `${string}=` ? Described<`AT${N}=?`, TestForm<Spec>, true> : never)
    : never;

type ByHead<Form extends { head: string }> = { [Each in Form as Each['head']]: Each };

export type Forms<E> = ByHead<FormsOf<E>>;
export type Reads<E> = ByHead<Extract<FormsOf<E>, { harmless: true }>>;
export type Reports<E> = { [Each in Extract<E, ReportEntry> as Each['name']]: Decodes<Each['layout']> };

export type ReplyTo<Form> = Form extends { reply: infer T } ? T : never;
/** By parameter name, in the person's units. */
export type ValuesFor<Form> = Form extends { param: infer Name extends string }
  ? [Name] extends [never]
    ? undefined
    : { [Each in Name]?: string | number | undefined }
  : never;
