// Readings in words.
import type { Fact, Tone } from '#shared/model/site';
import { type FactOptions, factOf } from '../../kit/facts';
import type { Query } from '../../kit/query';
import type { Replies } from '../../kit/replies';
import type { Name, ReplyOf } from '../catalog';
import { get } from '../catalog';

export type Said = Pick<Fact, 'text' | 'value' | 'tone' | 'fraction'>;
type Unknown = null | undefined;

export const UNKNOWN: Said = { text: null, value: null };

type FactMaker = <N extends Name>(id: string, label: string, name: N, say: (data: ReplyOf<N>) => Said) => Fact[];

/**
 * Makes facts of one unit's readings: none for what has not been asked, and unknown, with the reply at hand, for what
 * was not understood.
 */
export function factsFrom(replies: Replies, unit?: string): FactMaker {
  return (id, label, name, say) => {
    const reading = replies.get(get(name, { unit }));
    if (!reading) return [];
    const { data, raw, problem } = reading;
    return [{ id, label, code: name, ...(data === null ? UNKNOWN : say(data)), raw, ...(problem && { problem }) }];
  };
}

/** One field as the kit words it. Unlike `Kit.fact`, an attribute that the firmware lacks stays on show, as unknown. */
export function fieldFact<T, Key extends keyof T & string>(
  replies: Replies,
  query: Query<T>,
  key: Key,
  options?: FactOptions<NonNullable<T[Key]>>,
): Fact[] {
  const reading = replies.get(query);
  return reading ? [factOf(query, reading, key, options)] : [];
}

export function words(text: string | Unknown): Said {
  return text ? { text, value: text } : UNKNOWN;
}

export function amount(value: number | Unknown, unit = '', tone?: (value: number) => Tone | undefined): Said {
  if (typeof value !== 'number') return UNKNOWN;
  return { text: `${value} ${unit}`.trimEnd(), value, tone: tone?.(value) };
}

export function either(value: boolean | Unknown, no: [string, Tone?], yes: [string, Tone?]): Said {
  if (typeof value !== 'boolean') return UNKNOWN;
  const [text, tone] = value ? yes : no;
  return { text, value, tone };
}

/** The two largest units: "127 d 4 h", "7 min 2 s". */
export function duration(seconds: number): string {
  const parts = [
    [Math.floor(seconds / 86_400), 'd'],
    [Math.floor(seconds / 3600) % 24, 'h'],
    [Math.floor(seconds / 60) % 60, 'min'],
    [Math.floor(seconds) % 60, 's'],
  ] as const;
  const first = parts.findIndex(([count]) => count > 0);
  const shown = first < 0 ? parts.slice(-1) : parts.slice(first, first + 2).filter(([count]) => count > 0);
  return shown.flat().join(' ');
}

export const spaced = (time: string | Unknown): string | null => time?.replace('T', ' ') ?? null;
