// Whatever a walkthrough reads comes as rows of cells, so that one way of filtering and testing serves them all.
import type { Values } from '#shared/catalog/types';
import { describeValue } from '#shared/catalog/values';
import type { CheckedClaims } from '#shared/model/finding';
import type { Fact, PanelName, Site } from '#shared/model/site';
import type { Reading } from '#shared/model/walkthrough';
import { Fault, fault } from '#shared/problem';
import { readUnit, unitAt } from '../settings/equipment';
import { fill, fillKnown, sumOf } from './blanks';
import { formOfLine } from './lines';
import { sheetRows } from './sheet';
import type { Workplace } from './workplace';

export interface Row {
  /** What the evidence calls it. */
  label: string;
  cells: Record<string, unknown>;
  /** The device's own words, where they say more than the cell does. */
  said?: string;
}

const valueOfFact = ({ value, text }: Fact): unknown => (text === null ? null : (value ?? text));

const LISTS = {
  identity: { panel: 'overview', rows: ({ identity }) => [{ label: 'This device', cells: { ...identity } }] },
  nodes: {
    panel: 'nodes',
    rows: ({ nodes }) =>
      nodes.map(({ facts, details: _, badges: __, address = '', role = '', ...node }) => ({
        label: node.name ? `${node.name} (${node.id})` : node.id,
        cells: { ...Object.fromEntries(facts.map((fact) => [fact.id, valueOfFact(fact)])), ...node, address, role },
      })),
  },
  alarms: {
    panel: 'alarms',
    rows: ({ alarms }) =>
      alarms.map((alarm) => ({
        label: [alarm.title, `(${alarm.code})`, alarm.node && `on ${alarm.node}`].filter(Boolean).join(' '),
        cells: { ...alarm, id: alarm.key },
      })),
  },
  signal: {
    panel: 'signal',
    rows: ({ signal, nodes }) =>
      signal.map((series) => {
        const { source, label, channel, value, unit, grade } = series;
        const name = nodes.find(({ id }) => id === source)?.name ?? source;
        return {
          label: [name, channel, label].filter(Boolean).join(', '),
          cells: { ...series },
          ...(value !== null && { said: `${value} ${unit}${grade ? ` (${grade})` : ''}` }),
        };
      }),
  },
  firmware: {
    panel: 'firmware',
    rows: ({ firmware }) =>
      firmware.map(({ node = '', mismatch = false, ...part }) => ({
        label: `${node} ${part.component} ${part.version}`.trim(),
        cells: { ...part, node, mismatch },
      })),
  },
  actions: {
    panel: 'overview',
    rows: ({ actions }) =>
      actions.flatMap(({ id, label, unavailable }) => (unavailable ? [] : { label, cells: { id } })),
  },
} satisfies Record<string, { panel: PanelName; rows(site: Readonly<Site>): Row[] }>;

/** One look at the device. A panel is read once for it, however many readings need it. */
export class Look {
  readonly #surveyed = new Set<PanelName>();
  #check: Promise<CheckedClaims> | undefined;

  constructor(
    private readonly place: Workplace,
    readonly known: Values,
  ) {}

  check(): Promise<CheckedClaims> {
    this.#check ??= this.place.check();
    return this.#check;
  }

  /** Whether a reading that has no rows shows that there are none. An alarm list that was never read is empty too. */
  provesNone({ list, panel, table, reply, where }: Reading): boolean {
    if (list === 'alarms') return this.place.site.freshness[panel ?? 'alarms'] !== undefined;
    if (list === 'findings' || list === 'phoneMessages' || list === 'actions') return true;
    return (table !== undefined || reply !== undefined) && where === undefined;
  }

