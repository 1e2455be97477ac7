import type { Report } from '#shared/exchange';
import type { Level } from '#shared/model/levels';
import type { FactGroup, Site } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import type { Driver } from '../device';
import type { Claim } from './claims';
import type { Observation } from './language';
import type { Reader } from './reader';
import type { SettingsSource } from './settings';

const LISTS = ['panels', 'facts', 'tables', 'actions', 'banners', 'alarms', 'nodes', 'firmware'] as const;

/** What a part adds to the panels. Lists are joined, and fact groups with one id become one group. */
export type View = Partial<Pick<Site, (typeof LISTS)[number] | 'identity' | 'account' | 'topology' | 'mailbox'>>;

/** One concern of a driver: the alarms, the SIM, an upgrade. A driver is the sum of its parts. */
export interface Part
  extends SettingsSource,
    Partial<Pick<Driver, 'polls' | 'actions' | 'files' | 'restarted' | 'leave' | 'dispose'>> {
  /** Every command, whoever sent it. Its reply has been kept already; `changed` if that differs from the last. */
  observe?(observation: Observation, changed: boolean): void;
  observeReport?(report: Report): void;
  /** Asked for after a changed reply, a write, an action and `Kit.redraw`. */
  view?(): View;
  /** Its share of the site check. `wire` only reads, and is for finding out what there is to make claims about. */
  claims?(wire: Wire): Claim[] | Promise<Claim[]>;
  /** What the site check records once its claims are settled. `reader` still holds the replies that they saw. */
  levels?(reader: Reader): Promise<Level[]>;
}

function merged(groups: readonly FactGroup[]): FactGroup[] {
  const byPlace = new Map<string, FactGroup>();
  for (const group of groups) {
    const place = `${group.panel} ${group.id}`;
    const first = byPlace.get(place);
    byPlace.set(place, first ? { ...first, facts: [...first.facts, ...group.facts] } : group);
  }
  return [...byPlace.values()].filter(({ facts }) => facts.length > 0);
}

/** Of the values that are not lists, the last stands. */
export function joinViews(views: readonly View[]): View {
  const lists = LISTS.filter((key) => views.some((view) => view[key])).map((key) => ({
    [key]: views.flatMap<unknown>((view) => view[key] ?? []),
  }));
  const joined: View = Object.assign({}, ...views, ...lists);
  if (joined.panels) joined.panels = [...new Set(joined.panels)];
  if (joined.facts) joined.facts = merged(joined.facts);
  return joined;
}
