// A walkthrough's file is refused whole, before anything of it is shown or sent.
import type { Catalog } from '#shared/catalog/types';
import { PLAN_COLUMNS } from '#shared/model/site-plan';
import { type Step, WALKTHROUGH_VERSION, type Walkthrough, walkthroughSchema } from '#shared/model/walkthrough';
import { badInput, problemOf } from '#shared/problem';
import { parseEditedJson } from '../../records/edited-json';
import { blanksIn, fill, namesOf, sumOf } from './blanks';
import { formOfLine } from './lines';
import { LIMIT_NAMES } from './tests';

const MOST_MISTAKES = 10;
const ALWAYS_KNOWN = [
  ...[...PLAN_COLUMNS, 'addressing'].map((column) => `plan.${column}`),
  ...['model', 'name', 'id', 'serial'].map((part) => `device.${part}`),
];

/** By family. */
export type Catalogs = ReadonlyMap<string, Catalog>;

/** Every key and plain value, however deep. */
function* leavesOf(item: unknown, key = ''): Generator<[key: string, value: unknown]> {
  if (typeof item !== 'object' || item === null) yield [key, item];
  else for (const [inner, value] of Object.entries(item)) yield* leavesOf(value, Array.isArray(item) ? key : inner);
}

function* wordingMistakes(item: object, known: ReadonlySet<string>, catalogs: Catalog[]): Generator<string> {
  for (const [key, text] of leavesOf(item)) {
    if (typeof text !== 'string') continue;
    const blanks = blanksIn(text);
    const lacking = blanks.find((name) => !known.has(name) && !(name.startsWith('each.') && known.has('each.')));
    if (lacking) yield `{${lacking}} has not been asked for or remembered by then.`;
    const sample = fill(text, Object.fromEntries(blanks.map((name) => [name, '1'])));
    if ([...LIMIT_NAMES, 'seconds'].includes(key) && sumOf(sample) === undefined) {
      yield `"${text}" is not a number, or a sum such as "{isolation} - 15".`;
    }
    for (const catalog of key === 'reply' || key === 'line' ? catalogs : []) {
      try {
        formOfLine(catalog, sample, key === 'reply' ? 'read' : undefined);
      } catch (error) {
        const { kind, message } = problemOf(error);
        // A range can be judged only once the blanks are filled in.
        if (blanks.length === 0 || kind !== 'out-of-range') yield message;
      }
    }
  }
}

function* stepMistakes({ diagram, ask = [], watchS, checks }: Step): Generator<string> {
  for (const end of diagram?.lines.flatMap(({ from, to }) => [from, to]) ?? []) {
    if (!diagram?.boxes.some(({ id }) => id === end)) yield `Its diagram has no box "${end}".`;
  }
  for (const { name, format, number, choices, among } of ask) {
    if ([format, number, choices, among].filter(Boolean).length > 1) {
      yield `"${name}" can have only one of format, number, choices and among.`;
    }
  }
  if (watchS && !checks) yield 'It has watchS, but no checks to watch.';
}

function* mistakesIn({ devices, requires = [], steps }: Walkthrough, all: Catalogs): Generator<string> {
  for (const device of devices.filter((name) => !all.has(name))) {
    yield `devices: "${device}" is not one of ${[...all.keys()].join(', ')}.`;
  }
  const catalogs = devices.flatMap((device) => all.get(device) ?? []);
  const known = new Set(ALWAYS_KNOWN);
  for (const mistake of wordingMistakes(requires, known, catalogs)) yield `requires: ${mistake}`;
  for (const [at, step] of steps.entries()) {
    for (const name of namesOf(step)) known.add(name);
    const here = step.each ? new Set([...known, 'each.']) : known;
    const twice = steps.findIndex(({ id }) => id === step.id) < at ? ['An earlier step has the same id.'] : [];
    for (const mistake of [...twice, ...stepMistakes(step), ...wordingMistakes(step, here, catalogs)]) {
      yield `Step ${at + 1} (${step.id}): ${mistake}`;
    }
  }
}

/** `Step 3, checks 1, atMost` */
function placeOf(path: readonly PropertyKey[]): string {
  const words = path.map((key) => (typeof key === 'number' ? ` ${key + 1}` : `, ${String(key)}`)).join('');
  return words.slice(2).replace(/^steps /, 'Step ') || 'The file';
}

export function parseWalkthrough(text: string, name: string, catalogs: Catalogs): Walkthrough {
  let json: unknown;
  try {
    json = parseEditedJson(text);
  } catch (error) {
    throw badInput(`${name} is not JSON: ${problemOf(error).message}`, 'Mend it in a text editor.');
  }
  if (Number(Object(json).version) > WALKTHROUGH_VERSION) {
    throw badInput(`${name} was written for a newer Craftport.`, 'Update Craftport.');
  }
  const { data, error } = walkthroughSchema.safeParse(json, {
    error: ({ code, input }) => (code === 'invalid_type' && input === undefined ? 'It is missing' : undefined),
  });
  const found = data
    ? mistakesIn(data, catalogs)
    : error.issues.map(({ path, message }) => `${placeOf(path)}: ${message}.`);
  const mistakes = [...new Set(found)];
  if (data && mistakes.length === 0) return data;
  const more = mistakes.length > MOST_MISTAKES ? [`And ${mistakes.length - MOST_MISTAKES} more.`] : [];
  throw badInput([`${name} cannot be used.`, ...mistakes.slice(0, MOST_MISTAKES), ...more].join('\n'));
}
