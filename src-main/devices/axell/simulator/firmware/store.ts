import type { Versions } from '../board';
import type { Controller } from '../controller';
import { refuse } from '../rules';
import type { Settings } from '../settings';
import { isFirmware } from './file-names';

/** The attribute through which a file is handled. */
export type Shelf = 'FMW' | 'PKG';

export interface StoredFile {
  name: string;
  shelf: Shelf;
  bytes: number;
  /** Its checksums would add up. */
  whole: boolean;
  storage: 'RAM' | 'Flash';
}

export const MISHAPS = {
  corrupt: 'The next file arrives damaged',
  requirements: 'The next file does not suit this unit',
  space: 'The next installation runs out of space',
  full: 'The disk is full, until a clean-up',
  download: 'The next download fails',
  deploy: 'The next deployment to it fails',
  restart: 'The next package restarts the controller',
};
export type Mishap = keyof typeof MISHAPS;

const CAPACITY_BYTES = { RAM: 24_000_000, Flash: 12_000_000 };

/** Something under way or over: its status line, and how to stop it while it runs. */
export interface Errand {
  status: string;
  abort?(): void;
}

/** What one controller holds and remembers of firmware and packages. */
export class Store {
  files: StoredFile[] = [];
  fallback: { versions: Versions; settings: Settings } | undefined;
  downloads: Partial<Record<Shelf, Errand>> = {};
  installs: Partial<Record<Shelf, string>> = {};
  installing = false;
  /** By the node's serial number. */
  readonly deployments = new Map<string, Errand>();
  readonly mishaps = new Set<Mishap>();

  constructor(unit: Controller) {
    unit.halted.on(() => {
      for (const errand of [...Object.values(this.downloads), ...this.deployments.values()]) errand.abort?.();
      this.files = this.files.filter(({ storage }) => storage === 'Flash');
      [this.downloads, this.installs, this.installing] = [{}, {}, false];
      this.deployments.clear();
    });
  }

  on(shelf: Shelf): StoredFile[] {
    return this.files.filter((file) => file.shelf === shelf);
  }

  find(name: string | undefined): StoredFile {
    if (name === undefined) refuse('Missing file name.');
    return this.files.find((file) => file.name === name) ?? refuse(`File ${name} not found.`);
  }

  freeBytes(storage: StoredFile['storage']): number {
    if (this.mishaps.has('full')) return 0;
    const kept = this.files.filter((file) => file.storage === storage);
    return kept.reduce((free, { bytes }) => free - bytes, CAPACITY_BYTES[storage]);
  }

  add(name: string, bytes: number, whole: boolean, shelf: Shelf = isFirmware(name) ? 'FMW' : 'PKG'): StoredFile {
    const file: StoredFile = { name, shelf, bytes, whole: whole && !this.mishaps.delete('corrupt'), storage: 'RAM' };
    this.remove(name);
    this.files.push(file);
    return file;
  }

  remove(name: string): void {
    this.files = this.files.filter((file) => file.name !== name);
  }

  save(file: StoredFile): void {
    if (file.storage === 'RAM' && file.bytes > this.freeBytes('Flash')) refuse('Not enough space in flash memory.');
    file.storage = 'Flash';
  }
}

const stores = new WeakMap<Controller, Store>();

export function storeOf(unit: Controller): Store {
  const store = stores.get(unit) ?? new Store(unit);
  stores.set(unit, store);
  return store;
}
