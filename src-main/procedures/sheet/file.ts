// The sheet from and to a spreadsheet.
import { counted } from '#shared/format';
import { STANDINGS } from '#shared/model/claim';
import { headingOf, type SheetFill, type SiteSheet, textOf } from '#shared/model/sheet';
import type { TableChoices } from '#shared/model/table-file';
import { Fault } from '#shared/problem';
import { damageOf, isNoAnswer } from '../../records/tables/cells';
import type { Row } from '../../records/tables/grid';
import type { ColumnHeadings, Columns } from '../../records/tables/header';
import { cellOf, readTableFile, shiftIn, type Table } from '../../records/tables/read';
import type { TableToWrite } from '../../records/tables/write';
import { mistakeIn, tidyEntry } from './entries';
import type { ColumnLayout, RowLayout, SheetDriver } from './sheet-driver';

type Port = RowLayout['ports'][number];
type Found = Omit<SheetFill, 'layout'>;

/** `1:3`, `1/3`, `R1 S3`, `Rack 1, slot 3`, and the `01:03:00` that a spreadsheet makes of the first. */
const RACK_AND_SLOT = /^(?:r(?:ack)? ?)?(\d{1,2})(?: ?[:/.,-] ?|[, ]*s(?:lot)? ?)(\d{1,2})(?::00(?: AM)?)?(?:$|, )/i;
const RACK = /^r(?:ack)? ?(\d{1,2})$/i;

function portIn(text: string): Port | undefined {
  const [, rack, slot] = RACK_AND_SLOT.exec(text) ?? RACK.exec(text) ?? [];
  return rack === undefined ? undefined : { rack: Number(rack), ...(slot && { slot: Number(slot) }) };
}

const KEYS = {
  position: {
    heading: 'Position',
    also: ['Rack:slot', 'Rack and slot'],
    likely: ['Port', 'Pos', 'Fibre', 'Fiber'],
    fits: (text) => portIn(text) !== undefined,
  },
  serial: {
    heading: 'Serial number',
    also: ['Serial', 'Serial no', 'Serial nr', 'S/N', 'Node serial', 'Repeater serial'],
    likely: ['Node ID', 'ID'],
    fits: (text) => /^\w{4,}$/.test(text),
  },
  rack: { heading: 'Rack', also: ['Rack no', 'Rack number'] },
  slot: { heading: 'Slot', also: ['Slot no', 'Slot number'] },
} satisfies Record<string, ColumnHeadings>;

/** Each heading is known with its unit and without. */
function vocabularyOf(columns: readonly ColumnLayout[]): Columns<string> {
  const entries = columns.flatMap(({ id, unit, orElse, ...own }) =>
    [[id, own] as const, ...(orElse ? [[orElse.heading, orElse] as const] : [])].map(
      ([key, { heading, also, likely }]) => {
        const both = (texts: readonly string[] = []): string[] => texts.flatMap((it) => [it, `${it} ${unit ?? ''}`]);
        return [
          key,
          { heading: headingOf({ heading, unit }), also: both([heading, ...(also ?? [])]), likely: both(likely) },
        ];
      },
    ),
  );
  return { ...KEYS, ...Object.fromEntries(entries) };
}

/** A spreadsheet drops the zeros in front of a serial number that has only digits. */
const isSerial = (text: string, serial: string): boolean =>
  (/^\d+$/.test(text) ? text.padStart(serial.length, '0') : text).toUpperCase() === serial.toUpperCase();

const inWords = ({ rack, slot }: Port): string => (slot === undefined ? `rack ${rack}` : `rack ${rack}, slot ${slot}`);

/** The row of the site that a file's row is for, or why there is none. Where it gives both ways, they must agree. */
function rowFor(rows: readonly RowLayout[], given: (column: string) => string): RowLayout | string {
  const [serial, position] = [given('serial'), given('position')];
  const [rack, slot] = [given('rack').replace(/^r(?:ack)? ?/i, ''), given('slot').replace(/^s(?:lot)? ?/i, '')];
  const apart = rack && (slot ? `${rack}:${slot}` : `R${rack}`);
  const port = portIn(position) ?? (portIn(slot)?.slot ? portIn(slot) : portIn(apart));
  const named = serial ? rows.filter((row) => isSerial(serial, row.serial)) : rows;
  if (serial && named.length === 0) return `no node of this site has the serial number ${serial}.`;
  const isAt = ({ ports }: RowLayout): boolean =>
    ports.some(({ rack, slot }) => rack === port?.rack && slot === port.slot);
  const there = named.filter(port ? isAt : (row) => row.position.toLowerCase() === position.toLowerCase());
  const [only] = named;
  if (there[0] && there.length === 1) return there[0];
  if (serial && only) {
    const agrees = !port || (port.slot === undefined && only.ports.some(({ rack }) => rack === port.rack));
    return agrees ? only : `${only.title} is at ${only.position}, not at ${inWords(port)}.`;
  }
  if (there.length > 1 && port) return `${there.length} nodes are at ${inWords(port)}. Give the serial number.`;
  if (port) return `no node is at ${inWords(port)}.`;
  return position ? `"${position}" is no rack and slot. Write it as text, such as 1:3.` : 'it names no node.';
}

