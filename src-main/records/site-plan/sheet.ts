// Finds the table in a file: its separator, its header, and which cell is which column.
import Papa from 'papaparse';
import { PLAN_COLUMNS, PLAN_HEADINGS, type PlanColumn } from '#shared/model/site-plan';
import { badInput } from '#shared/problem';

const SEPARATORS = [',', ';', '\t', '|'];
const HEADER_WITHIN_ROWS = 50;

const OTHER_HEADINGS: Record<PlanColumn, string[]> = {
  site: ['Site name'],
  ipAddress: ['IP'],
  netmask: ['Subnet mask', 'Mask'],
  gateway: ['Default gateway'],
  alarmDestination: [],
  apn: ['Access point name'],
  attenuationDb: ['Attenuation', 'Attenuation in dB'],
};

const lettersOf = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\d]/gu, '');

const COLUMNS = new Map(
  PLAN_COLUMNS.flatMap((column) =>
    [PLAN_HEADINGS[column], ...OTHER_HEADINGS[column]].map((heading) => [lettersOf(heading), column] as const),
  ),
);

const columnOf = (heading: string): PlanColumn | undefined => COLUMNS.get(lettersOf(heading));

export interface Row {
  number: number;
  cells: string[];
}

export interface Sheet {
  headings: string[];
  places: Map<PlanColumn, number>;
  /** Below the header, without the empty ones and repeats of the header. */
  rows: Row[];
}

/** Without unseen characters, and without the guards that keep a cell text: `="0770"`, `'0770`. */
function tidy(cell: string): string {
  return cell
    .normalize()
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^=?"([^"]*)"$|^'(?=[\d=+@-])/, '$1')
    .trim();
}

const columnsIn = (cells: string[]): number => new Set(cells.flatMap((cell) => columnOf(cell) ?? [])).size;

/** Of all rows under all separators, the one that names the most columns. */
function findHeader(text: string, separators: string[]): { delimiter: string; at: number } | undefined {
  const candidates = separators.flatMap((delimiter) =>
    Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: HEADER_WITHIN_ROWS }).data.map((cells, at) => ({
      delimiter,
      at,
      columns: columnsIn(cells),
    })),
  );
  return candidates.filter(({ columns }) => columns >= 2).sort((a, b) => b.columns - a.columns)[0];
}

function placesOf(headings: string[], where: string): Sheet['places'] {
  const places: Sheet['places'] = new Map();
  for (const [at, heading] of headings.entries()) {
    const column = columnOf(heading);
    if (!column) continue;
    const first = places.get(column);
    if (first !== undefined) {
      const twice = `columns ${first + 1} and ${at + 1} are both ${PLAN_HEADINGS[column]}`;
      throw badInput(`${where}: ${twice}.`, 'Delete or rename one of them.');
    }
    places.set(column, at);
  }
  if (!places.has('site')) throw badInput(`${where}: there is no column Site.`, 'Add one, with the name of each site.');
  return places;
}

export function sheetOf(file: string, name: string): Sheet {
  // Excel takes this line as an order, and does not count it as a row.
  const [order = '', separator] = /^"?sep=(.)"?[,;\t ]*\n/i.exec(file) ?? [];
  const text = file.slice(order.length);
  const header = findHeader(text, separator ? [separator, ...SEPARATORS] : SEPARATORS);
  if (!header) {
    const next = `One of its first ${HEADER_WITHIN_ROWS} rows must name the columns: ${Object.values(PLAN_HEADINGS).join(', ')}.`;
    throw badInput(text.trim() === '' ? `${name} is empty.` : `${name} has no header row.`, next);
  }

  const { data, errors } = Papa.parse<string[]>(text, { delimiter: header.delimiter, newline: '\n' });
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken) {
    const message = `${name}, row ${(broken.row ?? 0) + 1}: a double quote is not closed where its cell ends.`;
    throw badInput(message, 'Remove it, or save the file from the spreadsheet again.');
  }
  const all = data.map((cells, at) => ({ number: at + 1, cells: cells.map(tidy) }));
  const headings = all[header.at]?.cells ?? [];
  const repeatsHeader = ({ cells }: Row): boolean =>
    headings.every((heading, at) => heading.toLowerCase() === (cells[at] ?? '').toLowerCase());
  return {
    headings,
    places: placesOf(headings, `${name}, row ${header.at + 1}`),
    rows: all.slice(header.at + 1).filter((row) => row.cells.some(Boolean) && !repeatsHeader(row)),
  };
}
