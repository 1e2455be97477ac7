import { type Match, matchAll } from './lines';
import type { Catalog, Caution } from './types';

function applies({ when = {} }: Caution, { form, args }: Match): boolean {
  return Object.entries(when).every(([name, pattern]) => {
    const value = args[form.params.findIndex((param) => param.name === name)] ?? '';
    return new RegExp(`^(?:${pattern})$`, 'i').test(value.replaceAll('"', '').trim());
  });
}

/** What a line that is not marked as disruptive can cost, given its values. */
export function cautionOf(catalog: Catalog, line: string): string | undefined {
  const found = matchAll(catalog, line).flatMap((match) =>
    (match.form.cautions ?? []).filter((caution) => applies(caution, match)),
  );
  return [...new Set(found.map(({ consequence }) => consequence))].join(' ') || undefined;
}
