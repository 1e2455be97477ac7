// What the Files panel shows, whatever keeps the files. Paths are the source's own, with `/` between their parts.
import type { Fact, Table } from './site';

export interface FileEntry {
  path: string;
  name: string;
  kind: 'file' | 'folder';
  /** What it is, in words: "Phone book". */
  summary?: string;
  size?: number;
  modifiedAt?: number;
  /** Absent for a file that can be both fetched and replaced. */
  only?: 'get' | 'put';
}

export interface Folder {
  path: string;
  /** Null at the top. */
  parent: string | null;
  entries: FileEntry[];
  /** Whether a new file can be sent into it. */
  takesFiles: boolean;
  /** What the list leaves out, or where sent files go. */
  note?: string;
}

/** What a file means, where its source knows. */
export interface Meaning {
  facts?: Fact[];
  tables?: Table[];
}

export interface Preview extends Meaning {
  /** Null for a file that is not text. */
  text: string | null;
  /** Only the start of the file was read. */
  cut: boolean;
}

export function pathIn(folder: string, name: string): string {
  return folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}
