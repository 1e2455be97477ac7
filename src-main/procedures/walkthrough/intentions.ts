// What a step will do, in words, before all of its values are known.
import { matchAll } from '#shared/catalog/lines';
import type { Catalog, Values } from '#shared/catalog/types';
import type { Setting } from '#shared/model/settings';
import type { Step } from '#shared/model/walkthrough';
import { fullLabel, inWords } from '../settings/words';
import { blanksIn, fill, namesOf } from './blanks';

/** Undefined while it waits for this step's answers, or for an earlier step's. */
export function settled(text: string, step: Step, known: Values): string | undefined {
  const waits = (name: string): boolean =>
    namesOf(step).includes(name) || (!name.startsWith('plan.') && !Object.hasOwn(known, name));
  return blanksIn(text).some(waits) ? undefined : fill(text, known);
}

/** `values` are by parameter name, and undefined where they are not settled. */
export function describeWriting(
  setting: Setting,
  node: string | undefined,
  values: Record<string, string | undefined>,
): string | undefined {
  const params = setting.params.filter(({ name }) => name in values);
  const pending = params.filter(({ name }) => values[name] === undefined).map(({ label }) => label);
  const given = params.flatMap((param) => {
    const words = inWords(param, values[param.name]);
    return words === null ? [] : { label: param.label, to: `to ${words || 'nothing'}` };
  });
  if (params.length === 0) return undefined;
  const name = `"${fullLabel(setting)}"${node ? ` on ${node}` : ''}`;
  if (setting.params.length === 1) return `Set ${name} ${given[0]?.to ?? 'from the answers'}`;
  const parts = given.map(({ label, to }) => `${label} ${to}`);
  if (pending.length > 0) parts.push(`${pending.join(', ')} from the answers`);
  return `In ${name}, set ${parts.join('; ')}`;
}

export function describeSending(catalog: Catalog, line: string, step: Step, known: Values): string {
  const whole = settled(line, step, known);
  const [match] = matchAll(catalog, whole ?? line);
  const sent = whole ?? `${match?.form.head.replace(/[\s=]+$/, '') ?? 'a command'} with values from this step`;
  return match ? `Send ${sent}: ${match.command.summary}` : `Send ${sent}`;
}
