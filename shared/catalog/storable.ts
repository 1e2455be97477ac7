// A command is stored in clear only as far as it is known to hold no secret.
import { commandsIn, type Match, matchAll, matchLine } from './lines';
import { endOf, NESTED_COMMAND, namesSecret } from './secret-words';
import { MASK } from './secrets';
import type { Catalog, Param } from './types';
import { checkValue, fromWire } from './values';

/** V.250's basic commands, which run together with nothing between them. A dial string is not one. */
const BASIC = /^\s*(?:AT)?(?:\s*(?:S\d{1,3}(?:=\d{0,3}|\?)?|&?[A-CE-Z]\d{0,2}|&D\d?)){0,12}\s*$/i;
const SIGNED_NAME = /^\s*[A-Z]{0,4} ?[+*^$#%&!{][A-Z_]{0,16}(?:\d{1,2}(?=[=?]))?\s*(?:=?\?|=)?/i;
/** Too short for a PIN. */
const SMALL_NUMBER = /^"?[+-]?\d{0,3}(?:\.\d{0,2})?"?$/;
const MOST_REMEMBERED = 2000;

interface Grammar {
  /** Every start of every head. */
  starts: Set<string>;
  /** The first words of names that have several, such as `SET`. */
  verbs: Set<string>;
}

const grammars = new WeakMap<Catalog, Grammar>();
const tidy = (text: string): string => text.trim().replace(/\s+/g, ' ').toUpperCase();

function grammarOf(catalog: Catalog): Grammar {
  let grammar = grammars.get(catalog);
  if (grammar) return grammar;
  const heads = catalog.commands.flatMap(({ forms }) => forms.map(({ head }) => tidy(head)));
  grammar = {
    starts: new Set(heads.flatMap((head) => [...head].map((_, at) => head.slice(0, at + 1)))),
    verbs: new Set(heads.flatMap((head) => /^\w+(?= )/.exec(head) ?? [])),
  };
  grammars.set(catalog, grammar);
  return grammar;
}

/** Of a command that the catalog does not know. A word with more than a digit in it is no name. */
function nameLength(catalog: Catalog, text: string): number {
  const { verbs } = grammarOf(catalog);
  if (verbs.size === 0 || /^\s*AT\W/i.test(text)) return SIGNED_NAME.exec(text)?.[0].length ?? 0;
  const [, first = '', second = ''] = /^(\s*[A-Z]{1,12}(?:\s+|$))([A-Z]{1,12}\d?(?:\s+|$))?/i.exec(text) ?? [];
  return first.length + (verbs.has(tidy(first)) ? second.length : 0);
}

/** A value that does not fit its place may be a secret, typed after the wrong name. */
function fitsPlace(param: Param | undefined, arg: string, whole: boolean): boolean {
  if (!param) return SMALL_NUMBER.test(arg);
  if (param.secret) return false;
  const { type } = param;
  if (SMALL_NUMBER.test(arg) || (type.kind === 'text' && !(whole && type.pattern))) return true;
  const value = fromWire(param, arg);
  if (!checkValue(param, value) || !checkValue(param, value.toUpperCase())) return true;
  const begun = arg.replace(/^"/, '').toUpperCase();
  return !whole && type.kind === 'choice' && type.choices.some((each) => each.value.toUpperCase().startsWith(begun));
}

function clearOfKnown({ command, form, args, lead }: Match, line: string, whole: boolean): number {
  // Beside a secret, free text proves nothing: the values may be in the wrong order.
  const wary = command.forms.some(({ head, params }) => head === form.head && params.some(({ secret }) => secret));
  // Between spaces a value that is left out keeps no place, so the later ones move up.
  const placesOf = (at: number): (Param | undefined)[] =>
    form.separator === ' ' && !wary && at < form.params.length ? form.params.slice(at) : [form.params[at]];
  let from = lead.length;
  for (const [at, arg] of args.entries()) {
    const start = line.indexOf(arg, from);
    from = start + arg.length;
    const ended = whole || from < line.length;
    const fits = (param: Param | undefined): boolean =>
      !(wary && param?.type.kind === 'text') && fitsPlace(param, arg, ended);
    if (arg && !placesOf(at).some(fits)) return start;
    const nested = endOf(NESTED_COMMAND, arg);
    if (nested !== undefined && start + nested < line.length) return start + nested;
  }
  return line.length;
}

function clearOfOne(catalog: Catalog, line: string, whole: boolean): number {
  if (grammarOf(catalog).starts.has(tidy(line))) return line.length;
  if (/^\s*AT/i.test(line) && BASIC.test(line)) return line.length;
  const match = matchLine(catalog, line);
  const clear = match ? clearOfKnown(match, line, whole) : nameLength(catalog, line);
  return /^[\s}]*$/.test(line.slice(clear)) ? line.length : clear;
}

/** How much of the start of a line is known to hold no secret. `whole` is false while it is being typed. */
export function clearLength(catalog: Catalog, line: string, whole = true): number {
  const address = catalog.address ? (new RegExp(catalog.address).exec(`${line}0 `)?.[0].length ?? 0) : 0;
  let done = Math.min(address, line.length);
  for (const [index, { text, lookup }] of commandsIn(line.slice(done)).entries()) {
    // A lookup has an `AT` of its own, and passes over whatever stands before an extended command.
    const passedOver = text.slice(0, Math.max(0, text.length - lookup.length + 2));
    const sought = lookup === text || BASIC.test(passedOver) ? lookup : index === 0 ? text : `AT${text}`;
    const bare = sought.replace(/;+$/, '');
    const clear = clearOfOne(catalog, bare, whole || bare !== sought);
    if (clear < bare.length) return done + Math.max(0, text.length - (sought.length - clear));
    done += text.length;
  }
  return line.length;
}

/** The line as it may be stored. */
export function storableLine(catalog: Catalog, line: string): string {
  const clear = clearLength(catalog, line);
  return clear < line.length ? line.slice(0, clear) + MASK : line;
}

/** Whether an unknown command with values is one that takes a secret, with some of its letters swapped. */
export function misspellsSecret(catalog: Catalog, line: string): boolean {
  if (matchLine(catalog, line)) return false;
  const letters = (text: string): string => [...text].sort().join('');
  const typed = tidy(line);
  return catalog.commands
    .flatMap(({ forms }) => forms.filter(({ params }) => params.some(({ secret }) => secret)))
    .map(({ head }) => tidy(head))
    .some((head) => typed.length > head.length + 1 && letters(typed.slice(0, head.length)) === letters(head));
}

export interface Verdict {
  /** As `clearLength` has it. */
  clear: number;
  /** Whether the catalog knows each command of the line. */
  known: boolean;
  /** Whether it reads back what an unknown command may have stored, as `AT+UAUTHREQ?` does. */
  readsSecret: boolean;
}

/** Judges the whole lines of one connection. Panels ask the same few again and again, so verdicts are kept. */
export class Verdicts {
  readonly #verdicts = new Map<string, Verdict>();
  /** The unknown commands that have been given values. */
  readonly #given = new Set<string>();

  constructor(private readonly catalog: Catalog) {}

  on(line: string): Verdict {
    const kept = this.#verdicts.get(line);
    if (kept) return kept;
    const clear = clearLength(this.catalog, line);
    const described = matchAll(this.catalog, line).filter(({ form }) => !form.opaque);
    const known = line.trim() === '' || described.length === commandsIn(line).length;
    const name = /(\w+)\W*$/.exec(line.slice(0, clear))?.[1]?.toUpperCase() ?? '';
    const readsSecret = !known && clear === line.length && (this.#given.has(name) || namesSecret(line));
    const verdict = { clear, known, readsSecret };
    if (!known && clear < line.length && this.#given.size < MOST_REMEMBERED) this.#given.add(name);
    if (this.#verdicts.size >= MOST_REMEMBERED) this.#verdicts.clear();
    if (known) this.#verdicts.set(line, verdict);
    return verdict;
  }
}
