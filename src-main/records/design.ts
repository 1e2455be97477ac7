// What a site is meant to be: the limits that the person has set, and the sheet that they have filled in for it.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { Emitter } from '#shared/emitter';
import { type LevelKind, type Limits, type LimitsInForce, limitsSchema } from '#shared/model/levels';
import { pieceResultSchema } from '#shared/model/sheet';
import { badInput, Fault, type Problem, problemOf } from '#shared/problem';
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
  results: byCell(pieceResultSchema),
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
  /** Why the last change could not be stored. It stands all the same, until the program ends. */
  unsaved: Problem | undefined;
  #changes = 0;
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
      this.unsaved = undefined;
      this.#opened = { site, file, loaded: this.#load(file) };
    }
    return this.#opened.loaded;
  }

  /** Takes in what another tab, or another copy of the program, has changed. */
  async reload(): Promise<void> {
    if (this.#opened) await this.#load(this.#opened.file);
  }

  /** Takes effect at once, and resolves when it has been stored. */
  async change(edit: (sheet: StoredSheet) => StoredSheet): Promise<void> {
    const { file } = this.#opened ?? {};
    if (!file || this.problem)
      throw this.problem ? new Fault(this.problem) : badInput('The site has not been read yet.');
    this.#changes++;
    const [edited, behind] = [edit(this.sheet), this.unsaved];
    this.sheet = edited;
    this.changed.emit();
    this.unsaved = await file.change(behind ? () => edited : edit).then(() => undefined, problemOf);
    if (this.unsaved || behind) this.changed.emit();
  }

  /** The number in a cell of the sheet. Undefined where nobody has entered one. */
  planned(row: string, column: string): number | undefined {
    const text = this.sheet.cells[row]?.[column] ?? '';
    return /^[+-]?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
  }

  async #load(file: StoredFile<StoredSheet>): Promise<void> {
    const changes = this.#changes;
    try {
      const [limits, sheet] = await Promise.all([new LimitsFile(this.home, this.family).read(), file.read()]);
      if (file !== this.#opened?.file) return;
      this.limits = limits;
      if (changes === this.#changes && !this.unsaved) this.sheet = sheet;
      this.problem = undefined;
    } catch (error) {
      [this.limits, this.sheet, this.problem] = [[], EMPTY_SHEET, problemOf(error)];
    }
    this.changed.emit();
  }
}
