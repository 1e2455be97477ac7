// A family's settings as a table. Editing, read-back, backup and restore all work from it.
import { compose } from '#shared/catalog/lines';
import type { Form, Param, Values } from '#shared/catalog/types';
import type { Setting, SettingReading, SettingsScreen, SettingValues } from '#shared/model/settings';
import { badInput } from '#shared/problem';
import type { SettingsDriver } from '../../procedures/settings/settings-driver';
import type { Wire } from '../../session/wire';
import { notUnderstood, type Query, Unread } from './query';
import type { Reader } from './reader';

/** Up to this many settings are read one by one. */
const FEW = 2;

/** A setting, with how it is read and written. */
export interface SettingEntry extends Setting {
  /** Throws `Unread`. `few`: so little is being read that a bulk read would cost more. */
  read(reader: Reader, few: boolean): Promise<Values>;
  lines(values: Values, before: Values | undefined, group: SettingValues): string[];
  /** Moves a change out of the table's order, where safety depends on its direction: below 0 sooner, above later. */
  rank?(values: Values, before: Values | undefined): number;
}

/** A part's share of the table. */
export interface SettingsSource extends Pick<SettingsDriver, 'reconcile'> {
  screens?: readonly SettingsScreen[];
  /** Those that the reader's unit has, in a safe order for writing. */
  settings?(reader: Reader): SettingEntry[] | Promise<SettingEntry[]>;
  /** The rules between settings: why these values cannot stand together, by setting id. */
  conflicts?(values: SettingValues): Record<string, string>;
}

export interface SettingOptions<T>
  extends Pick<Setting, 'id' | 'screen' | 'group'>,
    Partial<Omit<SettingEntry, 'id' | 'screen' | 'group'>> {
  /** Values that the person does not choose. */
  fixed?: Values;
  /** Where the reply's fields are not named as the parameters are. Undefined for a reply that does not hold them. */
  valuesIn?(data: T, raw: string): Values | undefined;
}

/** The parameters' values in a record of the same names. Undefined unless each that is needed is there. */
export function valuesOf(params: readonly Param[], record: object | null | undefined): Values | undefined {
  const given = new Map(Object.entries(record ?? {}).filter(([, value]) => value !== null));
  if (given.size === 0 || params.some(({ name, optional, secret }) => !optional && !secret && !given.has(name)))
    return undefined;
  const wordOf = (value: unknown = ''): string => String(typeof value === 'boolean' ? Number(value) : value);
  return Object.fromEntries(params.map(({ name, secret }) => [name, secret ? '' : wordOf(given.get(name))]));
}

/** A setting that `form` writes and `query` reads. The catalog says all but where it is shown. */
export function settingOf<T extends object>(form: Form, query: Query<T>, options: SettingOptions<T>): SettingEntry {
  const { fixed = {}, valuesIn, ...more } = options;
  const params = more.params ?? form.params.filter(({ name }) => !(name in fixed));
  return {
    label: params[0]?.label ?? more.id,
    params,
    restore: 'always',
    ...(form.consequence && { consequence: form.consequence }),
    async read(reader) {
      const data = await reader.read(query);
      const { raw } = await reader.reading(query);
      const values = valuesIn ? valuesIn(data, raw) : valuesOf(params, data);
      if (!values) throw new Unread(notUnderstood(query.line), query, raw);
      return values;
    },
    lines: (values) => [compose(form, { ...values, ...fixed })],
    ...more,
  };
}

interface TableHost {
  now(): number;
  reader(wire: Wire, node: string | undefined): Reader;
  inBulk<T>(read: () => Promise<T>): Promise<T>;
}

export class SettingsTable implements SettingsDriver {
  readonly #lists = new Map<string | undefined, { at: number; entries: SettingEntry[] }>();
  /** Of any unit: how a setting is written follows from its id. */
  readonly #entries = new Map<string, SettingEntry>();
  /** What `list` has just read serves the `read` that follows it. */
  #justRead = new WeakMap<Wire, Reader>();

  constructor(
    private readonly host: TableHost,
    private readonly sources: readonly SettingsSource[],
    /** For a family whose list takes many reads to make. */
    private readonly listKeptMs = 0,
  ) {}

  get screens(): SettingsScreen[] {
    return this.sources.flatMap(({ screens = [] }) => screens);
  }

  async list(wire: Wire, node?: string): Promise<Setting[]> {
    const entries = await this.#entriesOf(wire, node, this.listKeptMs);
    return entries.map(({ read: _read, lines: _lines, rank: _rank, ...setting }) => setting);
  }

  async read(wire: Wire, ids: string[], node?: string): Promise<Record<string, SettingReading>> {
    const entries = await this.#entriesOf(wire, node, Infinity);
    const earlier = this.#justRead.get(wire);
    const reader = earlier && earlier.node === node ? earlier : this.host.reader(wire, node);
    this.#justRead.delete(wire);
    const readings: Record<string, SettingReading> = {};
    await this.host.inBulk(async () => {
      for (const { id, params, read } of entries.filter((entry) => ids.includes(entry.id))) {
        try {
          readings[id] = { values: await read(reader, ids.length <= FEW) };
        } catch (error) {
          if (!(error instanceof Unread)) throw error;
          readings[id] = { problem: error.problem, raw: params.some(({ secret }) => secret) ? '' : error.raw };
        }
      }
    });
    return readings;
  }

  lines(id: string, values: Values, before: Values | undefined, group: SettingValues = {}): string[] {
    // What was read before a write must not pass for its read-back.
    this.#justRead = new WeakMap();
    return this.#entry(id).lines(values, before, group);
  }

  rank(id: string, values: Values, before: Values | undefined): number {
    return this.#entry(id).rank?.(values, before) ?? 0;
  }

  conflicts(values: SettingValues): Record<string, string> {
    return Object.assign({}, ...this.sources.map((source) => source.conflicts?.(values)));
  }

  reconcile(saved: SettingValues): SettingValues {
    return this.sources.reduce((values, source) => source.reconcile?.(values) ?? values, saved);
  }

  /** After a restart the firmware may be another. */
  forget(): void {
    this.#lists.clear();
  }

  #entry(id: string): SettingEntry {
    const entry = this.#entries.get(id);
    if (!entry) throw badInput(`This device has no setting called ${id}.`);
    return entry;
  }

  async #entriesOf(wire: Wire, node: string | undefined, keptMs: number): Promise<SettingEntry[]> {
    const at = this.host.now();
    const known = this.#lists.get(node);
    if (known && at - known.at < keptMs) return known.entries;
    const reader = this.host.reader(wire, node);
    const entries: SettingEntry[] = [];
    await this.host.inBulk(async () => {
      for (const source of this.sources) entries.push(...((await source.settings?.(reader)) ?? []));
    });
    for (const entry of entries) this.#entries.set(entry.id, entry);
    this.#lists.set(node, { at, entries });
    this.#justRead.set(wire, reader);
    return entries;
  }
}
