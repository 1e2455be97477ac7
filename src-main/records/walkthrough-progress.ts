import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { FileRef } from '#shared/model/job';
import { OUTCOME_WORDS, type Run } from '#shared/model/run';
import { walkthroughSchema } from '#shared/model/walkthrough';
import { badInput } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { renamePatiently, unwritable, writeSafely } from '../disk';
import { imageKindOf } from './images';
import { StoredFile } from './stored-file';

const VERSION = 1;
const MAX_PHOTO_BYTES = 20_000_000;

const values = z.record(z.string(), z.string());
const lists = z.array(z.looseObject({}));
const runShape = z.looseObject({
  id: z.string(),
  identity: z.looseObject({}),
  steps: z.array(
    z.looseObject({
      key: z.string(),
      outcome: z.enum(Object.keys(OUTCOME_WORDS)),
      answers: lists,
      changes: lists,
      checks: lists,
      messages: z.array(z.string()),
      photos: z.array(z.looseObject({ file: z.string().regex(/^[\w-]+\.\w+$/) })),
    }),
  ),
});

const progressSchema = z.object({
  /** As it was when the run began, so that a later edit of its file cannot shift the steps. */
  walkthrough: walkthroughSchema,
  run: z.custom<Run>((run) => runShape.safeParse(run).success),
  /** Answers, remembered values and the site plan's row. */
  known: values,
  /** The row of each repeated step, by its key. */
  rows: z.record(z.string(), values),
  /** The backup that was taken before the first change. */
  backup: z.string().optional(),
});
export type Progress = z.infer<typeof progressSchema>;

/** The last run of one walkthrough on one unit, with its photos. Another unit has another folder. */
export class ProgressFolder {
  readonly path: string;
  readonly #file: string;
  readonly #inTurn = pLimit(1);
  #holdsFormerRun = false;

  constructor(home: string, walkthrough: string, unit: string) {
    this.path = join(home, 'runs', `${walkthrough}-${createHash('sha256').update(unit).digest('hex').slice(0, 16)}`);
    this.#file = join(this.path, 'run.json');
  }

  async read(): Promise<Progress | undefined> {
    const schema = z.object({ progress: progressSchema.optional() });
    return (await new StoredFile(this.#file, { version: VERSION, schema, empty: {} }).read()).progress;
  }

  write(progress: Progress): Promise<void> {
    const text = JSON.stringify({ version: VERSION, progress });
    return this.#inTurn(async () => {
      await this.#makeRoom();
      await writeSafely(this.#file, text);
    });
  }

  /** The run before is moved beside the new one at the first write, so a disk that refuses stops no work. */
  startAfresh(): void {
    this.#holdsFormerRun = existsSync(this.path);
  }

  async #makeRoom(): Promise<void> {
    if (!this.#holdsFormerRun) return;
    try {
      await rm(`${this.path}.before`, { recursive: true, force: true });
      await renamePatiently(this.path, `${this.path}.before`);
      this.#holdsFormerRun = false;
    } catch (error) {
      throw unwritable(this.path, error);
    }
  }

  /** Answers with its name in the folder. */
  async addPhoto(source: string, { name, size }: FileRef): Promise<string> {
    if (size > MAX_PHOTO_BYTES) {
      throw badInput(`${name} is larger than the limit of ${formatBytes(MAX_PHOTO_BYTES)}.`, 'Use a smaller photo.');
    }
    const bytes = await readFile(source);
    const kind = imageKindOf(bytes);
    if (!kind) throw badInput(`${name} is not a JPEG, PNG or WebP image.`, 'Save the photo as one of those.');
    const file = `${randomUUID()}.${kind}`;
    await this.#inTurn(() => this.#makeRoom());
    await writeSafely(join(this.path, file), bytes);
    return file;
  }

  removePhoto(file: string): Promise<void> {
    return rm(join(this.path, file), { force: true });
  }
}
