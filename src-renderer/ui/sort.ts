export type SortKey = string | number | null;

const collator = new Intl.Collator('en', { numeric: true });

/** Numbers by size, words as a person would ("Exit 2" before "Exit 10"), and the unknown last either way. */
export function sortedBy<Row>(rows: readonly Row[], keyOf: (row: Row) => SortKey, descending = false): Row[] {
  const keys = rows.map(keyOf);
  // Collating is slow, and a long list holds few different words: each is ranked once.
  const words = [...new Set(keys.filter((key) => typeof key === 'string'))].sort(collator.compare);
  const ranks = new Map(words.map((word, rank) => [word, rank]));
  const placeOf = (key: SortKey = null): number =>
    key === null ? Infinity : (typeof key === 'number' ? key : (ranks.get(key) ?? 0)) * (descending ? -1 : 1);
  return rows
    .map((row, at) => ({ row, place: placeOf(keys[at]) }))
    .sort((one, other) => one.place - other.place || 0)
    .map(({ row }) => row);
}
