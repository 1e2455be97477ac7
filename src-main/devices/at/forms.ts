import type { Command, Form } from '#shared/catalog/types';
import { type CommandEntry, type FormSpec, setFormsOf } from './entries';
import { ranges } from './ranges';
import { type Layout, type Shape, shapeOf } from './shapes';
import { paramOf } from './slots';

/** A form, with all that the plain catalog leaves out. */
export interface Usage {
  entry: CommandEntry;
  form: Form;
  spec: FormSpec;
  shape: Shape | undefined;
}

function specOf(given: Layout | FormSpec): FormSpec {
  return Array.isArray(given) || 'decode' in given ? { reply: given, risk: 'read' } : given;
}

export function usagesOf(entry: CommandEntry): Usage[] {
  const { name, read, run, test } = entry;
  const extended = /^[^A-Z&\\]\w/.test(name);
  const sets = setFormsOf(entry);
  const usage = (verb: Form['verb'], suffix: string, spec: FormSpec): Usage => {
    const shape = spec.reply && shapeOf(spec.reply);
    const { label, consequence, restarts, restartsWhen, tail, payload } = spec;
    const acts = verb === 'set' || verb === 'run';
    const cautions = spec.cautions ?? (acts && !consequence ? entry.cautions : undefined);
    const readBack = spec.leaves ? false : (spec.readBack ?? (verb === 'set' ? entry.readBack : undefined));
    const timeoutMs = spec.timeoutMs ?? (verb === 'test' ? undefined : entry.timeoutMs);
    const form: Form = {
      verb,
      head: `AT${name}${suffix}`,
      separator: ',',
      params: (spec.params ?? []).map(paramOf),
      reply: shape?.fields ?? [],
      risk: consequence ? 'disruptive' : (spec.risk ?? (verb === 'read' || verb === 'test' ? 'read' : 'write')),
      ...(label && { label }),
      ...(consequence && { consequence }),
      ...(cautions && { cautions }),
      ...(restarts && { restarts }),
      ...(restartsWhen && { restartsWhen }),
      ...(readBack === false && { readBack }),
      ...(tail && { tail }),
      ...(payload && { payload: paramOf(payload) }),
      ...(timeoutMs && { timeoutMs }),
    };
    return { entry, form, spec, shape };
  };
  const settable = sets[0]?.params ?? [];
  return [
    ...(run ? [usage('run', '', run === true ? {} : specOf(run))] : []),
    ...(read ? [usage('read', '?', specOf(read === true ? settable : read))] : []),
    ...sets.map((spec) => usage('set', extended || /^S\d/.test(name) ? '=' : '', spec)),
    ...(test || (extended && test !== false) ? [usage('test', '=?', { reply: ranges(settable), ...test })] : []),
  ];
}

export function commandOf({ name, summary, topic, keywords, notes, section }: CommandEntry, usages: Usage[]): Command {
  return {
    name: `AT${name}`,
    summary,
    topic: topic ?? 'Other',
    ...(keywords && { keywords }),
    ...(notes && { notes }),
    ...(section && { section }),
    forms: usages.map(({ form }) => form),
  };
}
