// A decoded reply in plain words, from the catalog's fields.
import type { Data } from '../exchange';
import { capitalised, formatMoment } from '../format';
import type { Field } from './types';

/** Null is unknown. */
type Words = string | null;

export type Phrase =
  { kind: 'value'; label: string; text: Words } | { kind: 'table'; label: string; columns: string[]; rows: Words[][] };

const SUMMARY_CELLS = 4;

const isRecord = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** For a key that the catalog does not describe: `signalLevel` becomes "Signal level". */
function fieldFor(fields: readonly Field[], name: string): Field {
  const spaced = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return fields.find((field) => field.name === name) ?? { name, label: capitalised(spaced) };
}

/** 1, 2, 3, 5 as "1–3, 5". */
function spans(places: readonly number[]): string {
  const starts = places.filter((place) => !places.includes(place - 1));
  const ends = places.filter((place) => !places.includes(place + 1));
  return starts.map((start, at) => (start === ends[at] ? start : `${start}–${ends[at]}`)).join(', ');
}

/** "Alarm for node 3; OK for nodes 0–2, 4": the rarest first, since that is the news. */
function byPlace({ noun, first }: NonNullable<Field['places']>, items: readonly Words[]): string {
  return [...new Set(items)]
    .map((words) => ({ words, places: items.flatMap((item, at) => (item === words ? at + first : [])) }))
    .sort(
      (one, other) =>
        Number(one.words === null) - Number(other.words === null) || one.places.length - other.places.length,
    )
    .map(({ words, places }) => `${words ?? 'No value'} for ${noun}${places.length > 1 ? 's' : ''} ${spans(places)}`)
    .join('; ');
}

function inWords(field: Field, value: unknown): Words {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) {
    const items = value.map((item) => inWords(field, item));
    if (field.places && items.length > 0) return byPlace(field.places, items);
    const between = value.some((item) => typeof item === 'object' && item !== null) ? '; ' : ', ';
    return items.map((item) => item ?? 'unknown').join(between) || 'None';
  }
  if (isRecord(value)) return summaryOf(phrasesOf(field.fields ?? [], value), ', ', ' ');
  const code = typeof value === 'boolean' ? String(Number(value)) : String(value);
  const named = field.choices?.find((choice) => choice.value === code);
  if (named) return named.label;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number' && field.unit) return `${code} ${field.unit}`;
  return formatMoment(code) || 'Empty';
}

function tableOf({ label, fields = [] }: Field, records: readonly unknown[]): Phrase {
  const known = records.map((record) => (isRecord(record) ? record : {}));
  const columns = [...new Set(known.flatMap(Object.keys))]
    .filter((name) => known.some((record) => record[name] !== null && record[name] !== undefined))
    .map((name) => fieldFor(fields, name));
  const rows = known.map((record) => columns.map((column) => inWords(column, record[column.name])));
  return { kind: 'table', label, columns: columns.map((column) => column.label), rows };
}

export function phrasesOf(fields: readonly Field[], data: Data): Phrase[] {
  const entries = Object.entries(data);
  return entries.flatMap(([name, value]): Phrase | Phrase[] => {
    const field = fieldFor(fields, name);
    if (entries.length === 1 && isRecord(value)) return phrasesOf(field.fields ?? [], value);
    if (Array.isArray(value) && value.length === 1 && isRecord(value[0]))
      return phrasesOf(field.fields ?? [], value[0]);
    if (Array.isArray(value) && value.some(isRecord)) return tableOf(field, value);
    return { kind: 'value', label: field.label, text: inWords(field, value) };
  });
}

/** On one line, with what is known. Of a table, only the first cells of each row. */
export function summaryOf(phrases: readonly Phrase[], between = ' · ', afterLabel = ': '): string {
  const said = phrases.flatMap((phrase) => {
    if (phrase.kind === 'value') return phrase.text === null ? [] : phrase.label + afterLabel + phrase.text;
    const rows = phrase.rows.map((cells) => cells.filter(Boolean).slice(0, SUMMARY_CELLS).join(', '));
    return `${phrase.label} (${rows.length}): ${rows.join('; ')}`;
  });
  return said.join(between) || phrases.map(({ label }) => `${label}: unknown`).join(between);
}
