import { randomUUID } from 'node:crypto';
import {
  createReadStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { appendFile, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { FILE_CHUNK_BYTES } from '#shared/api/console';
import type { FileRef } from '#shared/model/job';
import { badInput } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { type Content, unwritable } from '../../disk';
import type { JobFiles } from '../../procedures/job';
import { downloadsFolder, freePath, plainFileName } from '../../records/downloads';

const MAX_FILE_BYTES = 2_000_000_000;
const MOST_IN_MEMORY = 20;

interface Held {
  path: string;
  /** Of a file that is still arriving. */
  missingBytes: number;
}

/** The files that callers may name. A window knows them by id alone, so it can never name a path. */
export class Files implements JobFiles {
  readonly #held = new Map<string, Held>();
  /** Those that no disk would take. They can only be saved. */
  readonly #inMemory = new Map<string, Uint8Array>();
  readonly #keptFolders = new Set<string>();
  #root: string | undefined;

  folder(): string {
    try {
      this.#root ??= mkdtempSync(join(tmpdir(), 'craftport-'));
      return mkdtempSync(join(this.#root, 'files-'));
    } catch (error) {
      throw unwritable(tmpdir(), error);
    }
  }

  /** A new folder among the person's downloads, for what a device sends. Failing that, one to save from before exit. */
  keptFolder(name: string): string {
    const folder = freePath(
      join(downloadsFolder(), 'Craftport'),
      plainFileName(name.replaceAll('.', '-')).slice(0, 80).trim(),
    );
    try {
      mkdirSync(folder, { recursive: true });
    } catch {
      return this.folder();
    }
    this.#keptFolders.add(folder);
    return folder;
  }

  offer(path: string): FileRef {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw badInput(`There is no file ${path}.`, 'Check its name and folder.');
    if (stats.isDirectory()) throw badInput(`${path} is a folder.`, 'Name a file in it.');
    return { ...this.#hold(path, stats.size, 0), ...(this.#keptFolders.has(dirname(path)) && { path }) };
  }

  offerBytes(name: string, bytes: Uint8Array): FileRef {
    const id = randomUUID();
    for (const old of [...this.#inMemory.keys()].slice(0, 1 - MOST_IN_MEMORY)) this.#inMemory.delete(old);
    this.#inMemory.set(id, bytes);
    return { id, name, size: bytes.length };
  }

  contentOf(file: FileRef): Content {
    const bytes = this.#inMemory.get(file.id);
    if (bytes) return bytes;
    const path = this.pathOf(file);
    if (!existsSync(path)) throw badInput(`There is no file ${path}.`, 'It has been moved or deleted since.');
    // Opened only once it is read, so that a save which fails first leaves nothing open.
    return { [Symbol.asyncIterator]: () => createReadStream(path)[Symbol.asyncIterator]() };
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
    const path = join(this.folder(), plainFileName(name));
    try {
      writeFileSync(path, '');
    } catch (error) {
      throw unwritable(path, error);
    }
    return this.#hold(path, size, size);
  }

  async append(id: string, bytes: Uint8Array): Promise<void> {
    const held = this.#find(id);
    if (bytes.length > held.missingBytes) throw badInput('The file grew while it was read.', 'Choose it again.');
    await appendFile(held.path, bytes).catch((error: unknown) => Promise.reject(unwritable(held.path, error)));
    held.missingBytes -= bytes.length;
  }

  async read(id: string, offset: number): Promise<Uint8Array> {
    const bytes = this.#inMemory.get(id);
    if (bytes) return bytes.subarray(offset, offset + FILE_CHUNK_BYTES);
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
    for (const folder of this.#keptFolders) {
      try {
        rmdirSync(folder);
      } catch {
        // Only an empty one goes.
      }
    }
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
