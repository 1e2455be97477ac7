// Finds a table's header among its rows, and which heading stands for which column.
import type { TableChoices } from '#shared/model/table-file';
import { badInput } from '#shared/problem';
import { isNoAnswer } from './cells';
import type { Row } from './grid';

export const HEADER_WITHIN_ROWS = 50;

/** Letter case, accents, spaces and punctuation make no difference to a heading. */
export interface ColumnHeadings {
  heading: string;
  /** Headings that can mean nothing else. */
  also?: readonly string[];
  /** Headings that mean it where nothing better does, the best first. */
  likely?: readonly string[];
  /** A likely heading over values of which none fits means something else. */
  fits?: (text: string) => boolean;
  required?: boolean;
}

export type Columns<Id extends string> = Record<Id, ColumnHeadings>;

interface Meaning<Id> {
  column: Id;
  /** The lowest wins. */
  rank: number;
}

export interface Placement<Id> {
  places: Map<Id, number>;
  /** Why these headings will not do. */
  flaw?: { cause: string; next: string };
}

const [CHOSEN, SURE, LIKELY] = [0, 1, 2];

const keyOf = (heading: string): string =>
  heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '') || heading;

/** What headings mean: ours, and over them the person's. */
export class Vocabulary<Id extends string> {
  readonly ids: Id[];
  readonly #meanings = new Map<string, Meaning<Id>>();

  constructor(
    readonly columns: Columns<Id>,
    readonly chosen: NonNullable<TableChoices['columns']> = {},
  ) {
    this.ids = Object.keys(columns).filter((id): id is Id => id in columns);
    for (const column of this.ids) {
      const { heading, also = [], likely = [] } = columns[column];
      for (const [at, text] of likely.entries()) this.#meanings.set(keyOf(text), { column, rank: LIKELY + at });
      for (const text of [heading, ...also]) this.#meanings.set(keyOf(text), { column, rank: SURE });
    }
    for (const [heading, wanted] of Object.entries(chosen)) {
      if (wanted === '') this.#meanings.delete(keyOf(heading));
      else this.#meanings.set(keyOf(heading), { column: this.#named(wanted), rank: CHOSEN });
    }
  }

  get listed(): string {
    return this.ids.map((id) => this.columns[id].heading).join(', ');
  }

  #named(wanted: string): Id {
    const namesOf = (id: Id): string[] => [id, this.columns[id].heading, ...(this.columns[id].also ?? [])];
    const column = this.ids.find((id) => namesOf(id).some((name) => keyOf(name) === keyOf(wanted)));
    if (!column) throw badInput(`There is no column "${wanted}" to map a heading to.`, `Use ${this.listed}.`);
    return column;
  }

  #meaningOf(heading: string): Meaning<Id> | undefined {
    return this.#meanings.get(keyOf(heading));
  }

  /** How many different columns these cells name. */
  #count(cells: string[]): number {
    return new Set(cells.flatMap((cell) => this.#meaningOf(cell)?.column ?? [])).size;
  }

  /** Above 1 for a row that names two columns or more. Below that, the fuller row is the likelier header. */
  merit({ cells }: Row): number {
    const named = this.#count(cells);
    const words = cells.filter((cell) => /\p{L}/u.test(cell)).length;
    return named >= 2 ? named : words / (words + 1);
  }

  /** The likeliest header, though it may name no column. */
  headerIn(rows: Row[]): Row | undefined {
    return rows.filter(({ number }) => number <= HEADER_WITHIN_ROWS).sort((a, b) => this.merit(b) - this.merit(a))[0];
  }

  /** The person's headings that none of these are. */
  strangers(headings: string[]): string[] {
    const known = new Set(headings.map(keyOf));
    return Object.keys(this.chosen).filter((heading) => !known.has(keyOf(heading)));
  }

  place(headings: string[], rows: Row[]): Placement<Id> {
    const placement: Placement<Id> = { places: new Map() };
    for (const column of this.ids) {
      const { heading, fits, required } = this.columns[column];
      const believable = (place: number): boolean => {
        const values = rows.map(({ cells }) => cells[place] ?? '').filter((text) => !isNoAnswer(text));
        return !fits || values.length === 0 || values.some(fits);
      };
      const [best, second] = headings
        .flatMap((text, place) => {
          const meaning = this.#meaningOf(text);
          return meaning?.column === column && (meaning.rank < LIKELY || believable(place))
            ? { ...meaning, place }
            : [];
        })
        .sort((a, b) => a.rank - b.rank);
      if (best) placement.places.set(column, best.place);
      if (best && best.rank === second?.rank) {
        const cause = `columns ${best.place + 1} and ${second.place + 1} are both ${heading}`;
        placement.flaw ??= { cause, next: 'Delete or rename one of them, or leave it unused (--column).' };
      }
      if (!best && required)
        placement.flaw ??= {
          cause: `there is no column ${heading}`,
          next: 'Add one, or say which heading means it (--column).',
        };
    }
    return placement;
  }
}
