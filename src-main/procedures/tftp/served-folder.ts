import { lstatSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { badInput } from '#shared/problem';
import { Refusal } from '../../protocols/tftp/packets';
import type { IncomingFile } from '../../protocols/zmodem/incoming-copy';
import { openIncoming, safeName } from '../transfer/incoming-file';
import { type OpenFile, openOutgoing } from '../transfer/outgoing-file';

export interface Access {
  writable: boolean;
  /** An upload may take the place of a file. */
  replace: boolean;
}

const outside = (): Refusal => new Refusal('forbidden', 'That is outside the served folder');

/** A folder as clients see it. Every name starts from it, and no name or link leads out of it. */
export class ServedFolder {
  readonly #root: string;
  readonly #arriving = new Set<string>();

  constructor(
    path: string,
    private readonly access: Access,
  ) {
    try {
      this.#root = realpathSync.native(path);
    } catch {
      throw badInput(`There is no folder ${path}.`, 'Create it, or name another.');
    }
    if (!statSync(this.#root).isDirectory())
      throw badInput(`${path} is not a folder.`, 'Name the folder that holds it.');
  }

  open(name: string): OpenFile {
    const parts = partsOf(name);
    const path = this.#inside(parts);
    const stats = statSync(path);
    if (!stats.isFile()) throw new Refusal('notFound', 'That is not a file');
    if (stats.nlink > 1) throw new Refusal('forbidden', 'That is a hard link, which may lead outside the folder');
    if (stats.size === 0) return { name, size: 0, read: () => new Uint8Array(), close() {} };
    return openOutgoing(path, { name });
  }

  create(name: string): IncomingFile {
    const { writable, replace } = this.access;
    if (!writable) throw new Refusal('forbidden', 'This server is read-only');
    const parts = partsOf(name);
    const last = parts.pop() ?? '';
    if (safeName(last) !== last) throw new Refusal('forbidden', 'That is not a plain file name');
    const folder = this.#inside(parts);
    const path = join(folder, last);
    const there = lstatSync(path, { throwIfNoEntry: false });
    if (there && !(replace && there.isFile())) throw new Refusal('exists', 'A file of that name exists');
    // In lower case, since some disks do not tell cases apart.
    const key = path.toLowerCase();
    if (this.#arriving.has(key)) throw new Refusal('exists', 'A file of that name is arriving');
    const file = openIncoming(folder, { name: last, size: null, modifiedAt: null }, { replace, placed() {} });
    file.begin(0);
    this.#arriving.add(key);
    return {
      ...file,
      end: (complete) => {
        this.#arriving.delete(key);
        // TFTP cannot resume, so a part is of no use.
        if (!complete) file.begin(0);
        file.end(complete);
      },
    };
  }

  /** Each step is checked, so that no answer tells what exists beyond a link. */
  #inside(parts: readonly string[]): string {
    return parts.reduce((folder, part) => {
      const path = resolved(join(folder, part));
      const way = relative(this.#root, path);
      if (way === '..' || way.startsWith(`..${sep}`) || isAbsolute(way)) throw outside();
      return path;
    }, this.#root);
  }
}

function partsOf(name: string): string[] {
  const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  // On Windows, a colon names a drive or a hidden stream.
  const leaves = (part: string): boolean => /^[. ]+$/.test(part) || (sep === '\\' && part.includes(':'));
  if (parts.some(leaves)) throw outside();
  return parts;
}

function resolved(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    throw new Refusal('notFound', 'There is no such file');
  }
}
