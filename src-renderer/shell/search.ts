import MiniSearch, { type Query } from 'minisearch';
import type { Findable } from '../feature';
import { meaningsOf, stemOf, wordsIn } from '../ui/words';

const BOOST = { label: 4, keywords: 2, where: 1, text: 0.7 };
/** So that the manual's many passages never push the device's own things out of sight. */
const MOST_IN_GROUP = 5;
const EXCERPT_LETTERS = 110;

export interface Found {
  entry: Findable;
  /** Of its text, the part that has the words. */
  excerpt: string;
}

function excerptOf(text: string, terms: readonly string[]): string {
  if (text.length <= EXCERPT_LETTERS) return text;
  const at = [...text.matchAll(/[\p{L}\d]+/gu)].find(([word]) => terms.includes(stemOf(word)))?.index ?? 0;
  const from = text.lastIndexOf(' ', at - EXCERPT_LETTERS / 4) + 1;
  return (from > 0 ? '…' : '') + text.slice(from, from + 2 * EXCERPT_LETTERS);
}

/** Finds entries by the beginnings of their words and by other words for the same, the likeliest first. */
export function searchOf(entries: readonly Findable[]): (typed: string) => Found[] {
  const index = new MiniSearch({
    fields: Object.keys(BOOST),
    tokenize: wordsIn,
    processTerm: stemOf,
    searchOptions: { boost: BOOST, boostDocument: (id) => entries[id]?.weight ?? 1 },
  });
  index.addAll(
    entries.map(({ group, label, keywords, where, text }, id) => ({
      id,
      label,
      keywords,
      where: `${group} ${where ?? ''}`,
      text,
    })),
  );

  return (typed) => {
    const queries = meaningsOf(typed).map(
      ({ word, others }): Query => ({
        combineWith: 'OR',
        queries: [
          { queries: [word], prefix: true },
          ...others.map((other): Query => ({ queries: [other], combineWith: 'AND', boostTerm: () => 0.4 })),
        ],
      }),
    );
    const slips = { fuzzy: (term: string) => (term.length > 4 ? 1 : false) };
    // Only where nothing has every word: then a slip of one letter is forgiven, and then a word too many.
    const results =
      [{ combineWith: 'AND' as const }, { combineWith: 'AND' as const, ...slips }, { combineWith: 'OR' as const }]
        .map((options) => index.search({ ...options, queries }))
        .find(({ length }) => length > 0) ?? [];
    const found: Found[] = [];
    for (const { id, terms } of results) {
      const entry = entries[id];
      if (!entry || found.filter((one) => one.entry.group === entry.group).length === MOST_IN_GROUP) continue;
      found.push({ entry, excerpt: excerptOf(entry.text ?? '', terms) });
    }
    return found;
  };
}
