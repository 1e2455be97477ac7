// An .xlsx workbook as text. Imported only when one is read, since its library is slow to load.
import { convertBinary, type Workbook } from '@borgar/xlsx-convert';
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { format, isDateFormat } from 'numfmt';
import { badInput, Fault } from '#shared/problem';
import { tidy, UNCALCULATED } from './cells';
import type { Grid } from './grid';

const MOST_UNPACKED_MB = 16;
const MOST_PARTS = 2000;
const MOST_ROWS = 20_000;
const MOST_COLUMNS = 256;
/** Deflate packs at most about a thousand to one, so this bounds what one step can unpack. */
const STEP_BYTES = 4096;
/** Formats that add what a number cannot keep, as for a phone or serial number: `00000`, `+0`, `0000 000000`. */
const PADDING_FORMAT = /^(?:\\?\+|"\+")?0(?:0|\\?[ -])*$/;
const SMALLER = 'Copy the sheet that is needed into a new workbook.';

type Sheet = Workbook['sheets'][number];

/** The parts that hold cells, without pictures. Sizes are counted as they come: a zip's own figures may be false. */
function unpack(bytes: Buffer, name: string): Record<string, Uint8Array> {
  const parts: Record<string, Uint8Array> = {};
  let [unpackedBytes, count] = [0, 0];
  const zip = new Unzip((part) => {
    if (++count > MOST_PARTS) throw badInput(`${name} has more than the limit of ${MOST_PARTS} parts.`, SMALLER);
    if (!/\.(?:xml|rels)$/i.test(part.name)) return;
    const pieces: Uint8Array[] = [];
    part.ondata = (error, piece, last) => {
      if (error) throw error;
      unpackedBytes += piece.length;
      if (unpackedBytes > MOST_UNPACKED_MB * 1024 * 1024)
        throw badInput(`${name} unpacks to more than the limit of ${MOST_UNPACKED_MB} MB.`, SMALLER);
      pieces.push(piece);
      if (last) parts[part.name] = Buffer.concat(pieces);
    };
    part.start();
  });
  zip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES)
    zip.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  return parts;
}

function textOf({ v: value, f: formula, s: style = 0 }: Sheet['cells'][string], { styles }: Workbook): string {
  if (value === undefined || value === null) return formula === undefined ? '' : UNCALCULATED;
  if (typeof value !== 'number') return tidy(String(value));
  const pattern = styles?.[style]?.numberFormat ?? 'General';
  if (isDateFormat(pattern)) return format('yyyy-mm-dd', value);
  if (Number.isInteger(value) && PADDING_FORMAT.test(pattern)) return format(pattern, value);
  // A spreadsheet keeps 15 digits: 0.1 + 0.2 is 0.3 there.
  return Math.abs(value) < 1e15 ? String(Number(value.toPrecision(15))) : value.toExponential().toUpperCase();
}

/** `B7` is row 7, place 1. */
function positionOf(address: string): { row: number; place: number } {
  const letters = address.replace(/\d+$/, '');
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(address.slice(letters.length)), place: column - 1 };
}

function gridOf(sheet: Sheet, workbook: Workbook, name: string): Grid {
  const rows = new Map<number, string[]>();
  for (const [address, cell] of Object.entries(sheet.cells)) {
    const text = textOf(cell, workbook);
    if (text === '') continue;
    const { row, place } = positionOf(address);
    if (row > MOST_ROWS || place >= MOST_COLUMNS) {
      const limit = `the limit of ${MOST_ROWS} rows and ${MOST_COLUMNS} columns`;
      throw badInput(`${name}, sheet "${sheet.name}": cell ${address} lies past ${limit}.`, SMALLER);
    }
    const cells = rows.get(row) ?? [];
    cells[place] = text;
    rows.set(row, cells);
  }
  // A cell merged downwards holds for each of its rows. One merged across is a title, and stays in its first column.
  for (const range of sheet.merges ?? []) {
    const [from, to] = range.split(':').map(positionOf);
    const text = from && rows.get(from.row)?.[from.place];
    if (!text || !to) continue;
    for (let row = from.row + 1; row <= Math.min(to.row, MOST_ROWS); row++) {
      const cells = rows.get(row);
      if (cells?.[from.place] === text) break;
      if (cells) cells[from.place] = text;
    }
  }
  return {
    sheet: sheet.name,
    hidden: Boolean(sheet.hidden),
    rows: [...rows]
      .sort(([a], [b]) => a - b)
      .map(([number, cells]) => ({ number, cells: Array.from(cells, (text = '') => text) })),
  };
}

export async function gridsOfWorkbook(bytes: Buffer, name: string): Promise<Grid[]> {
  try {
    const parts = unpack(bytes, name);
    if ('content.xml' in parts) throw badInput(`${name} is an OpenDocument file.`, 'Save it as .xlsx or as CSV.');
    const checked = Buffer.from(zipSync(parts, { level: 0 }));
    const workbook = await convertBinary(checked, 'workbook.xlsx', { cellFormulas: true });
    return workbook.sheets.flatMap((sheet) => gridOf(sheet, workbook, name));
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw badInput(`${name} is not an .xlsx workbook, or is damaged.`, 'Open it in a spreadsheet and save it again.');
  }
}
