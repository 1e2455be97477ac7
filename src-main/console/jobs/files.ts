import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { appendFile, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { FILE_CHUNK_BYTES } from '#shared/api/console';
import type { FileRef } from '#shared/model/job';
import { badInput } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { unwritable } from '../../disk';
import type { JobFiles } from '../../procedures/job';

const MAX_FILE_BYTES = 2_000_000_000;

interface Held {
  path: string;
  /** Of a file that is still arriving. */
  missingBytes: number;
}

/** The files that callers may name. A window knows them by id alone, so it can never name a path. */
export class Files implements JobFiles {
  readonly #held = new Map<string, Held>();
  #root: string | undefined;

  folder(): string {
    this.#root ??= mkdtempSync(join(tmpdir(), 'craftport-'));
    return mkdtempSync(join(this.#root, 'files-'));
  }

  offer(path: string): FileRef {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw badInput(`There is no file ${path}.`, 'Check its name and folder.');
    if (stats.isDirectory()) throw badInput(`${path} is a folder.`, 'Name a file in it.');
    return this.#hold(path, stats.size, 0);
  }

  pathOf({ id, name }: FileRef): string {
    const { path, missingBytes } = this.#find(id);
    if (missingBytes > 0) throw badInput(`Only part of ${name} has been read.`, 'Choose the file again.');
    return path;
  }

  /** Starts a file that arrives in chunks. */
  create(name: string, size: number): FileRef {
    if (size > MAX_FILE_BYTES) {
      const limit = formatBytes(MAX_FILE_BYTES);
      throw badInput(`${name} is larger than the limit of ${limit}.`, 'Check that it is the right file.');
    }
    const path = join(this.folder(), name.replace(/[\\/:*?"<>|\p{Cc}]|^\.+$/gu, '_'));
    writeFileSync(path, '');
    return this.#hold(path, size, size);
  }

  async append(id: string, bytes: Uint8Array): Promise<void> {
    const held = this.#find(id);
    if (bytes.length > held.missingBytes) throw badInput('The file grew while it was read.', 'Choose it again.');
    await appendFile(held.path, bytes).catch((error: unknown) => Promise.reject(unwritable(held.path, error)));
    held.missingBytes -= bytes.length;
  }

  async read(id: string, offset: number): Promise<Uint8Array> {
    const file = await open(this.#find(id).path);
    try {
      const { buffer, bytesRead } = await file.read(new Uint8Array(FILE_CHUNK_BYTES), 0, FILE_CHUNK_BYTES, offset);
      return buffer.slice(0, bytesRead);
    } finally {
      await file.close();
    }
  }

  clear(): void {
    this.#held.clear();
    if (this.#root) rmSync(this.#root, { recursive: true, force: true });
  }

  #hold(path: string, size: number, missingBytes: number): FileRef {
    const id = randomUUID();
    this.#held.set(id, { path, missingBytes });
    return { id, name: basename(path), size };
  }

  #find(id: string): Held {
    const held = this.#held.get(id);
    if (!held) throw badInput('Craftport no longer has that file.', 'Choose it again.');
    return held;
  }
}
