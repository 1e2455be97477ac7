// A device file's YAML: its data, and the line on which each part of it stands.
import { createRequire } from 'node:module';
import type { Document, LineCounter } from 'yaml';
import type { z } from 'zod';
import type { Mistake } from '#shared/model/device-file';
import { problemOf } from '#shared/problem';
import { DEVICE_FILE_VERSION, type DeviceFile, deviceFileSchema } from './schema';

export type Path = readonly PropertyKey[];

// The bundler declares a `require` of its own beside this.
const loadPackage = createRequire(import.meta.url);
/** Loaded when it is first needed, which for most commands is never. */
export const yaml = (): typeof import('yaml') => loadPackage('yaml');

function wording({ code, input }: z.core.$ZodRawIssue): string | undefined {
  return input === undefined && code !== 'custom' ? 'It is missing' : undefined;
}

export class Source {
  readonly #lines: LineCounter = new (yaml().LineCounter)();
  readonly #document: Document;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    // A web page or a word processor indents with no-break spaces.
    const plain = text.replace(/^[ \u00a0]+/gm, (indent) => ' '.repeat(indent.length));
    this.#document = yaml().parseDocument(plain, { lineCounter: this.#lines, prettyErrors: false, stringKeys: true });
  }

  /** The file, or else what keeps it from having the right shape. */
  parse(): DeviceFile | Mistake[] {
    const { errors, warnings } = this.#document;
    const broken = [...errors, ...warnings].map(({ pos, code, message }) => ({
      line: this.#lines.linePos(pos[0]).line,
      message: `${message}.${code === 'BAD_DQ_ESCAPE' ? " Put a pattern in 'single quotes'." : ''}`,
    }));
    // What follows from one slip in the layout is no help.
    if (broken.length > 0) return broken.slice(0, 3);
    let json: unknown;
    try {
      json = this.#document.toJS();
    } catch (error) {
      return [this.mistake([], problemOf(error).message)];
    }
    if (json === null || typeof json !== 'object' || Array.isArray(json))
      return [this.mistake([], 'This is no device file. One starts with version, name and label')];
    if (Number(Object(json).version) > DEVICE_FILE_VERSION)
      return [this.mistake(['version'], 'The file was written for a newer Craftport. Update Craftport')];
    const { data, error } = deviceFileSchema.safeParse(json, { error: wording });
    return data ?? error.issues.flatMap((issue) => this.#mistakesOf(issue));
  }

  /** At the line of `path`, or of as much of it as the file has. */
  mistake(path: Path, message: string): Mistake {
    const subject = path.findLast((key) => typeof key === 'string');
    return { line: this.lineOf(path), message: `${subject ? `${subject}: ` : ''}${message.replace(/\.$/, '')}.` };
  }

  lineOf(path: Path): number {
    const { isMap, isNode, isSeq } = yaml();
    let node: unknown = this.#document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const start = pair?.key ?? node;
      offset = (isNode(start) ? start.range?.[0] : undefined) ?? offset;
    }
    return Math.max(1, this.#lines.linePos(offset).line);
  }

  #mistakesOf(issue: z.core.$ZodIssue): Mistake[] {
    const { path, message } = issue;
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key) => this.mistake([...path, key], 'There is no such key here. Check its spelling'));
    return [this.mistake(path, (issue.code === 'invalid_key' && issue.issues[0]?.message) || message)];
  }
}
