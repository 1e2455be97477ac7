// What a file's polled commands put in the panels.
import type { Data } from '#shared/exchange';
import type { Alarm, FactGroup, Identity, PanelName, Signal, SiteNode, Table } from '#shared/model/site';
import { Fault, fault } from '#shared/problem';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import { factOf } from '../kit/facts';
import type { Kit } from '../kit/kit';
import type { Observation } from '../kit/language';
import type { Part, View } from '../kit/part';
import { ask, type Query, required } from '../kit/query';
import { judge, valueInWords } from './conditions';
import type { Description, FileCommand } from './description';
import { type Column, isNumeric, type Row } from './reply-reader';

type Read = FileCommand & { query: Query<Data> };

/** The most series that one list may plot. */
const MAX_CHANNELS = 64;

export class FilePanels implements Part {
  readonly polls: Poll[];
  readonly #reads: Read[];
  /** What was last plotted of each command. */
  readonly #plotted = new Map<FileCommand, Signal[]>();

  constructor(
    private readonly kit: Kit,
    private readonly description: Description,
  ) {
    const namesUnit = ({ reader }: FileCommand): number => Number(reader.columns.some(({ identity }) => identity));
    this.#reads = description.commands
      .flatMap(({ line, query }) => (query ? description.reading(line) : []))
      .sort((one, other) => namesUnit(other) - namesUnit(one));
    this.polls = this.#reads.flatMap((read) => (read.spec.poll ? this.#pollOf(read) : []));
  }

  /** Tells this unit from another. Null where the file reads nothing that could. */
  async identify(wire: Wire): Promise<string | null> {
    const found = this.#column('serial') ?? this.#column('id');
    const value = found && (await ask(wire, found.read.query)).data?.[found.column.name];
    return value ? String(value) : null;
  }

  observe({ command, verb, node }: Observation): void {
    if (node !== undefined) return;
    if (verb === 'read') {
      for (const read of this.#reads) if (read.query.line === command) this.#plot(read);
      return;
    }
    const { context } = this.kit;
    context.update({ revision: context.site.revision + 1 });
    for (const { name } of this.polls) context.refresh(name);
  }

  view(): View {
    const { file, commands } = this.description;
    const shown = this.#reads.filter((read) => this.kit.replies.get(read.query) && !this.#isAbsent(read));
    const alarms = file.alarms.flatMap((spec) => this.#alarmsOf(spec));
    const stops = new Set(commands.flatMap(({ stopped }) => stopped?.message ?? []));
    return {
      panels: [...new Set(['overview', ...this.polls.flatMap(({ panels }) => panels)])],
      facts: shown.flatMap((read) => (read.reader.isList ? [] : this.#factsOf(read))),
      tables: shown.flatMap((read) => (read.reader.isList ? this.#tableOf(read) : [])),
      firmware: shown.flatMap((read) =>
        read.reader.columns.flatMap(({ name, firmware: component }) =>
          component ? { component, version: this.#text(read, name) } : [],
        ),
      ),
      alarms,
      banners: [...stops].map((text, at) => ({ id: `stopped-pattern/${at}`, tone: 'warning', text })),
      ...(!file.extends && { identity: this.#identity, nodes: [this.#node(alarms)] }),
    };
  }

  get #identity(): Identity {
    const part = (key: keyof Identity): string | null => {
      const found = this.#column(key);
      return found ? this.#text(found.read, found.column.name) : null;
    };
    return { model: part('model'), name: part('name'), id: part('id'), serial: part('serial') };
  }

  get #unitId(): string {
    const { file } = this.description;
    const { nodes, identity } = this.kit.context.site;
    const own = file.extends ? (nodes.find(({ address }) => !address)?.id ?? identity.serial) : this.#identity.serial;
    return own ?? file.name;
  }

  #node(alarms: readonly Alarm[]): SiteNode {
    const { name, model } = this.#identity;
    const specs = this.description.file.alarms;
    // With no alarm to watch, nothing shows that it is well.
    const watched = specs.length > 0 && specs.every(({ read }) => this.#alarmsKnown(this.description.reading(read)));
    return {
      id: this.#unitId,
      name,
      model,
      state: alarms.length > 0 ? 'alarm' : watched ? 'ok' : 'unknown',
      facts: [],
    };
  }

  #column(part: keyof Identity): { read: Read; column: Column } | undefined {
    return this.#reads.flatMap((read) =>
      read.reader.columns.flatMap((column) => (column.identity === part ? { read, column } : [])),
    )[0];
  }

  #text({ query }: Read, name: string): string | null {
    return this.kit.replies.value(query)?.[name]?.toString() ?? null;
  }

  #rows({ query, reader }: Read): Row[] | undefined {
    const data = this.kit.replies.value(query);
    return data && reader.rowsIn(data);
  }

  #isAbsent({ spec, query }: Read): boolean {
    return spec.optional === true && this.kit.replies.lacks(query);
  }

  #alarmsKnown(read: Read): boolean {
    const data = this.kit.replies.value(read.query);
    const own = this.description.file.alarms.filter((spec) => spec.read === read.line);
    if (!data) return this.#isAbsent(read);
    return own.every((spec) => judge(this.description, spec, data).every(({ passes }) => passes !== undefined));
  }

  #pollOf(read: Read): Poll {
    const { line, spec, reader, query } = read;
    const has = (key: keyof Column): boolean => reader.columns.some((column) => column[key]);
    const raises = this.description.file.alarms.some((alarm) => alarm.read === line);
    const fills = { overview: true, alarms: raises, signal: has('signal'), firmware: has('firmware') };
    return {
      name: `file: ${line}`,
      panels: Object.entries(fills).flatMap(([panel, filled]): PanelName | [] => (filled ? panel : [])),
      everyMs: typeof spec.poll === 'number' ? spec.poll * 1000 : undefined,
      onlyWhenShown: spec.long,
      run: async (wire) => {
        const reading = read.stopped ? undefined : await this.kit.replies.fetch(wire, query, 0);
        if (read.stopped) throw new Fault(read.stopped);
        if (reading && !this.#isAbsent(read)) required(reading);
        if (!this.#alarmsKnown(read))
          throw fault('undecoded', `The reply to ${line} lacks a value that an alarm rests on.`, 'Type it to see it.');
      },
    };
  }

  #factsOf({ line, spec, query, reader }: Read): FactGroup {
    const reading = this.kit.replies.get(query);
    const facts = reader.columns
      .filter(({ secret }) => !secret)
      .map(({ name }) => factOf(query, reading, name, { code: undefined }))
      .map((fact) => (reader.columns.some(({ secret }) => secret) ? { ...fact, raw: undefined } : fact));
    return { id: line, panel: 'overview', title: spec.title ?? spec.summary, facts };
  }

  #tableOf(read: Read): Table {
    const { line, spec, reader } = read;
    const columns = reader.columns.filter(({ secret }) => !secret);
    const cellOf = (column: Column, { [column.name]: value = null }: Row): Row[string] =>
      value !== null && column.choices ? valueInWords(column, value) : value;
    const rows = this.#rows(read);
    return {
      id: line,
      panel: 'overview',
      title: spec.title ?? spec.summary,
      columns: columns.map((column) => ({
        id: column.name,
        label: column.unit ? `${column.label} (${column.unit})` : column.label,
        numeric: isNumeric(column),
      })),
      rows: (rows ?? []).map((row, at) => ({
        id: String(at),
        cells: Object.fromEntries(columns.map((column) => [column.name, cellOf(column, row)])),
      })),
      empty: rows ? 'None.' : `Unknown. ${this.kit.replies.get(read.query)?.problem?.message}`,
    };
  }

