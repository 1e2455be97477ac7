// What a line and its reply are about.
import { matchAll } from '#shared/catalog/lines';
import { type Phrase, phrasesOf } from '#shared/catalog/phrases';
import type { Catalog } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';

export interface Reading {
  /** What the command or report is for. Absent for one that the catalog does not have. */
  about: string | undefined;
  phrases: Phrase[];
}

export function readReply(catalog: Catalog, line: string, data: Data | null): Reading {
  const matches = matchAll(catalog, line);
  const fields = matches.flatMap(({ form }) => form.reply);
  const about = matches.map(({ command }) => command.summary).join('; ') || undefined;
  return { about, phrases: phrasesOf(fields, data ?? {}) };
}

/** What an empty reply to a typed line means. Nothing is sent behind the person's typing, so it is not read back. */
export function silenceOf(catalog: Catalog, line: string): string {
  const matches = matchAll(catalog, line);
  const onlyReads = matches.length > 0 && matches.every(({ form }) => form.risk === 'read');
  return onlyReads ? 'The reply is empty.' : 'The device accepted it. Not verified: a typed line is not read back.';
}

export function readReport({ reports }: Catalog, line: string, data: Data | null): Reading {
  const [spec] = reports.filter(({ name }) => line.includes(name)).sort((a, b) => b.name.length - a.name.length);
  return { about: spec?.summary, phrases: phrasesOf(spec?.fields ?? [], data ?? {}) };
}
