import type { Values } from '#shared/catalog/types';
import { alternatives } from '#shared/format';
import type { Test } from '#shared/model/walkthrough';
import { amountOf, fill, fillKnown, numberIn } from './blanks';

/** One comparison, with its blanks filled in. */
export interface Comparison {
  words: string;
  passes(value: string): boolean;
}

type Scalar = string | number | boolean;

/** `05` is 5, and `8j77` is `8J77`. */
function isEqual(one: string, other: string): boolean {
  const number = numberIn(one);
  return number === undefined ? one.toLowerCase() === other.toLowerCase() : number === numberIn(other);
}

const LIMITS = {
  atLeast: ['at least', (value, limit) => value >= limit],
  atMost: ['at most', (value, limit) => value <= limit],
  above: ['above', (value, limit) => value > limit],
  below: ['below', (value, limit) => value < limit],
} satisfies Record<string, [string, (value: number, limit: number) => boolean]>;

export const LIMIT_NAMES = Object.keys(LIMITS) as (keyof typeof LIMITS)[];

function limitsOf(test: Test, known: Values, unit: string | undefined): Comparison[] {
  return LIMIT_NAMES.flatMap((name): Comparison | [] => {
    const amount = test[name];
    if (amount === undefined) return [];
    const limit = amountOf(amount, known);
    const [words, within] = LIMITS[name];
    return {
      words: [words, limit, unit].filter((part) => part !== undefined).join(' '),
      passes: (value) => within(numberIn(value) ?? Number.NaN, limit),
    };
  });
}

export function comparisonsOf(test: Test, known: Values, unit?: string): Comparison[] {
  const found: Comparison[] = [];
  const among = (given: Scalar | Scalar[] | undefined, wanted: boolean): void => {
    if (given === undefined) return;
    const list = [given].flat().map((each) => fillKnown(String(each), known));
    const inWords = (each: string): string => {
      if (each === '') return 'empty';
      if (unit) return `${each} ${unit}`;
      return /^[\p{L}\d]+$/u.test(each) || numberIn(each) !== undefined ? each : `"${each}"`;
    };
    const words = alternatives(list.map(inWords));
    const passes = (value: string): boolean => list.some((each) => isEqual(each, value)) === wanted;
    found.push({ words: wanted ? words : `${list.length > 1 ? 'anything but' : 'not'} ${words}`, passes });
  };
  const holding = (given: string | undefined, words: string, method: 'includes' | 'startsWith'): void => {
    if (given === undefined) return;
    const part = fill(given, known);
    const passes = (value: string): boolean => part !== '' && value.toLowerCase()[method](part.toLowerCase());
    found.push({ words: `${words} "${part}"`, passes });
  };
  among(test.is, true);
  among(test.oneOf, true);
  among(test.isNot, false);
  among(test.noneOf, false);
  holding(test.contains, 'containing', 'includes');
  holding(test.startsWith, 'starting with', 'startsWith');
  if (test.wordOf !== undefined) {
    const words = fillKnown(test.wordOf, known);
    found.push({
      words: `in "${words}"`,
      passes: (value) => words.split(/[\s,]+/).some((word) => isEqual(word, value)),
    });
  }
  if (test.measured) found.push({ words: 'a measured value', passes: (value) => numberIn(value) !== undefined });
  return [...found, ...limitsOf(test, known, unit)];
}
