import Papa from 'papaparse';
import { badInput } from '#shared/problem';
import { tidy } from './cells';
import type { Grid, Row } from './grid';
import { HEADER_WITHIN_ROWS } from './header';

const SEPARATORS = [',', ';', '\t', '|'];

const rowsOf = (data: string[][]): Row[] =>
  data.map((cells, at) => ({ number: at + 1, cells: cells.map(tidy) })).filter(({ cells }) => cells.some(Boolean));

/** Split at the separator under which the first rows get the highest `merit`. */
export function gridOfCsv(file: string, name: string, merit: (rows: Row[]) => number): Grid {
  // Excel takes this line as an order, and does not count it as a row.
  const [order = '', ordered] = /^"?sep=(.)"?[,;\t ]*\n/i.exec(file) ?? [];
  const text = file.slice(order.length);
  const split = (delimiter: string, preview = 0): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
  const [best] = (ordered ? [ordered, ...SEPARATORS] : SEPARATORS)
    .map((separator) => ({ separator, merit: merit(rowsOf(split(separator, HEADER_WITHIN_ROWS).data)) }))
    .sort((a, b) => b.merit - a.merit);

  const { data, errors } = split(best?.separator ?? ',');
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken) {
    const message = `${name}, row ${(broken.row ?? 0) + 1}: a double quote is not closed where its cell ends.`;
    throw badInput(message, 'Remove it, or save the file from the spreadsheet again.');
  }
  return { sheet: null, hidden: false, rows: rowsOf(data) };
}
