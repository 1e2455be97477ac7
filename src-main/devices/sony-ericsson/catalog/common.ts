// What the topics of the Sony Ericsson manual (AT commands, June 2010) have in common.
import { choices } from '#shared/catalog/values';
import { at, bare, custom, type Entry, num, pick, readValues, type Shape, type Slot, str, topic } from '../../at';
import type { CommandEntry, EntrySpec } from '../../at/entries';
import { ranges } from '../../at/ranges';

/** The network is asked, so the answer takes as long as the network does. */
export const NETWORK_MS = 30_000;
export const UINT32_MAX = 2 ** 32 - 1;

/** The manual has no numbered sections. It groups commands in "ensembles", such as S9. */
export function ensemble<E extends Entry>(code: string, title: string, entries: E[]): E[] {
  return topic(title, entries).map((entry) => (entry.kind === 'command' ? { ...entry, section: code } : entry));
}

/** A command that stores its values and reads them back. */
export function stored<N extends string, S extends Slot, More extends Partial<EntrySpec> = Record<never, never>>(
  name: N,
  summary: string,
  slots: S[],
  more?: More,
): CommandEntry<N, NoInfer<Omit<{ set: S[]; read: true }, keyof More> & More>>;
export function stored(name: string, summary: string, slots: Slot[], more: Partial<EntrySpec> = {}): CommandEntry {
  return at(name, { summary, set: slots, read: true, ...more });
}

/** An answer to `=?` that lists these values, and not those of the set form in their order. */
export function supports<S extends Slot[]>(...slots: S): { reply: Shape<Record<S[number]['name'], string | null>> } {
  return { reply: ranges(slots) };
}

/** One value after a mark that is no ordinary prefix: `Q: 0`, `+VGS=7`. */
export function marked<S extends Slot>(slot: S) {
  return custom([slot], ({ lines, charset }) =>
    readValues([slot], [(lines[0] ?? '').replace(/^[^:=]*[:=]\s*/, '')], charset),
  );
}

/** A sum of powers of two, with the meaning of each in its help. */
export function bits<N extends string>(
  name: N,
  label: string,
  meanings: Record<number, string>,
  min = 0,
): Slot<N, number> {
  const max = Object.keys(meanings).reduce((sum, bit) => sum + Number(bit), 0);
  const help = `Add up: ${choices(meanings)
    .map(({ value, label }) => `${value} ${label}`)
    .join(', ')}.`;
  return num(name, label, { min, max, help });
}

/** The words for the bits that are set. */
export function wordsOfBits(value: unknown, meanings: Record<number, string>): string | null {
  if (typeof value !== 'number') return null;
  const set = Object.entries(meanings).filter(([bit]) => value & Number(bit));
  return set.map(([, words]) => words).join(', ') || 'None';
}

/** The repeating end of a command, typed as the wire has it. `group` is the pattern of one repetition. */
export function more(label: string, group: string, example: string): Slot<'more', string> {
  const pattern = `${group}(?:,${group})*`;
  return bare('more', label, { rest: true, optional: true, pattern, expects: `values such as ${example}` });
}

export const yesNo = <N extends string>(name: N, label: string) => pick(name, label, { 0: 'No', 1: 'Yes' });
export const byte = <N extends string>(name: N, label: string) => num(name, label, { min: 0, max: 255 });

export const phoneNumber = str('number', 'Number', {
  pattern: '\\+?[0-9*#A-Cpw]*',
  expects: 'a phone number such as +46706123456',
});

export const numberType = num('type', 'Number type', {
  min: 128,
  max: 255,
  special: choices({ 128: 'Unknown plan', 129: 'National or unknown', 145: 'International', 161: 'National' }),
});

export const SERVICE_CLASSES = {
  1: 'voice',
  2: 'data',
  4: 'fax',
  8: 'SMS',
  16: 'synchronous data',
  32: 'asynchronous data',
  64: 'packet access',
  128: 'PAD access',
};
export const serviceClass = bits('class', 'Services', SERVICE_CLASSES, 1);
