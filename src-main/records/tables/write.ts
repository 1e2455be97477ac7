// The one writer of tables. Text stays text: nothing becomes a formula, a number or a date.
import type { Cell } from 'write-excel-file/node';
import { type CsvCell, csvOf } from '#shared/csv';
import { badInput } from '#shared/problem';

export type TableFormat = 'xlsx' | 'csv';

export interface TableToWrite {
  /** Names the workbook's sheet. */
  title: string;
  headings: readonly string[];
  /** Pass numbers as numbers. */
  rows: readonly (readonly CsvCell[])[];
}

const MOST_TITLE_LENGTH = 31;
const [LEAST_WIDTH, MOST_WIDTH] = [8, 50];
/** What a spreadsheet would turn into a number or a date when it opens CSV: `0042`, `12E3`, `1-2`. */
const NUMBER_LIKE = /^(?:0\d+|\d{12,}|\d+E\d+|\d+[-/:]\d+(?:[-/:]\d+)?)$/i;

export function tableFormatOf(fileName: string): TableFormat {
  if (/\.xlsx$/i.test(fileName)) return 'xlsx';
  if (/\.csv$/i.test(fileName)) return 'csv';
  throw badInput(`${fileName} is named as neither a workbook nor CSV.`, 'End its name in .xlsx or .csv.');
}

function workbookCell(value: CsvCell): Cell {
  if (typeof value === 'number' || typeof value === 'boolean') return { value };
  if (!value) return null;
  // A workbook reads `_x0041_` as a letter's code. Formatted as Text, a cell stays text when someone edits it.
  return { value: value.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_'), type: String, format: '@' };
}

async function workbookOf({ title, headings, rows }: TableToWrite): Promise<Buffer> {
  const { default: writeWorkbook } = await import('write-excel-file/node');
  const header = headings.map((value): Cell => ({ value, type: String, fontWeight: 'bold' }));
  const widthOf = (heading: string, at: number): number =>
    rows.reduce((most, row) => Math.max(most, String(row[at] ?? '').length), Math.max(LEAST_WIDTH, heading.length));
  const sheet = title.replace(/[\\/?*:[\]'\p{Cc}]/gu, ' ').slice(0, MOST_TITLE_LENGTH);
  return writeWorkbook([header, ...rows.map((row) => row.map(workbookCell))], {
    sheet: sheet.trim() || 'Sheet1',
    stickyRowsCount: 1,
    columns: headings.map((heading, at) => ({ width: Math.min(MOST_WIDTH, widthOf(heading, at) + 2) })),
  }).toBuffer();
}

/** The file's bytes. */
export async function writeTable(table: TableToWrite, format: TableFormat): Promise<Buffer> {
  if (format === 'xlsx') return workbookOf(table);
  const guarded = (cell: CsvCell): CsvCell => (typeof cell === 'string' && NUMBER_LIKE.test(cell) ? `'${cell}` : cell);
  return Buffer.from(
    csvOf(
      table.headings,
      table.rows.map((row) => row.map(guarded)),
    ),
  );
}
