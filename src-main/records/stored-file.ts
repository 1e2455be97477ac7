import pLimit from 'p-limit';
import { z } from 'zod';
import { fault } from '#shared/problem';
import { exclusively, mayExist, writeSafely } from '../disk';
import { readTextFile } from './text-file';

const versioned = z.object({ version: z.int() });

/** A JSON file of ours in the data folder. One that cannot be understood is reported, and never overwritten. */
export class StoredFile<T extends object> {
  readonly #inTurn = pLimit(1);

  constructor(
    private readonly path: string,
    private readonly format: { version: number; schema: z.ZodType<T>; empty: T },
  ) {}

  read(): Promise<T> {
    return this.#inTurn(() => this.#load());
  }

  /** `edit` is given what the file holds now, which another copy of Craftport may have changed. */
  change(edit: (content: T) => T): Promise<void> {
    return this.#inTurn(() =>
      exclusively(this.path, async () => {
        const content = { version: this.format.version, ...edit(await this.#load()) };
        await writeSafely(this.path, `${JSON.stringify(content, null, 2)}\n`);
      }),
    );
  }

  async #load(): Promise<T> {
    if (!(await mayExist(this.path))) return this.format.empty;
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
