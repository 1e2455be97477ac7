import type { Fact, Tone } from '#shared/model/site';
import type { Query, Reading } from './query';

export interface FactOptions<Value> extends Partial<Omit<Fact, 'tone'>> {
  /** In place of the catalog's words and unit. */
  words?(value: Value): string;
  tone?: Tone | ((value: Value) => Tone | undefined);
}

const isScalar = (value: unknown): value is string | number | boolean =>
  typeof value !== 'object' && value !== undefined;

/** One value of a reading, in its catalog's words. What was not read is unknown, with the cause and the raw reply. */
export function factOf<T, Key extends keyof T & string>(
  query: Query<T>,
  reading: Reading<T> | undefined,
  key: Key,
  { words, tone, ...more }: FactOptions<NonNullable<T[Key]>> = {},
): Fact {
  const field = query.fields.find(({ name }) => name === key);
  const value = reading?.data?.[key] ?? null;
  const fact: Fact = { id: key, label: field?.label ?? key, code: query.name, text: null, value: null };
  if (reading?.raw) fact.raw = reading.raw;
  if (reading?.problem) fact.problem = reading.problem;
  if (value === null) return { ...fact, ...more };

  const code = String(typeof value === 'boolean' ? Number(value) : value);
  const choice = field?.choices?.find((each) => each.value === code);
  fact.text = words?.(value) ?? choice?.label ?? `${value} ${field?.unit ?? ''}`.trim();
  fact.value = isScalar(value) ? value : fact.text;
  const shade = typeof tone === 'function' ? tone(value) : tone;
  return { ...fact, ...(shade && { tone: shade }), ...more };
}
