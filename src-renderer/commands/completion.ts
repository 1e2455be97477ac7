import { commandsIn, type Match, matchLine } from '#shared/catalog/lines';
import type { Catalog, Form, Param, Risk } from '#shared/catalog/types';
import { beginsWords } from '../ui/words';

export interface Suggestion {
  /** The whole line, once it is taken. */
  line: string;
  label: string;
  meaning: string;
  risk?: Risk;
}

/** The form that is being typed, and which of its values. */
export interface Hint extends Match {
  param: Param | undefined;
}

const MOST_SUGGESTIONS = 40;
const VERBS: Record<Form['verb'], string> = { read: 'Read', set: 'Set', run: 'Run', test: 'Ask for its ranges' };

export function captionOf({ label, verb }: Form): string {
  return label ?? VERBS[verb];
}

/** What is typed of a form before its values, or all of one that has none. */
function stemOf({ head, params, tail = '' }: Form): string {
  return params.length > 0 ? head : head.trimEnd() + tail;
}

/** Whether the nth value is the nth parameter. Between spaces, one that is left out shifts the others. */
function isPositional({ params, separator }: Form): boolean {
  const shifts = ({ optional, prefix }: Param, at: number): boolean =>
    Boolean(prefix?.includes(' ') || (optional && params.slice(at + 1).some((later) => !later.optional)));
  return separator !== ' ' || !params.some(shifts);
}

/** In a chain, the last command is the one being typed. */
export function hintFor(catalog: Catalog, line: string): Hint | undefined {
  const typed = commandsIn(line).at(-1)?.lookup ?? '';
  const match = matchLine(catalog, typed);
  if (!match) return undefined;
  const { form, args } = match;
  const inQuotes = typed.split('"').length % 2 === 0;
  const begunNext = form.separator === ' ' && typed.endsWith(' ') && !inQuotes && !form.params[args.length - 1]?.rest;
  const at = begunNext ? args.length : Math.max(0, args.length - 1);
  return { ...match, param: isPositional(form) ? form.params[at] : undefined };
}

function suggestValues(line: string, { form, args, param, lead }: Hint): Suggestion[] {
  const listed =
    param?.type.kind === 'choice' ? param.type.choices : param?.type.kind === 'number' && param.type.special;
  if (!param || !listed || (form.head.endsWith(' ') && !lead.endsWith(' '))) return [];
  const at = form.params.indexOf(param);
  const begun = args[at] ?? '';
  if (!line.endsWith(begun)) return [];
  const tail = at === form.params.length - 1 ? (form.tail ?? '') : '';
  return listed
    .map(({ value, label }) => ({
      label: (param.prefix ?? '') + (param.quoted ? `"${value}"` : value),
      meaning: label,
    }))
    .filter(({ label }) => label.replaceAll('"', '').toUpperCase().startsWith(begun.replaceAll('"', '').toUpperCase()))
    .map((choice) => ({ ...choice, line: line.slice(0, line.length - begun.length) + choice.label + tail }));
}

/** By how the line starts, then by a command's name, then by what it means. */
function suggestCommands(catalog: Catalog, line: string): Suggestion[] {
  const address = catalog.address ? new RegExp(catalog.address).exec(line) : null;
  const typed = (address ? line.replace(address[0], '') : line).trimStart().replace(/ +/g, ' ').toLowerCase();
  if (typed === '') return [];
  const means = beginsWords(typed);
  const ranks: Suggestion[][] = [[], [], []];
  for (const { name, summary, keywords = [], forms } of catalog.commands) {
    const named = name.toLowerCase().includes(typed);
    const words = [summary, ...keywords].join(' ').toLowerCase();
    for (const [stem, form] of new Map(forms.map((one) => [stemOf(one), one]))) {
      const lower = stem.toLowerCase();
      const meant = typed.length > 2 && form.verb !== 'test' && means(`${lower} ${words}`);
      const sharers = forms.filter((other) => stemOf(other) === stem);
      ranks[[lower.startsWith(typed), named, meant].indexOf(true)]?.push({
        line: address ? stem.slice(0, address.index) + address[0] + stem.slice(address.index) : stem,
        label: stem,
        meaning: form.verb === 'test' ? VERBS.test : (sharers.length === 1 && form.label) || summary,
        risk: sharers.some(({ risk }) => risk === 'disruptive') ? 'disruptive' : form.risk,
      });
    }
  }
  // Once the line starts like a command, look-alikes are only noise.
  const [begun = [], ...others] = ranks;
  return begun.length > 0 && /\W/.test(typed) ? begun : [begun, ...others].flat();
}

export function suggest(catalog: Catalog, line: string): Suggestion[] {
  const hint = hintFor(catalog, line);
  const values = hint ? suggestValues(line, hint) : [];
  const { text = '', lookup = '' } = commandsIn(line).at(-1) ?? {};
  const before = line.slice(0, line.length - text.length);
  // Later in a chain, a command goes without the letters that start a line.
  const commands = suggestCommands(catalog, before ? lookup : line)
    .filter((one) => !before || one.line.toUpperCase().startsWith(lookup.toUpperCase()))
    .map((one) => (before ? { ...one, line: line + one.line.slice(lookup.length) } : one));
  const all = [...values, ...commands].filter((suggestion) => suggestion.line.toUpperCase() !== line.toUpperCase());
  return [...new Map(all.map((suggestion) => [suggestion.line, suggestion])).values()].slice(0, MOST_SUGGESTIONS);
}
