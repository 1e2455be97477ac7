import type { Control } from '../../simulator';
import type { Controller } from './controller';
import { atMost, type Rule } from './rules';
import type { Session } from './session';
import type { PlainSetting } from './settings';

export interface Call {
  /** The controller that was addressed. For an attribute, not always the one logged in to. */
  unit: Controller;
  /** The words after the name. Double quotes join words, and are taken off. */
  args: string[];
  /** The same as it was typed. */
  rest: string;
  session: Session;
  dictionary: Dictionary;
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

export interface Found<T> {
  entry: T;
  /** What follows the name. */
  rest: string;
}

/** Everything that a controller answers to. */
export interface Dictionary {
  attributesOf(unit: Controller): Attribute[];
  attribute(unit: Controller, text: string): Found<Attribute> | undefined;
  command(unit: Controller, text: string): Found<ShellCommand> | undefined;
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
