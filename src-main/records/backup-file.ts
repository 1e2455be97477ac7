// The backup format, which docs/settings.md describes.
import { z } from 'zod';
import { badInput, type Fault } from '#shared/problem';
import { parseEditedJson } from './edited-json';
import { readTextFile } from './text-file';

const FORMAT = 'craftport-backup';
const VERSION = 1;
const MAX_BYTES = 4 * 1024 * 1024;

/** A person who edits a number may well leave its quotes out. */
const value = z.union([z.string(), z.number().transform(String)]);

const entrySchema = z.strictObject({
  label: z.string(),
  values: z.record(z.string(), value).optional(),
  /** Why it, or a part of it, is not in the file. */
  missing: z.string().optional(),
});

const unitSchema = z.strictObject({
  /** How it was addressed. Null for the device on the cable. */
  node: z.string().nullable(),
  name: z.string().nullable(),
  model: z.string().nullable(),
  serial: z.string().nullable(),
  /** Why none of it could be read. */
  missing: z.string().optional(),
  settings: z.record(z.string(), entrySchema),
});

const backupSchema = z.object({
  device: z.string(),
  takenAt: z.iso.datetime({ offset: true }),
  /** What it was taken before, if Craftport took it by itself. */
  before: z.string().optional(),
  units: z.array(unitSchema).min(1),
});

export type BackupEntry = z.infer<typeof entrySchema>;
export type BackupUnit = z.infer<typeof unitSchema>;
export type Backup = z.infer<typeof backupSchema>;

/** The file, the list of units, a unit and its settings are spread over lines. Each setting keeps to one. */
const SPREAD_DEPTH = 4;

function layOut(item: unknown, depth: number): string {
  if (typeof item !== 'object' || item === null) return JSON.stringify(item);
  const [open, close] = Array.isArray(item) ? '[]' : '{}';
  const parts = Object.entries(item)
    .filter(([, inner]) => inner !== undefined)
    .map(([key, inner]) => (Array.isArray(item) ? '' : `${JSON.stringify(key)}: `) + layOut(inner, depth + 1));
  if (depth >= SPREAD_DEPTH || parts.length === 0) return `${open}${parts.join(', ')}${close}`;
  const indent = '  '.repeat(depth);
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(',\n')}\n${indent}${close}`;
}

/** Plain ASCII, so that no editor's choice of encoding can change a value. */
export function formatBackup(backup: Backup): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${layOut({ format: FORMAT, version: VERSION, ...backup }, 0).replace(/[^\n -~]/g, escaped)}\n`;
}

const MEND = 'Correct it in a text editor, or use another backup.';
const notABackup = (name: string): Fault =>
  badInput(`${name} is not a Craftport backup.`, 'Choose a file that Back up, or "config backup", has written.');

/** Follows strings and brackets, to find what `JSON.parse` passes over or does not place. */
function scan(text: string): { unclosed: boolean; repeated?: string } {
  const open: Set<string>[] = [];
  for (const [token, key] of text.matchAll(/("(?:[^"\\\n]|\\.)*")\s*:|"(?:[^"\\\n]|\\.)*"?|[{}[\]]/g)) {
    if (token === '{' || token === '[') open.push(new Set());
    else if (token === '}' || token === ']') open.pop();
    else if (key && open.at(-1)?.has(key)) return { unclosed: false, repeated: key };
    else if (key) open.at(-1)?.add(key);
  }
  return { unclosed: open.length > 0 && !/\n\}\s*$/.test(text) };
}

function parseJson(text: string, name: string): unknown {
  try {
    return parseEditedJson(text);
  } catch (error) {
    if (!text.includes(FORMAT)) throw notABackup(name);
    if (scan(text).unclosed) throw badInput(`${name} is cut short.`, 'Copy it again, or use another backup.');
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const near = /\.\.\."(.*)"\.\.\./s.exec(message)?.[1];
    const at = position ? Number(position) : near ? text.indexOf(near) + near.length / 2 : undefined;
    const where = at === undefined ? '' : ` near line ${text.slice(0, at).split('\n').length}`;
    throw badInput(`${name} is damaged${where}: a quote, comma or bracket is wrong.`, MEND);
  }
}

/** `name` is what messages call the file. */
function parseBackup(text: string, name: string): Backup {
  if (text.trim() === '') throw badInput(`${name} is empty.`, 'Copy it again, or use another backup.');
  const json = parseJson(text, name);
  const head = z.object({ format: z.literal(FORMAT), version: z.int().min(1) }).safeParse(json).data;
  if (!head) throw notABackup(name);
  if (head.version > VERSION) {
    throw badInput(
      `${name} is in backup format ${head.version}, which is newer than the ${VERSION} that this Craftport reads.`,
      'Update Craftport.',
    );
  }
  const { repeated } = scan(text);
  if (repeated) throw badInput(`${name} holds ${repeated} twice in one place.`, MEND);
  const { data, error } = backupSchema.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw badInput(`${name} is damaged at ${issue?.path.join(' > ')}: ${issue?.message}.`, MEND);
}

export async function readBackup(path: string, name = path): Promise<Backup> {
  return parseBackup(await readTextFile(path, { name, maxBytes: MAX_BYTES }), name);
}
