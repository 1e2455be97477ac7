// What a site is meant to be: the limits that the person has set, and the sheet that they have filled in for it.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { Emitter } from '#shared/emitter';
import { type LevelKind, type Limits, type LimitsInForce, limitsSchema } from '#shared/model/levels';
import { badInput, type Problem, problemOf } from '#shared/problem';
import { StoredFile } from './stored-file';

const limitsFileSchema = z.object({
  /** By device family, then by kind of level. */
  limits: z.record(z.string(), z.record(z.string(), limitsSchema)),
});

const byCell = <T extends z.ZodType>(item: T) => z.record(z.string(), z.record(z.string(), item));

const sheetSchema = z.object({
  /** What the person has entered, by row and column. A value for the device leaves once it has been written. */
  cells: byCell(z.string()),
  /** What became of each piece of work, by row and piece. */
  results: byCell(
    z.object({ outcome: z.enum(['verified', 'refused', 'unverified']), text: z.string(), at: z.number() }),
  ),
});
export type StoredSheet = z.infer<typeof sheetSchema>;

const EMPTY_SHEET: StoredSheet = { cells: {}, results: {} };

/** The limits of one device family. They serve every site that this laptop visits. */
export class LimitsFile {
  readonly #file: StoredFile<z.infer<typeof limitsFileSchema>>;

  constructor(
    home: string,
    private readonly family: { name: string; levels?: readonly LevelKind[] },
  ) {
    this.#file = new StoredFile(join(home, 'limits.json'), {
      version: 1,
      schema: limitsFileSchema,
      empty: { limits: {} },
    });
  }

  async read(): Promise<LimitsInForce[]> {
    const { name, levels = [] } = this.family;
    const own = (await this.#file.read()).limits[name] ?? {};
    return levels.map((kind) => ({ ...kind, limits: own[kind.id] ?? kind.usual }));
  }

  /** Null puts back the usual limits of a kind. */
  async change(changes: Record<string, Limits | null>): Promise<void> {
    const { name, levels = [] } = this.family;
    for (const [id, limits] of Object.entries(changes)) {
      const kind = levels.find((each) => each.id === id);
      if (!kind) throw badInput(`There is no level "${id}".`, `Use one of ${levels.map((it) => it.id).join(', ')}.`);
      if ((limits?.least ?? -Infinity) > (limits?.most ?? Infinity)) {
        throw badInput(`${kind.label}: the lowest limit is above the highest.`, 'Swap them.');
      }
    }
    await this.#file.change(({ limits }) => {
      const kept = Object.entries({ ...limits[name], ...changes }).flatMap(([id, own]) => (own ? [[id, own]] : []));
      return { limits: { ...limits, [name]: Object.fromEntries(kept) } };
    });
  }
}

/** The design of the site on one cable, kept at hand so that a level can be graded the moment it is read. */
export class Design {
  readonly changed = new Emitter();
  limits: LimitsInForce[] = [];
  sheet = EMPTY_SHEET;
  /** A file of it cannot be read. Nothing is graded meanwhile. */
  problem: Problem | undefined;
  #opened: { site: string; file: StoredFile<StoredSheet>; loaded: Promise<void> } | undefined;

  constructor(
    private readonly home: string,
    private readonly family: { name: string; levels?: readonly LevelKind[] },
    /** A simulator never shares a sheet with the real unit of the same serial number. */
    private readonly simulator: () => string | undefined,
  ) {}

  /** Reads the files, unless they are already those of this site. `site` is its master's serial number. */
  open(site: string): Promise<void> {
    if (this.#opened?.site !== site) {
      const key = createHash('sha256')
        .update(JSON.stringify([this.simulator(), site]))
        .digest('hex');
      const path = join(this.home, 'sheets', `${this.family.name}-${key.slice(0, 16)}.json`);
      const file = new StoredFile(path, { version: 1, schema: sheetSchema, empty: EMPTY_SHEET });
      this.#opened = { site, file, loaded: this.#load(file) };
    }
    return this.#opened.loaded;
  }

  /** Takes in what another tab, or another copy of the program, has changed. */
  async reload(): Promise<void> {
    if (this.#opened) await this.#load(this.#opened.file);
  }

  /** The number in a cell of the sheet. Undefined where nobody has entered one. */
  planned(row: string, column: string): number | undefined {
    const text = this.sheet.cells[row]?.[column] ?? '';
    return /^[+-]?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
  }

  async #load(file: StoredFile<StoredSheet>): Promise<void> {
    try {
      [this.limits, this.sheet] = await Promise.all([new LimitsFile(this.home, this.family).read(), file.read()]);
      this.problem = undefined;
    } catch (error) {
      [this.limits, this.sheet, this.problem] = [[], EMPTY_SHEET, problemOf(error)];
    }
    this.changed.emit();
  }
}
