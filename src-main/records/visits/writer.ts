import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WireChunk } from '#shared/exchange';
import type { Run } from '#shared/model/run';
import type { Problem } from '#shared/problem';
import { renamePatientlySync, unwritable } from '../../disk';
import {
  headOf,
  lineOf,
  photoFileOf,
  runFileOf,
  STREAMS,
  type Stream,
  SUMMARY_FILE,
  type Summary,
  stamped,
} from './formats';
import { GrowingFile } from './growing-file';

/** A flood is written as it comes, without waiting for the next `flush`. */
const BATCH_BYTES = 256 * 1024;
/** A kill leaves the old file or the new. Unlike `writeSafely`, it does not hold up the port until the disk has it. */
function replaceFile(path: string, content: string | Buffer): void {
  writeFileSync(`${path}.part~`, content);
  renamePatientlySync(`${path}.part~`, path);
}

/** Writes one visit's folder. It never throws: a failure stands in `problem` until a flush succeeds. */
export class VisitWriter {
  problem: Problem | null = null;
  /** Whether records have been dropped since the caller last cleared this. */
  dropped = false;
  readonly #files: Record<Stream, GrowingFile>;
  /** The files that are written whole and are due, by name. */
  readonly #due = new Map<string, (path: string) => void>();
  #made = false;

  constructor(private readonly folder: string) {
    const files = Object.entries(STREAMS).map(([stream, name]) => [
      stream,
      new GrowingFile(join(folder, name), lineOf(stamped(stream))),
    ]);
    this.#files = Object.fromEntries(files);
  }

  capture(chunk: WireChunk): void {
    this.#add('capture', headOf(chunk), chunk.bytes);
  }

  /** Answers with the bytes that it takes, or 0 if it was dropped. */
  add(stream: Exclude<Stream, 'capture'>, record: { at: number }): number {
    const line = lineOf(record);
    return this.#add(stream, line) ? line.length : 0;
  }

  describe(summary: Summary): void {
    this.#replace(SUMMARY_FILE, stamped('visit', summary));
  }

  /** Replaces what was kept of this run. Its photos are copied from `photos`. */
  keepRun(run: Run, photos: string): void {
    this.#replace(runFileOf(run), stamped('run', { run }));
    for (const photo of run.steps.flatMap((step) => step.photos)) {
      const source = join(photos, photo.file);
      this.#due.set(photoFileOf(run, photo), (path) => {
        if (!existsSync(path) && existsSync(source)) replaceFile(path, readFileSync(source));
      });
    }
  }

  flush(): void {
    this.problem = null;
    this.#attempt(() => {
      if (!this.#made) mkdirSync(this.folder, { recursive: true });
      this.#made = true;
    });
    for (const [name, write] of this.#due) {
      this.#attempt(() => {
        write(join(this.folder, name));
        this.#due.delete(name);
      });
    }
    for (const file of Object.values(this.#files)) this.#attempt(() => file.flush());
  }

  close(): void {
    this.flush();
    for (const file of Object.values(this.#files)) this.#attempt(() => file.close());
    if (this.problem) this.#attempt(() => this.#dropIfEmpty());
  }

  /** A full disk still takes a folder and empty files, which are no visit. */
  #dropIfEmpty(): void {
    const isEmpty = (name: string): boolean => statSync(join(this.folder, name)).size === 0;
    if (readdirSync(this.folder).every(isEmpty)) rmSync(this.folder, { recursive: true });
  }

  #add(stream: Stream, ...parts: Uint8Array[]): boolean {
    const file = this.#files[stream];
    const kept = file.add(...parts);
    this.dropped ||= !kept;
    if (!this.problem && file.waitingBytes >= BATCH_BYTES) this.#attempt(() => file.flush());
    return kept;
  }

  #replace(name: string, content: object): void {
    const text = `${JSON.stringify(content, null, 2)}\n`;
    this.#due.set(name, (path) => replaceFile(path, text));
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.problem ??= unwritable(this.folder, error).problem;
    }
  }
}
