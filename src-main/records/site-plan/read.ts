import ipaddr from 'ipaddr.js';
import {
  PLAN_COLUMNS,
  PLAN_HEADINGS,
  type PlanColumn,
  type PlannedSite,
  type PlanReading,
  type SitePlan,
} from '#shared/model/site-plan';
import type { TableChoices } from '#shared/model/table-file';
import { badInput, Fault } from '#shared/problem';
import { isNoAnswer } from '../tables/cells';
import type { Row } from '../tables/grid';
import { cellOf, readTableFile, shiftIn, type Table, type TableFile } from '../tables/read';
import { readCell } from './cells';
import { COLUMNS } from './columns';

type Sheet = Table<PlanColumn>;
type Place = Pick<PlannedSite, 'row' | 'sheet'>;

const DHCP = /^(?:DHCP|dynamic|auto(?:matic)?)$/i;
const NETWORK_COLUMNS: readonly PlanColumn[] = ['ipAddress', 'netmask', 'gateway'];
const MAX_QUOTED_LENGTH = 60;
const TOTAL = /^(?:(?:grand |sub)?total|sum|average):?$/i;

const keyOf = (site: string): string => site.trim().replace(/\s+/g, ' ').normalize().toLowerCase();
const rowAt = ({ row, sheet }: Place): string => `${row}${sheet === undefined ? '' : ` of sheet "${sheet}"`}`;
const at = (place: Place, column: PlanColumn): string => `Row ${rowAt(place)}, column ${PLAN_HEADINGS[column]}`;
const quoted = (text: string): string =>
  `"${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text}"`;

/** Addresses that are each well formed, and would still leave the site out of reach. */
function networkMistake({ ipAddress, netmask, gateway, ...place }: PlannedSite): string | undefined {
  if (!ipAddress) return undefined;
  if (gateway === ipAddress) return `${at(place, 'gateway')}: ${gateway} is the site's own address. Give the router's.`;
  if (!netmask) return undefined;
  // Given as numbers, since the library would read `010` as octal.
  const addressOf = (text: string): ipaddr.IPv4 => new ipaddr.IPv4(text.split('.').map(Number));
  const [address, prefix] = [addressOf(ipAddress), addressOf(netmask).prefixLengthFromSubnetMask() ?? 32];
  const cidr = `${address}/${prefix}`;
  const ends = [ipaddr.IPv4.networkAddressFromCIDR(cidr), ipaddr.IPv4.broadcastAddressFromCIDR(cidr)];
  if (prefix < 31 && ends.some((end) => end.match(address, 32)))
    return `${at(place, 'ipAddress')}: ${ipAddress} is the network's own or its broadcast address under ${netmask}. Check both.`;
  if (gateway && gateway !== '0.0.0.0' && !addressOf(gateway).match(address, prefix))
    return `${at(place, 'gateway')}: ${gateway} is outside the network of ${ipAddress} under ${netmask}. Check all three.`;
  return undefined;
}

/** `192.0.2.20/24` gives the netmask too. Answers with what is wrong, if anything is. */
function takePrefix(site: PlannedSite, prefix: string): string | undefined {
  const netmask = readCell('netmask', prefix);
  if (typeof netmask !== 'string') return `${at(site, 'ipAddress')}: /${prefix} is not a prefix from /1 to /32.`;
  if (site.netmask && site.netmask !== netmask)
    return `${at(site, 'netmask')}: ${site.netmask} is not the /${prefix} of the IP address. Correct one of them.`;
  site.netmask = netmask;
  return undefined;
}

function readRow(row: Row, sheet: Sheet, place: Place): { site: PlannedSite; faults: string[] } {
  const site: PlannedSite = { ...place, site: '' };
  const faults: string[] = [];
  const [, address, prefix] = /^([\d.]+) ?\/ ?([\d.]+)$/.exec(cellOf(sheet, row, 'ipAddress')) ?? [];
  if (DHCP.test(cellOf(sheet, row, 'ipAddress'))) site.addressing = 'DYNAMIC';
  for (const column of PLAN_COLUMNS) {
    const text = (column === 'ipAddress' && address) || cellOf(sheet, row, column);
    if (site.addressing && NETWORK_COLUMNS.includes(column) && DHCP.test(text)) continue;
    const value = readCell(column, text);
    if (typeof value === 'object') faults.push(`${at(site, column)}: ${quoted(text)} ${value.why}`);
    else if (value !== undefined) Object.assign(site, { [column]: value });
  }
  // The cells before it may have slipped, so what is said of them would only mislead.
  const shift = shiftIn(sheet, row);
  if (shift) return { site, faults: [`Row ${rowAt(site)}, ${shift}`] };
  if (faults.length === 0 && !site.site) {
    const text = cellOf(sheet, row, 'site');
    faults.push(`${at(site, 'site')}: ${text ? `${quoted(text)} is no name` : 'the cell is empty'}. Name the site.`);
  }
  const wrong = (prefix && takePrefix(site, prefix)) || networkMistake(site);
  return { site, faults: wrong ? [...faults, wrong] : faults };
}