  #alarmsOf(spec: Description['file']['alarms'][number]): Alarm[] {
    const { code, title, severity, advice } = spec;
    const { query } = this.description.reading(spec.read);
    const data = this.kit.replies.value(query);
    return (data ? judge(this.description, spec, data) : [])
      .filter(({ passes }) => passes)
      .map(({ subject, words: text }, at) => {
        const key = `${code}/${subject ?? ''}/${at}`;
        return { key, node: this.#unitId, event: null, time: null, code, severity, text, title, advice };
      });
  }

  /** A list plots a series for each row, named by its first field. One that is no longer read turns unknown. */
  #plot(read: Read): void {
    const { columns, isList } = read.reader;
    if (this.#isAbsent(read)) return;
    const first = columns.find(({ secret }) => !secret)?.name ?? '';
    const rows = this.#rows(read)?.slice(0, MAX_CHANNELS) ?? (isList ? [] : [{}]);
    const signals = rows.flatMap((row) =>
      columns.flatMap(({ name, label, unit = '', signal: metric }): Signal | [] => {
        const value = row[name];
        const shared = this.#reads.flatMap(({ reader }) => reader.columns).filter(({ signal }) => signal === metric);
        const channel = isList ? String(row[first]) : shared.length > 1 ? name : undefined;
        if (!metric) return [];
        return { source: this.#unitId, metric, channel, label, unit, value: typeof value === 'number' ? value : null };
      }),
    );
    const gone = (this.#plotted.get(read) ?? []).filter(
      (old) => !signals.some(({ metric, channel }) => metric === old.metric && channel === old.channel),
    );
    this.#plotted.set(read, signals);
    const all = [...signals, ...gone.map((old) => ({ ...old, value: null }))];
    if (all.length > 0) this.kit.context.sample(all);
  }
}
