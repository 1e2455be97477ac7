// The words of a line, and the rules that they must keep.

/** Thrown by a handler. It is printed after `Error: `. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function wordsOf(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"(?=\s|$)|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

/** Free text: runs of spaces shrink to one, unless the whole is in double quotes (5.5, 9.19). */
export function phraseOf(rest: string): string {
  return /^"(.*)"$/.exec(rest.trim())?.[1] ?? rest.trim().replace(/ +/g, ' ');
}

export const quote = (text: string): string => `"${text}"`;
export const bit = (on: boolean): string => (on ? '1' : '0');

/** Takes a word as typed, and gives it as it is stored, or refuses it. */
export type Rule = (word: string | undefined) => string;

const given = (word: string | undefined): string => word ?? refuse('Missing parameter.');

export function whole(word: string | undefined, min: number, max: number): number {
  const number = Number(given(word));
  if (!/^[+-]?\d+$/.test(word ?? '')) refuse('Illegal parameter, a number is expected.');
  return number >= min && number <= max ? number : refuse(`Parameter out of range (${min} to ${max}).`);
}

export const between =
  (min: number, max: number): Rule =>
  (word) =>
    String(whole(word, min, max));

export const flag = between(0, 1);

export const oneOf =
  (...allowed: string[]): Rule =>
  (word) =>
    allowed.find((choice) => choice.toUpperCase() === given(word).toUpperCase()) ??
    refuse(`Illegal parameter, use one of ${allowed.join(', ')}.`);

export const matching =
  (pattern: RegExp, what: string): Rule =>
  (word) =>
    pattern.test(given(word)) ? given(word) : refuse(`Illegal ${what}.`);

export const upTo =
  (length: number): Rule =>
  (word) =>
    given(word).length <= length ? given(word) : refuse(`Parameter too long, maximum is ${length} characters.`);

/** Leaving the value out clears it. */
export const clearable =
  (rule: Rule): Rule =>
  (word) =>
    word ? rule(word) : '';

/** Four characters, and never the letter O (9.23). */
export const serialNumber: Rule = (word) => matching(/^[0-9A-NP-Z]{4}$/i, 'serial number')(word).toUpperCase();

export function atMost(count: number, args: string[]): string[] {
  return args.length > count ? refuse('Too many parameters.') : args;
}
/** The place in a list that a word names, counting from 1. */
export function numbered<T>(list: readonly T[], word: string | undefined): T {
  return list[whole(word, 1, list.length) - 1] ?? refuse('Illegal parameter.');
}

/** The entry that a word names, in any letter case. */
export function named<T>(entries: Partial<Record<string, T>>, word: string | undefined): T {
  return entries[oneOf(...Object.keys(entries))(word)] ?? refuse('Illegal parameter.');
}
