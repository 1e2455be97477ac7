import { capitalised, formatMeasure } from '#shared/format';
import { type PanelName, type Site, seriesOf } from '#shared/model/site';
import { sameUnit, type Visit, type VisitComparison } from '#shared/model/visit';
import { NODE_STATES, nodeNamesOf } from './node-names';

export interface Ending {
  visit: Visit;
  site: Site;
}

type Item = [key: string, label: string, value: string | null];

interface Topic {
  title: string;
  /** Without a good reading of it in both visits, a missing item would pass for one that has gone. */
  needs?: PanelName;
  /** What stands for an item that only the other visit has. Without it, such items are passed over. */
  absent?: string;
  items(site: Site, nameOf: (node: string | null | undefined) => string): Item[];
}

const TOPICS: Topic[] = [
  {
    title: 'Identity',
    items: ({ identity }) =>
      Object.entries(identity).map(([key, value]) => [key, key === 'id' ? 'ID' : capitalised(key), value]),
  },
  {
    title: 'Alarms',
    needs: 'alarms',
    absent: 'Not open',
    items: ({ alarms }, nameOf) =>
      alarms.map(({ node, code, condition, title, severity }) => [
        `${node}/${condition ?? code}`,
        `${nameOf(node)}: ${title}`,
        capitalised(severity),
      ]),
  },
  { title: 'Left on', absent: 'No', items: ({ banners }) => banners.map(({ id, text }) => [id, text, 'Yes']) },
  {
    title: 'Nodes',
    needs: 'nodes',
    absent: 'Not there',
    items: ({ nodes }, nameOf) => nodes.map(({ id, state }) => [id, nameOf(id), NODE_STATES[state]]),
  },
  {
    title: 'Versions',
    items: ({ firmware }, nameOf) =>
      firmware.map(({ node, component, version }) => [
        `${node}/${component}`,
        `${nameOf(node)}: ${component}`,
        version,
      ]),
  },
  {
    title: 'Signal',
    items: ({ signal }, nameOf) =>
      signal.map((each) => [
        seriesOf(each),
        `${nameOf(each.source)}: ${[each.label, each.channel].filter(Boolean).join(', ')}`,
        each.value === null ? null : formatMeasure(each.value, each.unit),
      ]),
  },
  {
    title: 'Readings',
    items: ({ facts }) =>
      facts.flatMap((group) =>
        group.facts.map(({ id, label, text }): Item => [`${group.id}/${id}`, `${group.title}: ${label}`, text]),
      ),
  },
];

const wasRead = ({ freshness }: Site, panel: PanelName): boolean => panel in freshness && !freshness[panel]?.problem;

/** How two visits left the site. */
export function compareVisits(one: Ending, other: Ending): VisitComparison {
  const [before, after] = one.visit.startedAt <= other.visit.startedAt ? [one, other] : [other, one];
  const comparison: VisitComparison = { before: before.visit, after: after.visit, differences: [], warnings: [] };
  const { differences, warnings } = comparison;
  if (!sameUnit(before.visit, after.visit)) warnings.push('These visits do not seem to be to the same unit.');
  if (before.visit.simulated !== after.visit.simulated) warnings.push('One of them was to a simulator.');

  for (const { title, needs, absent, items } of TOPICS) {
    if (needs && !(wasRead(before.site, needs) && wasRead(after.site, needs))) {
      const offered = [before, after].some(({ site }) => site.panels.includes(needs));
      if (offered) warnings.push(`${title} are not compared, since they were not read in both visits.`);
      continue;
    }
    const itemsOf = ({ site }: Ending) =>
      new Map(items(site, nodeNamesOf(site)).map(([key, label, value]) => [key, { label, value }]));
    const [old, now] = [itemsOf(before), itemsOf(after)];
    for (const [key, { label }] of new Map([...old, ...now])) {
      const [was, is] = [old, now].map((side) => (side.has(key) ? side.get(key)?.value : absent));
      if (was === undefined || is === undefined || was === is) continue;
      differences.push({ topic: title, label, before: was, after: is });
    }
  }
  return comparison;
}