function matchTable(rows: readonly RowLayout[], columns: readonly ColumnLayout[], table: Table<string>): Found {
  const found: Found = { edits: [], unmatched: [], mistakes: [], notes: [] };
  const taken = new Map<RowLayout, Row>();
  for (const line of table.rows) {
    const given = (column = ''): string => (isNoAnswer(cellOf(table, line, column)) ? '' : cellOf(table, line, column));
    const values = columns.flatMap((column) => {
      const text = given(column.id) || given(column.orElse?.heading);
      return text ? { column, text } : [];
    });
    if (values.length === 0) continue;
    const at = `Row ${line.number}`;
    const [row, shift] = [rowFor(rows, given), shiftIn(table, line)];
    if (shift) found.mistakes.push(`${at}, ${shift}`);
    else if (typeof row === 'string') found.unmatched.push(`${at}: ${row}`);
    else if (row.state === 'standby') found.notes.push(`${at}: ${row.title} is on standby, and is left alone.`);
    else if (taken.has(row)) {
      found.mistakes.push(`Rows ${taken.get(row)?.number} and ${line.number} are both for ${row.title}. Delete one.`);
      found.edits = found.edits.filter((edit) => edit.row !== row.id);
    } else {
      taken.set(row, line);
      for (const { column, text } of values) {
        const cell = row.cells[column.id];
        const [damage, tidied] = [damageOf(text), cell && tidyEntry(cell, text)];
        const mistake = damage ?? (cell && tidied && mistakeIn(cell, tidied));
        const where = `${at}, ${column.heading.toLowerCase()}`;
        if (!cell) found.notes.push(`${where}: ${row.title} has none, so "${text}" is not used.`);
        else if (mistake) found.mistakes.push(`${where}: "${text.slice(0, 60)}"${damage ? ' ' : '. '}${mistake}`);
        else if (tidied) found.edits.push({ row: row.id, column: column.id, text: tidied });
      }
    }
  }
  const absent = rows.filter((row) => !taken.has(row) && row.state !== 'standby' && row.ports[0]?.slot !== undefined);
  if (absent.length > 0) {
    const named = absent.length > 5 ? counted(absent.length, 'node') : absent.map(({ title }) => title).join(', ');
    found.notes.push(`The file has nothing for ${named}.`);
  }
  return found;
}

/** Throws only for a file that is no table at all. */
export async function matchFile(
  driver: SheetDriver,
  { path, name }: { path: string; name: string },
  choices?: TableChoices,
): Promise<SheetFill> {
  const rows = driver.rows();
  const shown = driver.columns.filter(({ id }) => rows.some(({ cells }) => id in cells));
  const columns = shown.filter(({ kind }) => kind !== 'measured');
  const { layout, table: tableIn } = await readTableFile(path, name, vocabularyOf(columns), choices);
  const nothing = { layout, edits: [], unmatched: [], mistakes: [], notes: [] };
  const refusal = (message: string, next: string): SheetFill => ({
    ...nothing,
    problem: { kind: 'bad-input', message, next },
  });
  try {
    const { table, notes } = tableIn();
    const keys = Object.keys(KEYS).filter((key) => table.places.has(key));
    if (keys.length === 0)
      return refusal(
        `${name} does not say which node a row is for.`,
        'Give it a column Serial number, or Rack and Slot.',
      );
    const found = matchTable(rows, columns, table);
    if (found.edits.length + found.unmatched.length + found.mistakes.length === 0)
      return refusal(`${name} holds no value for the sheet.`, 'Say what its headings mean (--column).');
    const ours = ['Claims', ...shown.map(headingOf)];
    const unused = layout.headings.flatMap(({ heading, column }) => (column || ours.includes(heading) ? [] : heading));
    const passed = unused.length > 0 ? [`These columns are not used: ${unused.join(', ')}.`] : [];
    return { ...found, layout, notes: [...notes, ...passed, ...found.notes] };
  } catch (error) {
    if (error instanceof Fault) return { ...nothing, problem: error.problem };
    throw error;
  }
}

/** What is entered stands in the place of what the device has, so the file fills a sheet again. */
export function tableOf({ columns, rows, claimsOutdated }: SiteSheet): TableToWrite {
  return {
    title: 'Sheet',
    headings: [KEYS.position.heading, KEYS.serial.heading, ...columns.map(headingOf), 'Claims'],
    rows: rows.map(({ position, serial, state, cells, claims }) => [
      position,
      serial,
      ...columns.map((column) => {
        const cell = cells[column.id];
        const text = cell ? (textOf(cell, column) ?? 'unknown') : '';
        return column.unit && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
      }),
      state === 'standby' ? 'Standby' : STANDINGS[claims && !claimsOutdated ? claims.standing : 'notChecked'],
    ]),
  };
}
