import { type Match, matchAll } from './lines';
import type { Catalog, Caution } from './types';

function applies(when: Caution['when'] = {}, { form, args }: Match): boolean {
  return Object.entries(when).every(([name, pattern]) => {
    const value = args[form.params.findIndex((param) => param.name === name)] ?? '';
    return new RegExp(`^(?:${pattern})$`, 'i').test(value.replaceAll('"', '').trim());
  });
}

/** What a line that is not marked as disruptive can cost, given its values. */
export function cautionOf(catalog: Catalog, line: string): string | undefined {
  const found = matchAll(catalog, line).flatMap((match) =>
    (match.form.cautions ?? []).filter((caution) => applies(caution.when, match)),
  );
  return [...new Set(found.map(({ consequence }) => consequence))].join(' ') || undefined;
}

/** What a person is asked about before a line is sent: its consequence if it is disruptive, and its cautions. */
export function costOf(catalog: Catalog, line: string): string | undefined {
  const consequences = matchAll(catalog, line)
    .filter(({ form }) => form.risk === 'disruptive')
    .map(({ form }) => form.consequence ?? 'It may cut service or this connection.');
  return [...new Set([...consequences, cautionOf(catalog, line)])].filter(Boolean).join(' ') || undefined;
}

/** Whether the device restarts after this command, given its values. */
export function restartsAfter(match: Match): boolean {
  const { restarts = false, restartsWhen } = match.form;
  return restartsWhen ? applies(restartsWhen, match) : restarts;
}
