import Papa from 'papaparse';

export type CsvCell = string | number | boolean | null | undefined;

/** What a spreadsheet would take for a formula, also behind blanks or over several lines. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/**
 * A file that a spreadsheet opens as it is meant: UTF-8 with a BOM, CRLF, and text that stays text.
 * Pass numbers as numbers, since the text "-83" is guarded like any other formula.
 */
export function csvOf(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  return `\uFEFF${Papa.unparse([header, ...rows], { escapeFormulae: FORMULA, newline: '\r\n' })}\r\n`;
}
