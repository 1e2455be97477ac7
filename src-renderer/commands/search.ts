import MiniSearch from 'minisearch';
import type { Catalog, Command } from '#shared/catalog/types';
import { wordsIn } from '../ui/words';

const BOOST = { name: 6, keywords: 4, summary: 3, topic: 1.5, values: 1, notes: 0.5 };

function documentOf({ name, summary, topic, keywords = [], notes, forms }: Command, id: number): object {
  const values = forms.flatMap(({ label, params, reply }) => [label, ...[...params, ...reply].map((one) => one.label)]);
  return { id, name, summary, topic, notes, keywords: keywords.join(' '), values: [...new Set(values)].join(' ') };
}

/** Finds commands by name or by meaning, the likeliest first. A slip of one letter is forgiven. */
export function commandSearch({ commands }: Catalog): (query: string) => Command[] {
  const index = new MiniSearch({
    fields: Object.keys(BOOST),
    tokenize: wordsIn,
    searchOptions: { boost: BOOST, prefix: true, fuzzy: (word) => (word.length > 4 ? 1 : false), combineWith: 'AND' },
  });
  index.addAll(commands.map(documentOf));

  return (query) => {
    const typed = query.trim().toLowerCase();
    if (typed === '') return commands;
    const spelled = ({ name, forms }: Command): string[] =>
      [name, ...forms.map(({ head }) => head.trim())].map((text) => text.toLowerCase());
    const exact = commands.filter((command) => spelled(command).includes(typed));
    const partly = commands.filter((command) => spelled(command).some((text) => text.includes(typed)));
    const strict = index.search(typed);
    // A sentence has words that no entry holds.
    const meant =
      strict.length + partly.length > 0 ? strict : index.search(typed, { combineWith: 'OR', prefix: false });
    return [...new Set([...exact, ...meant.flatMap(({ id }) => commands[id] ?? []), ...partly])];
  };
}
