// What callers follow. Each of these has a bound, and none holds up whoever fills it.
import type { Changes, Page } from '#shared/api/contract';
import { Emitter, whenFound } from '#shared/emitter';

interface Following {
  since: number;
  wait: boolean;
}

const PAGE_ITEMS = 2000;
const PAGE_BYTES = 256 * 1024;

/** The last items of a growing list. */
export class Journal<T> {
  readonly added = new Emitter<readonly T[]>();
  #items: T[] = [];
  #dropped = 0;
  #weight = 0;

  constructor(
    private readonly limit: number,
    private readonly weigh: (item: T) => number = () => 1,
  ) {}

  get items(): readonly T[] {
    return this.#items;
  }

  add(items: readonly T[]): void {
    for (const item of items) {
      this.#items.push(item);
      this.#weight += this.weigh(item);
    }
    // Cut a tenth at a time, so that a full list costs no more than a growing one.
    if (this.#weight > this.limit * 1.1) {
      let cut = 0;
      while (this.#weight > this.limit) this.#weight -= this.weigh(this.#items[cut++] as T);
      this.#items = this.#items.slice(cut);
      this.#dropped += cut;
    }
    if (items.length > 0) this.added.emit(items);
  }

  async read({ since, wait }: Following, signal?: AbortSignal): Promise<Page<T>> {
    if (wait) await whenFound(this.added, () => this.#dropped + this.#items.length > since || undefined, signal);
    const start = Math.max(0, since - this.#dropped);
    const items = this.#items.slice(start, start + PAGE_ITEMS);
    return { items, cursor: this.#dropped + start + items.length, skipped: Math.max(0, this.#dropped - since) };
  }
}

/** The last bytes of a stream, in a ring. */
export class Scrollback {
  readonly #grew = new Emitter();
  readonly #ring: Uint8Array;
  #total = 0;

  constructor(limitBytes: number) {
    this.#ring = new Uint8Array(limitBytes);
  }

  add(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const place = this.#total % this.#ring.length;
      const piece = bytes.subarray(at, at + this.#ring.length - place);
      this.#ring.set(piece, place);
      this.#total += piece.length;
      at += piece.length;
    }
    this.#grew.emit();
  }

  last(count: number): Uint8Array {
    const length = Math.min(count, this.#total, this.#ring.length);
    return Uint8Array.from({ length }, (_, at) => this.#ring[(this.#total - length + at) % this.#ring.length] ?? 0);
  }

  async read({ since, wait }: Following, signal?: AbortSignal): Promise<Page<Uint8Array>> {
    if (wait) await whenFound(this.#grew, () => this.#total > since || undefined, signal);
    const start = Math.max(since, this.#total - this.#ring.length);
    const place = start % this.#ring.length;
    const bytes = this.#ring.slice(place, place + Math.max(0, Math.min(PAGE_BYTES, this.#total - start)));
    return { items: bytes.length > 0 ? [bytes] : [], cursor: start + bytes.length, skipped: start - since };
  }
}

/** A record whose followers get only the keys that differ. Nothing is compared while nobody follows. */
export class Board<T extends object> {
  readonly touched = new Emitter();
  readonly #seen = new Map<keyof T, { json: string; revision: number }>();
  readonly #doubtful: Set<keyof T>;
  #revision = 0;

  constructor(
    keys: readonly (keyof T)[],
    private readonly valueAt: (key: keyof T) => T[keyof T],
  ) {
    this.#doubtful = new Set(keys);
  }

  /** These keys may have changed. */
  touch(...keys: (keyof T)[]): void {
    for (const key of keys) this.#doubtful.add(key);
    this.touched.emit();
  }

  async read({ since, wait }: Following, signal?: AbortSignal): Promise<Changes<T>> {
    this.#compare();
    while (wait && this.#revision <= since) {
      await whenFound(this.touched, () => this.#doubtful.size > 0 || this.#revision > since || undefined, signal);
      this.#compare();
    }
    const changed = [...this.#seen].filter(([, { revision }]) => revision > since);
    const changes = Object.fromEntries(changed.map(([key, { json }]) => [key, JSON.parse(json)])) as Partial<T>;
    return { changes, cursor: this.#revision };
  }

  #compare(): void {
    for (const key of this.#doubtful) {
      const json = JSON.stringify(this.valueAt(key) ?? null);
      if (json !== this.#seen.get(key)?.json) this.#seen.set(key, { json, revision: ++this.#revision });
    }
    this.#doubtful.clear();
  }
}
