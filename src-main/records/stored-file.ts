import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { type Fault, fault } from '#shared/problem';
import { readTextFile } from './text-file';

const versioned = z.object({ version: z.int() });

/** A JSON file of ours in the data folder. One that cannot be understood is reported, and never overwritten. */
export class StoredFile<T extends object> {
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly format: { version: number; schema: z.ZodType<T>; empty: T },
  ) {}

  async read(): Promise<T> {
    await this.#lastChange;
    return this.#load();
  }

  change(edit: (content: T) => T): Promise<void> {
    const change = this.#lastChange.then(async () => {
      const content = { version: this.format.version, ...edit(await this.#load()) };
      await writeSafely(this.path, `${JSON.stringify(content, null, 2)}\n`);
    });
    this.#lastChange = change.catch(() => {});
    return change;
  }

  async #load(): Promise<T> {
    if (!existsSync(this.path)) return this.format.empty;
    const text = await readTextFile(this.path);
    try {
      const json: unknown = JSON.parse(text);
      if (versioned.parse(json).version <= this.format.version) return this.format.schema.parse(json);
    } catch {
      throw fault('damaged-file', `${this.path} is damaged.`, 'Mend it, or move it away to start afresh.');
    }
    throw fault('newer-file', `${this.path} was written by a newer Craftport.`, 'Update Craftport.');
  }
}

/** Leaves either the old file or the whole new one, whenever the power goes. */
export async function writeSafely(path: string, content: string | Buffer): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, content);
  } catch (error) {
    throw unwritable(path, error);
  }
}

export function unwritable(path: string, error: unknown): Fault {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'ENOSPC' || code === 'EDQUOT'
    ? fault('disk-full', `The disk is full, so ${path} could not be written.`, 'Free some space.')
    : fault('unwritable', `${path} cannot be written (${code ?? message}).`, 'Check its folder and permissions.');
}
