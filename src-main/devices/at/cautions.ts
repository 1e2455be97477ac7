import type { Caution, Param } from '#shared/catalog/types';

export const GIVEN = '.+';
export const LEFT_OUT = '';

/** Any of these numbers, with or without leading zeros. */
export const anyOf = (...codes: number[]): string => `0*(?:${codes.join('|')})`;

/** Whatever is not one of these patterns. A value that we cannot read then gets its caution too. */
export const allBut = (...patterns: string[]): string => `(?!(?:${patterns.join('|')})$).*`;

/** None of these parameters is given. */
export const noneOf = (params: readonly Param[]): Record<string, string> =>
  Object.fromEntries(params.map(({ name }) => [name, LEFT_OUT]));

/** `when`: by parameter name, the pattern of the values that bring the danger. */
export function caution(consequence: string, when?: Record<string, string>): Caution {
  return { consequence, ...(when && { when }) };
}
