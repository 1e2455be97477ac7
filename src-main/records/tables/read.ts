// The one reader of tables that people keep: CSV in any encoding, and .xlsx workbooks.
import type { CodePageReading, TableChoices, TableLayout } from '#shared/model/table-file';
import { badInput } from '#shared/problem';
import { type CodePageGuess, guessCodePage } from '../code-pages';
import { decodeText, readBytes, unicodeFormOf } from '../text-file';
import { gridOfCsv } from './csv';
import type { Grid, Row } from './grid';
import { type Columns, HEADER_WITHIN_ROWS, type Placement, Vocabulary } from './header';

const MOST_BYTES = 8 * 1024 * 1024;
const ZIP = '504b0304';
/** The container of .xls, and of any workbook with a password. */
const COMPOUND_FILE = 'd0cf11e0';

export interface Table<Id extends string> {
  /** Null for CSV. */
  sheet: string | null;
  headings: string[];
  places: Map<Id, number>;
  /** Below the header, without the empty ones and repeats of the header. */
  rows: Row[];
}

interface Candidate<Id extends string> extends Table<Id>, Placement<Id> {
  hidden: boolean;
  headerRow: number;
  /** Whether the header names two columns or more. */
  recognised: boolean;
}

/** A file, taken apart as far as that needs no answer from a person. */
export interface TableFile<Id extends string> {
  /** For a person to check and change. It is there even when `tables` refuses. */
  layout: TableLayout;
  /** Every sheet that has the columns, or the chosen one. */
  tables(): { tables: Table<Id>[]; notes: string[] };
  /** As `tables`, where several sheets are a question for the person. */
  table(): { table: Table<Id>; notes: string[] };
}

const quoted = (texts: (string | null)[]): string => texts.map((text) => `"${text}"`).join(', ');
const spelt = ({ encoding, sample }: CodePageReading): string => `"${sample}" in ${encoding}`;

function candidateOf<Id extends string>({ sheet, hidden, rows }: Grid, vocabulary: Vocabulary<Id>): Candidate<Id> {
  const { number: headerRow = 0, cells: headings = [] } = vocabulary.headerIn(rows) ?? {};
  const repeatsHeader = ({ cells }: Row): boolean =>
    headings.every((heading, at) => heading.toLowerCase() === (cells[at] ?? '').toLowerCase());
  const body = rows.filter((row) => row.number > headerRow && !repeatsHeader(row));
  const placement = vocabulary.place(headings, body);
  return { sheet, hidden, headerRow, headings, rows: body, recognised: placement.places.size >= 2, ...placement };
}

function encodingNotes({ encoding, readings, rival }: CodePageGuess): string[] {
  const taken = readings.find((reading) => reading.encoding === encoding);
  if (!taken || (encoding === 'windows-1252' && !rival)) return [];
  const doubt = rival ? ` If it should be ${spelt(rival)}, choose that code page (--encoding).` : '';
  return [`The file does not say its code page, and is read as ${spelt(taken)}.${doubt}`];
}

async function gridsOf<Id extends string>(
  bytes: Buffer,
  name: string,
  vocabulary: Vocabulary<Id>,
  encoding: string | undefined,
): Promise<{ grids: Grid[]; guess?: CodePageGuess }> {
  const start = bytes.toString('hex', 0, 4);
  if (start === ZIP) return { grids: await (await import('./workbook')).gridsOfWorkbook(bytes, name) };
  if (start === COMPOUND_FILE)
    throw badInput(`${name} is an old .xls workbook, or has a password.`, 'Save it as .xlsx without one, or as CSV.');
  const guess = unicodeFormOf(bytes) ? undefined : guessCodePage(bytes);
  const text = decodeText(bytes, name, { encoding: encoding ?? guess?.encoding ?? guess?.readings[0]?.encoding });
  const merit = (rows: Row[]): number => Math.max(0, ...rows.map((row) => vocabulary.merit(row)));
  return { grids: [gridOfCsv(text, name, merit)], guess };
}

