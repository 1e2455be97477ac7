import { matchAll } from '#shared/catalog/lines';
import { touchesSecret } from '#shared/catalog/secrets';
import { storableLine } from '#shared/catalog/storable';
import type { Catalog } from '#shared/catalog/types';

const MOST_LINES = 100;

/** Newest first, each line once, and none that may carry a secret. */
export function remembered(catalog: Catalog, history: readonly string[], line: string): string[] {
  if (touchesSecret(catalog, line)) return [...history];
  return [line, ...history.filter((other) => other !== line)].slice(0, MOST_LINES);
}

/** What the catalog cannot account for may be a misspelt command with a password, so it never reaches the disk. */
export function isStorable(catalog: Catalog, line: string): boolean {
  const matches = matchAll(catalog, line);
  const whole = matches.length === line.split(';').filter(Boolean).length;
  return whole && storableLine(catalog, line) === line && !touchesSecret(catalog, line);
}
