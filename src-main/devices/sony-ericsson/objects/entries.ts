// Contacts, calendar entries, the clock and device information, out of their objects.
import { textOf } from '#shared/bytes';
import type { Meaning } from '#shared/model/files';
import type { Fact, Table } from '#shared/model/site';
import { type Component, type Property, readComponents } from '../../../protocols/obex/versit';
import { decodeText } from '../../../records/text-file';

/** By column. Null is what could not be read. */
type Entry = Record<string, string | null>;

const CONTACT = { name: 'Name', numbers: 'Numbers', email: 'E-mail', company: 'Company' };
const EVENT = {
  start: 'Start',
  end: 'End',
  summary: 'Subject',
  location: 'Place',
  alarm: 'Reminder',
  category: 'Kind',
};
const NUMBER_TYPES: Record<string, string> = { CELL: 'mobile', WORK: 'work', HOME: 'home', FAX: 'fax' };
const DEVICE_FACTS: Record<string, string> = {
  MANU: 'Maker',
  MOD: 'Model',
  SN: 'Serial number',
  'SW-VERSION': 'Software',
  'FW-VERSION': 'Firmware',
  'HW-VERSION': 'Hardware',
  'IRMC-VERSION': 'IrMC version',
};

/** `19960415T083000` or a day alone, in the phone's own time unless it ends in Z. Null for anything else. */
export function momentIn(text: string): string | null {
  const [, year, month, day, hour, minute, second, utc] =
    /^(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)(Z)?)?$/.exec(text.trim()) ?? [];
  const [date, time] = [`${year}-${month}-${day}`, hour && `${hour}:${minute}:${second}`];
  const parsed = new Date(`${date}T${time ?? '00:00:00'}Z`);
  if (Number.isNaN(parsed.getTime()) || !parsed.toISOString().startsWith(date)) return null;
  return [date, time, utc && 'UTC'].filter(Boolean).join(' ');
}

/** Empty where it has no such property. */
function cell(
  { properties }: Component,
  name: string,
  words: (fields: string[], of: Property) => string | null,
): string | null {
  const all = properties.filter((each) => each.name === name).map((each) => each.fields && words(each.fields, each));
  return all.includes(null) ? null : all.filter(Boolean).join(', ');
}

const joined =
  (by: string) =>
  (fields: (string | undefined)[]): string =>
    fields
      .map((field) => field?.trim())
      .filter(Boolean)
      .join(by);
const asWritten = (fields: string[]): string => fields.join(';').trim();
const moment = ([text = '']: string[]): string | null => momentIn(text);

function contactIn(card: Component): Entry {
  const parts = cell(card, 'N', ([family, given, middle, prefix, suffix]) =>
    joined(' ')([prefix, given, middle, family, suffix]),
  );
  const numbered = (fields: string[], { types }: Property): string => {
    const kind = types.flatMap((type) => NUMBER_TYPES[type] ?? []).join(' ');
    return kind ? `${asWritten(fields)} (${kind})` : asWritten(fields);
  };
  const whole = cell(card, 'FN', asWritten);
  return {
    name: whole || parts || (whole === null ? null : parts),
    numbers: cell(card, 'TEL', numbered),
    email: cell(card, 'EMAIL', asWritten),
    company: cell(card, 'ORG', joined(', ')),
  };
}

function eventIn(event: Component): Entry {
  return {
    start: cell(event, 'DTSTART', moment),
    end: cell(event, event.kind === 'VTODO' ? 'DUE' : 'DTEND', moment),
    summary: cell(event, 'SUMMARY', asWritten),
    location: cell(event, 'LOCATION', asWritten),
    alarm: cell(event, 'AALARM', moment),
    category: cell(event, 'CATEGORIES', joined(', '))?.toLowerCase() ?? null,
  };
}

export function entriesIn(bytes: Uint8Array): { contacts: Entry[]; events: Entry[] } {
  const components = readComponents(bytes);
  return {
    contacts: components.filter(({ kind }) => kind === 'VCARD').map(contactIn),
    events: components.filter(({ kind }) => kind === 'VEVENT' || kind === 'VTODO').map(eventIn),
  };
}

/** A column that no entry fills is left out. */
function tableOf(title: string, labels: Record<string, string>, entries: Entry[]): Table[] {
  const columns = Object.entries(labels).flatMap(([id, label]) =>
    entries.some((entry) => entry[id] !== '') ? { id, label } : [],
  );
  const rows = entries.map((cells, at) => ({ id: String(at), cells }));
  return entries.length > 0 ? [{ id: title, panel: 'files', title, columns, rows, empty: '' }] : [];
}

function deviceFacts(bytes: Uint8Array): Fact[] {
  const lines = decodeText(bytes, 'devinfo.txt', { verbatim: true }).matchAll(/^([A-Z-]+):(.*)$/gm);
  return [...lines].flatMap(([, code = '', text = ''], at) => {
    const label = DEVICE_FACTS[code];
    return label ? { id: `${code}/${at}`, label, code, text: text.trim() || null } : [];
  });
}

export function meaningOf(path: string, bytes: Uint8Array): Meaning {
  if (/^telecom\/devinfo\.txt$/i.test(path)) return { facts: deviceFacts(bytes) };
  if (/^telecom\/rtc\.txt$/i.test(path)) {
    const raw = textOf(bytes);
    return { facts: [{ id: 'clock', label: 'The phone’s clock', text: momentIn(raw), raw }] };
  }
  const { contacts, events } = entriesIn(bytes);
  return { tables: [...tableOf('Contacts', CONTACT, contacts), ...tableOf('Calendar entries', EVENT, events)] };
}
