import { connectionApi } from '#shared/api/connection';
import type { Catalog } from '#shared/catalog/types';
import type { Findable } from '../feature';
import { api } from '../state/api';
import { showPanel } from '../state/view';

/** Choosing one opens its form, and sends nothing. */
export async function commandFindables(connection: string, signal: AbortSignal): Promise<Findable[]> {
  const { commands }: Catalog = await api(connectionApi.catalog, { connection }, signal);
  return commands.map(({ name, summary, keywords = [], forms }) => ({
    group: 'Commands',
    label: name,
    text: summary,
    keywords: [summary, ...keywords, ...new Set(forms.map(({ label }) => label))].join(' '),
    run: () => showPanel(connection, `commands/${name}`),
  }));
}