/** `name` is what messages call the file. */
export async function parseTableFile<Id extends string>(
  bytes: Buffer,
  name: string,
  columns: Columns<Id>,
  choices: TableChoices = {},
): Promise<TableFile<Id>> {
  const vocabulary = new Vocabulary(columns, choices.columns);
  const { grids, guess } = await gridsOf(bytes, name, vocabulary, choices.encoding);
  const all = grids.filter(({ rows }) => rows.length > 0).map((grid) => candidateOf(grid, vocabulary));
  const sheets = all.flatMap(({ sheet }) => sheet ?? []);
  if (all.length === 0) throw badInput(`${name} is empty.`, `Its header must name the columns: ${vocabulary.listed}.`);

  const wanted = sheets.length > 0 ? choices.sheet?.trim().toLowerCase() : undefined;
  const offered = all.filter(({ sheet, hidden }) => (wanted ? sheet?.trim().toLowerCase() === wanted : !hidden));
  const usable = offered.filter(({ recognised, flaw }) => recognised && !flaw);
  const [nearest] = offered.toSorted((a, b) => b.places.size - a.places.size || b.rows.length - a.rows.length);
  if (!nearest) {
    const missing = wanted ? `no sheet "${choices.sheet}"` : 'only hidden sheets';
    throw badInput(`${name} has ${missing}.`, `Choose a sheet (--sheet): ${quoted(sheets)}.`);
  }
  const where = ({ sheet, headerRow }: Candidate<Id>): string =>
    `${name}, ${sheet === null ? '' : `sheet "${sheet}", `}row ${headerRow}`;

  function tables(): ReturnType<TableFile<Id>['tables']> {
    if (guess && !guess.encoding && !choices.encoding) {
      const message = `${name} does not say its code page: it reads ${guess.readings.slice(0, 3).map(spelt).join(', or ')}.`;
      throw badInput(message, 'Save it as "CSV UTF-8", or choose the code page (--encoding).');
    }
    const [stranger] = vocabulary.strangers(offered.flatMap(({ headings }) => headings));
    if (stranger !== undefined) {
      const next = `Its headings are ${quoted(nearest?.headings.filter(Boolean) ?? [])}.`;
      throw badInput(`${name} has no heading "${stranger}".`, next);
    }
    if (usable.length === 0) {
      if (nearest?.recognised && nearest.flaw)
        throw badInput(`${where(nearest)}: ${nearest.flaw.cause}.`, nearest.flaw.next);
      const next = `One of its first ${HEADER_WITHIN_ROWS} rows must name two of the columns ${vocabulary.listed}. Or say what its headings mean (--column).`;
      throw badInput(`${name} has no header row that is understood.`, next);
    }
    const whyNot = ({ hidden, recognised, flaw }: Candidate<Id>): string =>
      hidden ? 'it is hidden' : recognised && flaw ? flaw.cause : 'its headings are not understood';
    const passed = wanted ? [] : all.filter((candidate) => !usable.includes(candidate));
    const notes = passed.map((candidate) => `Sheet "${candidate.sheet}" is not read: ${whyNot(candidate)}.`);
    return { tables: usable, notes: [...(guess && !choices.encoding ? encodingNotes(guess) : []), ...notes] };
  }

  function table(): ReturnType<TableFile<Id>['table']> {
    const { tables: found, notes } = tables();
    if (found[0] && found.length === 1) return { table: found[0], notes };
    const message = `${name} has several sheets with these columns.`;
    throw badInput(message, `Choose a sheet (--sheet): ${quoted(found.map(({ sheet }) => sheet))}.`);
  }

  const headings = (usable.length > 0 ? usable : [nearest])
    .flatMap(({ headings: texts, places, rows }) =>
      texts.map((heading, place) => ({
        heading,
        sample: rows.find(({ cells }) => cells[place])?.cells[place] ?? '',
        column: vocabulary.ids.find((id) => places.get(id) === place) ?? null,
      })),
    )
    .filter(({ heading }, at, found) => heading && found.findIndex((other) => other.heading === heading) === at);
  const layout: TableLayout = {
    sheets,
    readings: guess?.readings ?? [],
    encoding: guess ? (choices.encoding ?? guess.encoding) : null,
    headings,
    columns: vocabulary.ids.map((id) => ({ id, heading: columns[id].heading })),
  };
  return { layout, tables, table };
}

export async function readTableFile<Id extends string>(
  path: string,
  name: string,
  columns: Columns<Id>,
  choices?: TableChoices,
): Promise<TableFile<Id>> {
  return parseTableFile(await readBytes(path, name, MOST_BYTES), name, columns, choices);
}

/** '' where the table lacks the column. */
export function cellOf<Id extends string>({ places }: Table<Id>, { cells }: Row, column: Id): string {
  return cells[places.get(column) ?? -1] ?? '';
}

/** In CSV, a value under no heading means that an unquoted comma may have shifted the row. Follows "Row 7, ". */
export function shiftIn({ sheet, headings, places }: Table<string>, { cells }: Row): string | undefined {
  const stray = cells.findIndex((text, place) => text !== '' && !headings[place]);
  if (sheet !== null || stray <= Math.min(...places.values())) return undefined;
  const next = 'Give the column a heading, or put a value with a comma in double quotes.';
  return `column ${stray + 1}: "${cells[stray]?.slice(0, 60)}" has no heading. ${next}`;
}