  /** Throws where it could not be read. */
  async rows(reading: Reading): Promise<Row[]> {
    const { value, reply, setting, fact, table, list, panel } = reading;
    const node = fillKnown(reading.node ?? '', this.known) || undefined;
    if (reply) return this.#reply(fillKnown(reply, this.known), node, reading.rows);
    if (setting) return this.#setting(fillKnown(setting, this.known), node, reading.field);
    if (fact) return this.#fact(fact, panel ?? 'overview');
    if (table) return this.#table(table, panel ?? 'overview');
    if (list === 'findings') {
      return (await this.check()).findings.map((finding) => ({ label: finding.text, cells: { ...finding } }));
    }
    if (list === 'claims')
      return (await this.check()).claims.map((claim) => ({ label: claim.text, cells: { ...claim } }));
    if (list === 'sheet') {
      if (panel) await this.#afresh(panel);
      return sheetRows(this.place, this.known);
    }
    if (list === 'phoneMessages') {
      return (await this.place.phoneMessages()).map((sms) => ({
        label: `${sms.party}: ${sms.text}`,
        cells: { ...sms },
      }));
    }
    if (list) return LISTS[list].rows(await this.#afresh(panel ?? LISTS[list].panel));
    const text = fill(value ?? '', this.known);
    const isSum = / [+-] /.test(value ?? '');
    return [{ label: isSum ? text : 'Answer', cells: { value: isSum ? (sumOf(text) ?? null) : text } }];
  }

  /** What a panel showed before a failed read proves nothing. */
  async #afresh(panel: PanelName): Promise<Readonly<Site>> {
    if (!this.#surveyed.has(panel)) await this.place.survey(panel);
    this.#surveyed.add(panel);
    const problem = this.place.site.freshness[panel]?.problem;
    if (problem) throw new Fault(problem);
    return this.place.site;
  }

  async #reply(line: string, node: string | undefined, list: string | undefined): Promise<Row[]> {
    formOfLine(this.place.catalog, line, 'read');
    const { error, data, lines } = await this.place.wire.send(line, { node });
    if (error) throw new Fault(error);
    const [label, said] = [node ? `${line} on ${node}` : line, lines.join(' ')];
    if (!data) throw fault('undecoded', `The answer to ${label} was not understood: ${said}`);
    if (list === undefined) return [{ label, said, cells: { text: said, ...data } }];
    if ((data[list] ?? null) === null)
      throw fault('undecoded', `The answer to ${label} holds no list "${list}": ${said}`);
    return [data[list]].flat().flatMap((item): Row | [] => {
      if (item === null) return [];
      return { label, cells: typeof item === 'object' ? { ...item } : { value: item } };
    });
  }

  async #setting(id: string, node: string | undefined, field: string | undefined): Promise<Row[]> {
    const { equipment } = this.place;
    if (!equipment) return [];
    const wanted = (each: { id: string }): boolean => each.id === id;
    const { settings, readings } = await readUnit(equipment, unitAt(equipment.site, node), (all) => all.filter(wanted));
    const [setting, reading] = [settings.find(wanted), readings[id]];
    if (!setting || !reading) return [];
    if ('problem' in reading) throw new Fault(reading.problem);
    const open = setting.params.filter(({ secret }) => !secret);
    const shown = open.find(({ name }) => name === field);
    const cells = Object.fromEntries(open.map(({ name }) => [name, reading.values[name]]));
    return [{ label: setting.label, cells, said: shown && describeValue(shown.type, cells[shown.name] ?? '') }];
  }

  async #fact(id: string, panel: PanelName): Promise<Row[]> {
    const groups = (await this.#afresh(panel)).facts.filter((group) => group.panel === panel);
    const fact = groups.flatMap(({ facts }) => facts).find((each) => each.id === id);
    if (!fact) return [];
    return [{ label: fact.label, said: fact.text ?? undefined, cells: { value: valueOfFact(fact), text: fact.text } }];
  }

  async #table(id: string, panel: PanelName): Promise<Row[]> {
    const table = (await this.#afresh(panel)).tables.find((each) => each.id === id && each.panel === panel);
    // An absent table must not be counted as an empty one.
    if (!table) throw fault('NO TABLE', `The device shows no table "${id}" in ${panel}.`);
    return table.rows.map(({ id: rowId, cells }) => {
      const shown = table.columns.slice(0, 4).flatMap((column) => cells[column.id] ?? []);
      return { label: shown.join(', '), cells: { ...cells, id: rowId } };
    });
  }
}
