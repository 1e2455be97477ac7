import { once } from 'node:events';
import type { WriteStream } from 'node:fs';
import { mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Emitter } from '#shared/emitter';
import { EscapeReader, isText } from '#shared/escapes';
import type { Fault } from '#shared/problem';
import { stampOf } from '#shared/terminal';
import { unwritable } from '../disk';

const FORMAT_VERSION = 1;
const LONGEST_LINE = 16_384;
const MAX_UNWRITTEN_BYTES = 32 * 1024 * 1024;

/** Turns terminal output into the lines that a person read: no escape sequences, and no rubbed-out characters. */
class PlainLines {
  readonly #reader = new EscapeReader();
  #line = '';
  #stamp = '';
  /** The cursor is back at the start of the line, which the next thing may end or erase. */
  #returned = false;

  /** The lines that `text` completes. A line that begins in it is led by `stamp`. */
  take(text: string, stamp: string): string {
    let lines = '';
    for (const token of this.#reader.read(text)) {
      if (token === '\n') lines += this.#end();
      else if (token === '\r') this.#returned = true;
      else if (token === '\b') this.#line = this.#line.slice(0, -1);
      else if (token === '\x1b[2K' || (this.#returned && /^\x1b\[0?[KJ]$/.test(token))) this.#line = '';
      else if (token === '\t' || isText(token)) lines += this.#add(token, stamp);
    }
    return lines;
  }

  rest(): string {
    return this.#line === '' ? '' : this.#end();
  }

  #add(text: string, stamp: string): string {
    // Some devices end their lines with CR alone. Nothing is written over.
    let lines = this.#returned ? this.rest() : '';
    this.#returned = false;
    for (let at = 0; at < text.length; ) {
      if (this.#line.length >= LONGEST_LINE) lines += this.#end();
      if (this.#line === '') this.#stamp = stamp;
      const piece = text.slice(at, at + LONGEST_LINE - this.#line.length);
      this.#line += piece;
      at += piece.length;
    }
    return lines;
  }

  #end(): string {
    const line = this.#line === '' ? '' : this.#stamp + this.#line;
    this.#line = '';
    this.#returned = false;
    return `${line.trimEnd()}\n`;
  }
}

/** A plain text file of what a terminal shows. Give it masked text only. */
export class TextLog {
  /** Settles when the file is closed: with the cause, if it could not be written to the end. */
  readonly ended: Promise<Fault | undefined>;
  /** The last moment to add what has been held back. */
  readonly closing = new Emitter();
  readonly #lines = new PlainLines();

  private constructor(
    readonly path: string,
    private readonly file: WriteStream,
  ) {
    this.ended = once(file, 'close').then(
      () => undefined,
      (error: unknown) => unwritable(path, error),
    );
  }

  /** Adds to the file if it exists. */
  static async open(path: string, target: string, at: number): Promise<TextLog> {
    try {
      await mkdir(dirname(path), { recursive: true });
      const log = new TextLog(path, (await open(path, 'a')).createWriteStream());
      log.file.write(`# Craftport text log, format ${FORMAT_VERSION}: ${target}, ${new Date(at).toISOString()}\n`);
      return log;
    } catch (error) {
      throw unwritable(path, error);
    }
  }

  /** With `at`, the lines that begin here carry that time. */
  add(text: string, at?: number): void {
    if (!this.file.writable) return;
    const lines = this.#lines.take(text, at === undefined ? '' : `[${stampOf(at)}] `);
    if (lines !== '') this.file.write(lines);
    if (this.file.writableLength > MAX_UNWRITTEN_BYTES) this.file.destroy(new Error('the disk is too slow'));
  }

  async close(): Promise<void> {
    this.closing.emit();
    if (this.file.writable) this.file.end(this.#lines.rest());
    const failure = await this.ended;
    if (failure) throw failure;
  }
}
