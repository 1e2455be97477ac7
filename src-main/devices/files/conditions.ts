// What a file's alarms and claims ask of a reply.
import type { Data } from '#shared/exchange';
import { comparisonsOf } from '../../procedures/walkthrough/tests';
import type { Description } from './description';
import { unlessStopped } from './patterns';
import type { Column, Value } from './reply-reader';
import type { ConditionSpec } from './schema';

export interface Judged {
  /** What the row is about, where it says. */
  subject: string | undefined;
  /** "Gi0/1: Status is down". */
  words: string;
  /** Undefined where the value is unknown. */
  passes: boolean | undefined;
}

export function valueInWords({ choices = {}, unit }: Column, value: Value): string {
  if (value === null) return 'unknown';
  return Object.hasOwn(choices, value) ? String(choices[value]) : `${value} ${unit ?? ''}`.trim();
}

/** Each row that the condition is about. */
export function judge(description: Description, condition: ConditionSpec, data: Data): Judged[] {
  const { read, field, where = {}, about, matches } = condition;
  const { reader } = description.reading(read);
  const column = reader.columns.find(({ name }) => name === field) ?? { name: field, label: field };
  const passes = (value: string): boolean | undefined => {
    if (!comparisonsOf(condition, {}).every((each) => each.passes(value))) return false;
    const fits = (): boolean => matches === undefined || description.patterns.find(matches, value) !== null;
    return unlessStopped(fits, (stopped) => Object.assign(description.reading(read), { stopped }));
  };
  return reader.rowsIn(data).flatMap((row) => {
    const filters = Object.entries(where).map(([name, is]) => ({ value: row[name] ?? null, is }));
    const differs = ({ value, is }: (typeof filters)[number]): boolean =>
      value !== null && !comparisonsOf({ is }, {}).every((each) => each.passes(String(value)));
    if (filters.some(differs)) return [];
    const value = filters.some((each) => each.value === null) ? null : (row[field] ?? null);
    const subject = about === undefined ? undefined : String(row[about] ?? 'unknown');
    const words = `${subject ? `${subject}: ` : ''}${column.label} is ${valueInWords(column, value)}`;
    return { subject, words, passes: value === null ? undefined : passes(String(value)) };
  });
}
