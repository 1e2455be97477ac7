// The data folder's device files. An index remembers what each holds, so that hundreds of them cost no time at start-up.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { MAX_DEVICE_FILE_BYTES, type Mistake } from '#shared/model/device-file';
import { badInput, problemOf } from '#shared/problem';
import { version as release } from '../../../package.json';
import { decodeText } from '../../records/text-file';
import { type Summary, summarySchema } from './summary';

const entrySchema = z.object({
  file: z.string(),
  /** Changes whenever the file does. */
  stamp: z.string(),
  /** Absent for a file with mistakes. */
  summary: summarySchema.optional(),
  mistakes: z.array(z.object({ line: z.int(), message: z.string() })),
});
export type Entry = z.infer<typeof entrySchema>;
const indexSchema = z.object({ version: z.literal(1), release: z.literal(release), files: z.array(entrySchema) });

export class DeviceFolder {
  readonly path: string;
  readonly #indexPath: string;
  #known: Map<string, Entry> | undefined;

  constructor(
    home: string,
    private readonly summarise: (file: string, text: string) => Summary | Mistake[],
  ) {
    this.path = join(home, 'devices');
    this.#indexPath = join(home, 'device-index.json');
  }

  /** As the folder stands now, by file name. */
  entries(): Entry[] {
    const steps = this.#scan();
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  /** Reads whatever has changed, and lets the ports and the window go on between two files. */
  async catchUp(): Promise<Entry[]> {
    for (const steps = this.#scan(); ; await setImmediate()) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  textOf(file: string): string {
    const path = join(this.path, file);
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_DEVICE_FILE_BYTES)
      throw badInput(`It must be a file of at most ${MAX_DEVICE_FILE_BYTES / 1024} kB.`);
    return decodeText(readFileSync(path), file);
  }

  /** Pauses after each file that it had to read. */
  *#scan(): Generator<void, Entry[]> {
    const files = attempt(() => readdirSync(this.path))?.filter((file) => /^[^.~].*\.ya?ml$/i.test(file)) ?? [];
    if (files.length === 0) return [];
    this.#known ??= this.#readIndex();
    const entries: Entry[] = [];
    let changed = files.length !== this.#known.size;
    for (const file of files.sort()) {
      const stats = attempt(() => statSync(`${this.path}/${file}`));
      const stamp = `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
      const known = this.#known.get(file);
      entries.push(known?.stamp === stamp ? known : this.#read(file, stamp));
      if (known?.stamp === stamp) continue;
      changed = true;
      yield;
    }
    if (changed) {
      this.#known = new Map(entries.map((entry) => [entry.file, entry]));
      // An index that is lost or cut short costs only time.
      attempt(() => writeFileSync(this.#indexPath, JSON.stringify({ version: 1, release, files: entries })));
    }
    return entries;
  }

  #readIndex(): Map<string, Entry> {
    const index = attempt(() => indexSchema.parse(JSON.parse(readFileSync(this.#indexPath, 'utf8'))));
    return new Map(index?.files.map((entry) => [entry.file, entry]));
  }

  #read(file: string, stamp: string): Entry {
    try {
      const read = this.summarise(file, this.textOf(file));
      return Array.isArray(read) ? { file, stamp, mistakes: read } : { file, stamp, summary: read, mistakes: [] };
    } catch (error) {
      return { file, stamp, mistakes: [{ line: 1, message: problemOf(error).message }] };
    }
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