/** A row with a name alone is a heading, unless placeholders show that its values are yet to come. */
function isNoSite(row: Row, sheet: Sheet, name: string, sound: boolean): boolean {
  const filled = PLAN_COLUMNS.filter((column) => column !== 'site' && cellOf(sheet, row, column) !== '');
  const placeholder = (column: PlanColumn): boolean => isNoAnswer(cellOf(sheet, row, column));
  if (TOTAL.test(name)) return filled.every((column) => column === 'attenuationDb' || placeholder(column));
  return sound && filled.length === 0;
}

function columnNotes({ sheet, headings, places }: Sheet, several: boolean): string[] {
  const used = new Set(places.values());
  const unused = headings.filter((heading, place) => heading && !used.has(place));
  const missing = PLAN_COLUMNS.filter((column) => !places.has(column)).map((column) => PLAN_HEADINGS[column]);
  const owner = several ? `sheet "${sheet}"` : 'the plan';
  return [
    ...(missing.length > 0 ? [`Columns that ${owner} lacks: ${missing.join(', ')}.`] : []),
    ...(unused.length > 0
      ? [`Columns ${several ? `of ${owner} ` : ''}that are not used: ${unused.map(quoted).join(', ')}.`]
      : []),
  ];
}

function doubtsAbout(sites: PlannedSite[]): string[] {
  const notes: string[] = [];
  const addressed = new Map<string, Place>();
  for (const site of sites) {
    const { ipAddress, alarmDestination = '' } = site;
    const first = ipAddress && addressed.get(ipAddress);
    if (first) notes.push(`${at(site, 'ipAddress')}: row ${rowAt(first)} has ${ipAddress} too.`);
    else if (ipAddress) addressed.set(ipAddress, site);
    if (/^[1-9]\d{7,}$/.test(alarmDestination))
      notes.push(`${at(site, 'alarmDestination')}: check that ${alarmDestination} has not lost a leading + or 0.`);
  }
  return notes;
}

/** The sites of every sheet that has the columns. */
export function sitePlanIn(file: TableFile<PlanColumn>, name: string): SitePlan {
  const { tables, notes } = file.tables();
  const several = tables.length > 1;
  const plan: SitePlan = {
    sites: [],
    mistakes: [],
    notes: [...notes, ...tables.flatMap((sheet) => columnNotes(sheet, several))],
  };
  const rows = tables.flatMap((sheet) =>
    sheet.rows.flatMap((row) => {
      const read = readRow(row, sheet, { row: row.number, ...(several && { sheet: sheet.sheet ?? '' }) });
      const { site, faults } = read;
      if (!isNoSite(row, sheet, site.site, faults.length === 0)) return read;
      plan.notes.push(`Row ${rowAt(site)}, ${quoted(site.site)}, is taken for a heading or a total, and left out.`);
      return [];
    }),
  );
  if (rows.length === 0) throw badInput(`${name} has no sites.`, 'Add a row for each site, below the header.');

  // Two rows of a name are enough to point each at another.
  const namesakes = new Map<string, PlannedSite[]>();
  for (const { site } of rows)
    namesakes.set(keyOf(site.site), [...(namesakes.get(keyOf(site.site)) ?? []), site].slice(0, 2));
  for (const { site, faults } of rows) {
    const { row, sheet, site: named } = site;
    const twin = named && namesakes.get(keyOf(named))?.find((other) => other !== site);
    if (twin) {
      const next = twin.sheet === sheet ? 'Keep one, or tell them apart.' : 'Keep one, or choose a sheet.';
      faults.push(`${at(site, 'site')}: ${quoted(named)} is in row ${rowAt(twin)} too. ${next}`);
    }
    if (faults.length === 0) plan.sites.push(site);
    for (const message of faults) plan.mistakes.push({ row, ...(sheet && { sheet }), site: named, message });
  }
  return { ...plan, notes: [...plan.notes, ...doubtsAbout(plan.sites)] };
}

/** `name` is what messages call the file. */
export async function readSitePlan(path: string, name = path, choices?: TableChoices): Promise<SitePlan> {
  return sitePlanIn(await readTableFile(path, name, COLUMNS, choices), name);
}

export async function examineSitePlan(path: string, name: string, choices: TableChoices): Promise<PlanReading> {
  const file = await readTableFile(path, name, COLUMNS, choices);
  try {
    return { layout: file.layout, plan: sitePlanIn(file, name) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { layout: file.layout, problem: error.problem };
  }
}

/** The plan's notes, with those that name this site's row first. */
export function notesFor({ notes }: SitePlan, site: PlannedSite): string[] {
  const names = (note: string): boolean =>
    note.startsWith(`Row ${rowAt(site)},`) || note.includes(`row ${rowAt(site)} has`);
  return [...notes.filter(names), ...notes.filter((note) => !names(note))];
}

/** By its name in any letter case. Throws the mistakes of its row, if it has any. */
export function findSite({ sites, mistakes }: SitePlan, name: string): PlannedSite {
  const named = ({ site }: { site: string }): boolean => keyOf(site) === keyOf(name);
  const found = sites.find(named);
  if (found) return found;
  const messages = mistakes.filter(named).map(({ message }) => message);
  if (messages.length > 0) throw badInput(messages.join('\n'));
  throw badInput(`The plan has no site "${name}".`, '`craftport plan FILE` lists its sites.');
}
