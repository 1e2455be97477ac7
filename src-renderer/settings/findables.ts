import { settingsApi } from '#shared/api/settings';
import { placeOf } from '#shared/model/settings';
import type { SiteNode } from '#shared/model/site';
import type { Findable, Scope } from '../feature';
import { api } from '../state/api';
import { showPanel } from '../state/view';
import { updateDraft } from './pending';

/** Of each model, one unit stands for all: the device on the cable, where it is one. */
function samplesOf(nodes: readonly SiteNode[]): (SiteNode | undefined)[] {
  const answering = nodes.filter(({ address, state }) => address !== undefined && ['ok', 'alarm'].includes(state));
  const samples = answering.filter((node) => answering.find(({ model }) => model === node.model) === node);
  const isBus = nodes.length > 0 && nodes.every(({ address }) => address !== undefined);
  return isBus ? samples : [undefined, ...samples];
}

async function read(connection: string, units: (SiteNode | undefined)[], signal: AbortSignal): Promise<Findable[]> {
  const screens = await api(settingsApi.screens, { connection }, signal);
  const found = new Map<string, Findable>();
  for (const unit of units) {
    const node = unit?.address;
    for (const setting of await api(settingsApi.list, { connection, node }, signal)) {
      const { id, screen, group, label, help, params, row } = setting;
      // A table's rows are found as one.
      const key = row ? `${screen} ${group}` : id;
      const earlier = found.get(key);
      if (earlier) {
        if (row) earlier.keywords += ` ${label}`;
        continue;
      }
      const title = screens.find((one) => one.id === screen)?.title;
      found.set(key, {
        group: 'Settings',
        label: row ? group : label,
        where: [...new Set([unit && (unit.name ?? unit.id), title, !row && group])].filter(Boolean).join(' › '),
        keywords: [id, label, ...params.map((param) => param.label)].join(' '),
        text: help,
        run() {
          updateDraft(connection, () => ({ node, sought: id }));
          showPanel(connection, placeOf(screen));
        },
      });
    }
  }
  return [...found.values()];
}

let last: { key: string; found: Findable[] } | undefined;

/** Which settings a unit has is read from it, so the answer is kept for the next search. */
export async function settingFindables({ status, site }: Scope, signal: AbortSignal): Promise<Findable[]> {
  const units = samplesOf(site.nodes);
  const key = JSON.stringify([status.id, site.identity, units.map((unit) => [unit?.address, unit?.name])]);
  if (last?.key !== key) last = { key, found: await read(status.id, units, signal) };
  return last.found;
}
