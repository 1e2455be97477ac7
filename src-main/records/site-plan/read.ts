import ipaddr from 'ipaddr.js';
import { PLAN_COLUMNS, PLAN_HEADINGS, type PlanColumn, type PlannedSite, type SitePlan } from '#shared/model/site-plan';
import { badInput } from '#shared/problem';
import { readTextFile } from '../text-file';
import { readCell } from './cells';
import { type Row, type Sheet, sheetOf } from './sheet';

const MAX_PLAN_BYTES = 8 * 1024 * 1024;
const MAX_QUOTED_LENGTH = 60;
const TOTAL = /^(?:(?:grand |sub)?total|sum|average):?$/i;

const keyOf = (site: string): string => site.trim().replace(/\s+/g, ' ').normalize().toLowerCase();
const at = (row: number, column: PlanColumn): string => `Row ${row}, column ${PLAN_HEADINGS[column]}`;
const quoted = (text: string): string =>
  `"${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text}"`;

/** Addresses that are each well formed, and would still leave the site out of reach. */
function networkMistake({ row, ipAddress, netmask, gateway }: PlannedSite): string | undefined {
  if (!ipAddress) return undefined;
  if (gateway === ipAddress) return `${at(row, 'gateway')}: ${gateway} is the site's own address. Give the router's.`;
  if (!netmask) return undefined;
  // Given as numbers, since the library would read `010` as octal.
  const addressOf = (text: string): ipaddr.IPv4 => new ipaddr.IPv4(text.split('.').map(Number));
  const [address, prefix] = [addressOf(ipAddress), addressOf(netmask).prefixLengthFromSubnetMask() ?? 32];
  const cidr = `${address}/${prefix}`;
  const ends = [ipaddr.IPv4.networkAddressFromCIDR(cidr), ipaddr.IPv4.broadcastAddressFromCIDR(cidr)];
  if (prefix < 31 && ends.some((end) => end.match(address, 32)))
    return `${at(row, 'ipAddress')}: ${ipAddress} is the network's own or its broadcast address under ${netmask}. Check both.`;
  if (gateway && gateway !== '0.0.0.0' && !addressOf(gateway).match(address, prefix))
    return `${at(row, 'gateway')}: ${gateway} is outside the network of ${ipAddress} under ${netmask}. Check all three.`;
  return undefined;
}

function readRow({ number: row, cells }: Row, { headings, places }: Sheet): { site: PlannedSite; faults: string[] } {
  const site: PlannedSite = { row, site: '' };
  const faults: string[] = [];
  for (const column of PLAN_COLUMNS) {
    const text = cells[places.get(column) ?? -1] ?? '';
    const value = readCell(column, text);
    if (typeof value === 'object') faults.push(`${at(row, column)}: ${quoted(text)} ${value.why}`);
    else if (value !== undefined) Object.assign(site, { [column]: value });
  }
  // The cells before it may have slipped, so what is said of them would only mislead.
  const stray = cells.findIndex((text, place) => text !== '' && !headings[place]);
  if (stray > Math.min(...places.values())) {
    const cause = 'Give the column a heading, or put a value with a comma in double quotes.';
    return {
      site,
      faults: [`Row ${row}, column ${stray + 1}: ${quoted(cells[stray] ?? '')} has no heading. ${cause}`],
    };
  }
  if (faults.length === 0 && !site.site) faults.push(`${at(row, 'site')}: the cell is empty. Name the site.`);
  const unreachable = networkMistake(site);
  return { site, faults: unreachable ? [...faults, unreachable] : faults };
}

function columnNotes({ headings, places }: Sheet): string[] {
  const used = new Set(places.values());
  const unused = headings.filter((heading, place) => heading && !used.has(place));
  const missing = PLAN_COLUMNS.filter((column) => !places.has(column)).map((column) => PLAN_HEADINGS[column]);
  return [
    ...(missing.length > 0 ? [`Columns that the plan lacks: ${missing.join(', ')}.`] : []),
    ...(unused.length > 0 ? [`Columns that are not used: ${unused.map(quoted).join(', ')}.`] : []),
  ];
}

function doubtsAbout(sites: PlannedSite[]): string[] {
  const notes: string[] = [];
  const addressed = new Map<string, number>();
  for (const { row, ipAddress, alarmDestination = '' } of sites) {
    const first = ipAddress && addressed.get(ipAddress);
    if (first) notes.push(`${at(row, 'ipAddress')}: row ${first} has ${ipAddress} too.`);
    else if (ipAddress) addressed.set(ipAddress, row);
    if (/^[1-9]\d{7,}$/.test(alarmDestination))
      notes.push(`${at(row, 'alarmDestination')}: check that ${alarmDestination} has not lost a leading + or 0.`);
  }
  return notes;
}

export function parseSitePlan(text: string, name: string): SitePlan {
  const sheet = sheetOf(text, name);
  const plan: SitePlan = { sites: [], mistakes: [], notes: columnNotes(sheet) };
  const rows = sheet.rows
    .map((row) => readRow(row, sheet))
    .filter(({ site: { row, site, attenuationDb, ...texts }, faults }) => {
      const bare = faults.length === 0 && attenuationDb === undefined;
      const noSite = Object.keys(texts).length === 0 && (bare || TOTAL.test(site));
      if (noSite) plan.notes.push(`Row ${row}, ${quoted(site)}, is taken for a heading or a total, and left out.`);
      return !noSite;
    });
  if (rows.length === 0) throw badInput(`${name} has no sites.`, 'Add a row for each site, below the header.');

  // Two rows of a name are enough to point each at another.
  const namesakes = new Map<string, number[]>();
  for (const { site } of rows)
    namesakes.set(keyOf(site.site), [...(namesakes.get(keyOf(site.site)) ?? []), site.row].slice(0, 2));
  for (const { site, faults } of rows) {
    const { row, site: named } = site;
    const twin = named && namesakes.get(keyOf(named))?.find((other) => other !== row);
    if (twin) faults.push(`${at(row, 'site')}: ${quoted(named)} is in row ${twin} too. Keep one, or tell them apart.`);
    if (faults.length === 0) plan.sites.push(site);
    for (const message of faults) plan.mistakes.push({ row, site: named, message });
  }
  return { ...plan, notes: [...plan.notes, ...doubtsAbout(plan.sites)] };
}

/** `name` is what messages call the file. */
export async function readSitePlan(path: string, name = path): Promise<SitePlan> {
  return parseSitePlan(await readTextFile(path, { name, maxBytes: MAX_PLAN_BYTES }), name);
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
