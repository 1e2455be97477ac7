import { appendFileSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

const HEAD = '# Craftport log, format 1\n';
const MOST_BYTES = 512 * 1024;
const MOST_UNWRITTEN_LINES = 500;

/**
 * A log and the one before it, `path.1`. Writes are synchronous, so that the last line before a crash is there, and
 * each opens the file afresh, so that two copies can share it. It never throws.
 */
export class RotatingLog {
  /** What the disk has refused so far. */
  #unwritten: string[] = [];

  constructor(private readonly path: string) {}

  add(line: string): void {
    this.#unwritten = [...this.#unwritten.slice(1 - MOST_UNWRITTEN_LINES), `${line}\n`];
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
      if (size >= MOST_BYTES) renameSync(this.path, `${this.path}.1`);
      appendFileSync(this.path, (size === 0 || size >= MOST_BYTES ? HEAD : '') + this.#unwritten.join(''));
      this.#unwritten = [];
    } catch {
      // Kept for the next try, and for `text`.
    }
  }

  /** Oldest first. */
  text(): string {
    return [textOf(`${this.path}.1`), textOf(this.path), ...this.#unwritten].join('');
  }
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
