import { settingsApi } from '#shared/api/settings';
import { placeOf, type Setting, type SettingsScreen } from '#shared/model/settings';
import type { SiteNode } from '#shared/model/site';
import type { Findable } from '../feature';
import { api } from '../state/api';
import { siteIn, useConsole } from '../state/console';
import { showPanel } from '../state/view';
import { updateDraft } from './pending';

/** Undefined is the device on the cable. */
type Unit = SiteNode | undefined;

/** Of each model, one unit stands for all: the device on the cable, where it is one. */
function samplesOf(nodes: readonly SiteNode[]): Unit[] {
  const answering = nodes.filter(({ address, model, state }) => address && model && ['ok', 'alarm'].includes(state));
  const samples = answering.filter((node) => answering.find(({ model }) => model === node.model) === node);
  const isBus = nodes.length > 0 && nodes.every(({ address }) => address !== undefined);
  return isBus ? samples : [undefined, ...samples];
}

/** Which settings a unit has is read from it, so the answers are kept for the next search. */
let kept = { site: '', lists: new Map<string | undefined, Setting[]>() };

function findableOf(connection: string, unit: Unit, screens: SettingsScreen[], setting: Setting): Findable {
  const { id, screen, group, label, help, params } = setting;
  const title = screens.find((one) => one.id === screen)?.title;
  return {
    group: 'Settings',
    label: label.includes(group) ? label : `${group}: ${label}`,
    where: [unit && (unit.name ?? unit.id), title].filter(Boolean).join(' › '),
    keywords: [id, ...params.map((param) => param.label)].join(' '),
    text: help,
    weight: 1.5,
    run() {
      updateDraft(connection, () => ({ node: unit?.address, sought: id }));
      showPanel(connection, placeOf(screen));
    },
  };
}

export async function settingFindables(connection: string, signal: AbortSignal): Promise<Findable[]> {
  const screens = await api(settingsApi.screens, { connection }, signal);
  const { identity, nodes } = siteIn(useConsole.getState(), connection);
  const site = JSON.stringify([connection, identity]);
  if (kept.site !== site) kept = { site, lists: new Map() };
  const { lists } = kept;
  const found = new Map<string, Findable>();
  for (const unit of samplesOf(nodes)) {
    const node = unit?.address;
    // A node that has fallen silent takes none of the others' settings with it.
    const settings =
      lists.get(node) ??
      (await api(settingsApi.list, { connection, node }, signal).catch((error: unknown) => {
        if (!unit || found.size === 0) throw error;
      }));
    if (!settings) continue;
    lists.set(node, settings);
    for (const setting of settings)
      if (!found.has(setting.id)) found.set(setting.id, findableOf(connection, unit, screens, setting));
  }
  return [...found.values()];
}
