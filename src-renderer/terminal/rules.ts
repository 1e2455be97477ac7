// What to mark on the screen, and what to be told of. A rule is words, since one regular expression can hang the window.
import { z } from 'zod';

export const MAX_RULES = 30;
export const MAX_RULE_LENGTH = 500;
const MAX_STARS = 2;

export const rulesSchema = z
  .array(
    z.object({
      /** Phrases with commas between them. */
      text: z.string().max(MAX_RULE_LENGTH),
      /** `none` keeps a later rule from marking it. */
      mark: z.enum(['bad', 'warning', 'good', 'info', 'none']),
      notify: z.boolean(),
    }),
  )
  .max(MAX_RULES);
export type Rule = z.infer<typeof rulesSchema>[number];

export const USUAL_RULES: Rule[] = [
  {
    text: 'no error*, no fail*, no alarm*, no warning*, 0 errors, 0 failures, 0 alarms, 0 warnings',
    mark: 'none',
    notify: false,
  },
  {
    text: 'error*, fail*, critical, fatal, panic, denied, refused, invalid, unreachable, no carrier, not ok, not connected, link down, is down',
    mark: 'bad',
    notify: false,
  },
  { text: 'warning*, alarm*, major, minor, timeout, timed out, busy, disconnected', mark: 'warning', notify: false },
  { text: 'ok, link up, is up', mark: 'good', notify: false },
];

export interface Match {
  rule: Rule;
  start: number;
  end: number;
}

/** The matches in a text, in order. Of two that overlap, the one that starts first wins, and then the earlier rule. */
export type Matcher = (text: string) => Match[];

/** Undefined where the rules hold no phrase. */
export function matcherOf(rules: readonly Rule[]): Matcher | undefined {
  const used = rules.filter((rule) => phrasesOf(rule).length > 0);
  if (used.length === 0) return undefined;
  const pattern = new RegExp(used.map((rule) => `(${phrasesOf(rule).map(sourceOf).join('|')})`).join('|'), 'gi');
  return (text) =>
    [...text.matchAll(pattern)].flatMap((found) => {
      const rule = used.find((_rule, at) => found[at + 1] !== undefined);
      return rule ? { rule, start: found.index, end: found.index + found[0].length } : [];
    });
}

export function mistakeIn({ text }: Rule): string | undefined {
  const phrases = text.split(',').filter((phrase) => phrase.trim());
  return phrases.every(isUsable) ? undefined : `A phrase needs some text, and may have ${MAX_STARS} stars at most.`;
}

const isUsable = (phrase: string): boolean => /[^*\s]/.test(phrase) && phrase.split('*').length <= MAX_STARS + 1;

function phrasesOf({ text }: Rule): string[] {
  return text
    .split(',')
    .filter(isUsable)
    .map((phrase) => phrase.trim());
}

/** Whole words, with any run of spaces between them. A star is the rest of a word. */
function sourceOf(phrase: string): string {
  const body = phrase
    .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
    .replace(/\s+/g, '[ \\t]{1,80}')
    .replaceAll('*', '\\w{0,24}');
  return `${/^[\w*]/.test(phrase) ? '\\b' : ''}${body}${/\w$/.test(phrase) ? '\\b' : ''}`;
}
