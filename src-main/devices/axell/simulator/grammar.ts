import type { Control } from '../../simulator';
import type { Controller } from './controller';
import type { Session } from './session';
import type { PlainSetting } from './settings';

/** Thrown by a handler. It is printed after `Error: `. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export interface Call {
  /** The controller that was addressed. For an attribute, not always the one logged in to. */
  unit: Controller;
  /** The words after the name. Double quotes join words, and are taken off. */
  args: string[];
  /** The same as it was typed. */
  rest: string;
  session: Session;
}

type Lines = string | number | readonly string[] | undefined;
/** Answers with the lines to print, if there are any. */
export type Handler = (call: Call) => Lines | Promise<Lines> | void | Promise<void>;

interface Described {
  /** In upper case. Of several names that a line starts with, the longest wins. */
  name: string;
  /** Its row in HELP. */
  about: string;
  /** More lines for INF. */
  details?: string[];
  /** Whether this model has it. Absent for all. */
  fitted?(unit: Controller): boolean;
}

/** Worked on with GET, SET and ACT, on any node. SET and ACT need an account that may write. */
export interface Attribute extends Described {
  get?: Handler;
  set?: Handler;
  act?: Handler;
  /** Asks for a password of its own, so a read-only account may try it. */
  asksPassword?: boolean;
}

/** Typed by its bare name, and only on the controller that is logged in to. */
export interface ShellCommand extends Described {
  needs?: 'write' | 'sysadmin';
  run: Handler;
}

/** A part of the manual. */
export interface Chapter {
  attributes?: Attribute[];
  commands?: ShellCommand[];
  /** `units` are all the controllers of the site; the first is the one on the cable. */
  controls?(units: readonly Controller[]): Control[];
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

/** An attribute that holds one word. */
export function stored(name: PlainSetting, about: string, rule: Rule, changed?: (unit: Controller) => void): Attribute {
  return {
    name,
    about,
    get: ({ unit }) => unit.settings[name],
    set: ({ unit, args }) => {
      unit.settings[name] = rule(atMost(1, args)[0]);
      changed?.(unit);
    },
  };
}

/** An attribute that can only be read. */
export function reading(name: string, about: string, get: (unit: Controller, args: string[]) => Lines): Attribute {
  return { name, about, get: ({ unit, args }) => get(unit, args) };
}

/** An attribute that can only be acted on. */
export function action(name: string, about: string, act: Handler): Attribute {
  return { name, about, act };
}
