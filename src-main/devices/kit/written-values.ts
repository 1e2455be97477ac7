// Whether a decoded reply holds a value that was written. Decoders and devices both transform values, so a difference
// counts only where both sides are understood.
import type { Field, Param } from '#shared/catalog/types';
import { describeValue } from '#shared/catalog/values';

/** `held` is in words. */
export type Likeness = { kind: 'same' } | { kind: 'differs'; held: string } | { kind: 'doubtful' };

const SAME = { kind: 'same' } as const;
const DOUBTFUL = { kind: 'doubtful' } as const;

const isNumber = (text: string): boolean => /^[+-]?\d+(\.\d+)?$/.test(text);
const isEqual = (one: string, other: string): boolean =>
  isNumber(one) && isNumber(other) ? Number(one) === Number(other) : one.toUpperCase() === other.toUpperCase();
/** Less what a device may tidy away: case, punctuation and leading zeros. */
const essenceOf = (text: string): string => text.toUpperCase().replace(/(?<!\d)0+(?=\d)|[^A-Z\d]/g, '');

function compareText(given: string, held: string, raw: string): Likeness {
  if (held === given) return SAME;
  const [wanted, found] = [essenceOf(given), essenceOf(held)];
  // A dash or an empty text often stands for "none", which reads back in another spelling.
  const mayBeRespelt = wanted === '' || /[^ -~]/.test(given + held) || essenceOf(raw).includes(wanted);
  const mayBeCutShort = found !== '' && wanted.startsWith(found);
  return mayBeRespelt || mayBeCutShort ? DOUBTFUL : { kind: 'differs', held: held || 'empty' };
}

/** `given` is as the person would type it, `value` as it was decoded, and `raw` the reply as it came. */
export function compareWritten({ type }: Param, given: string, field: Field, value: unknown, raw: string): Likeness {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') return DOUBTFUL;
  const held = String(typeof value === 'boolean' ? Number(value) : value);
  if (type.kind === 'text') return typeof value === 'string' ? compareText(given, held, raw) : DOUBTFUL;
  if (type.kind === 'number') {
    const inOneUnit = !field.unit || !type.unit || field.unit === type.unit;
    if (!inOneUnit || !isNumber(given) || !isNumber(held)) return DOUBTFUL;
    return isEqual(given, held) ? SAME : { kind: 'differs', held: describeValue(type, held) };
  }
  // A decoder may give a code a name of its own, which its label ties to the choice.
  const label = field.choices?.find((choice) => choice.value === held)?.label;
  const named = type.choices.find((choice) => choice.label === label);
  const chosen = named ?? type.choices.find((choice) => isEqual(choice.value, held));
  if (!chosen || type.choices.every((choice) => !isEqual(choice.value, given))) return DOUBTFUL;
  return isEqual(chosen.value, given) ? SAME : { kind: 'differs', held: chosen.label };
}
