import { bytesOf, textOf } from '#shared/bytes';
import { Emitter, type Undo } from '#shared/emitter';
import { cancelled } from '#shared/problem';
import { Inbox, type Link } from '../../../links/link';

const CTRL_C = '\x03';
const CTRL_U = '\x15';
const ERASE = '\b \b';
const MAX_LINE = 512;
const MAX_TYPE_AHEAD = 4096;

interface Reader {
  prompt: string;
  hidden: boolean;
  line: string;
  end(line: string | undefined): void;
}

/** A controller's end of a serial line: echo, line editing and type-ahead. */
export class Terminal {
  /** Anything arrived. */
  readonly active = new Emitter();
  /** Ctrl-C, while no line was being read. */
  readonly interrupted = new Emitter();
  #link: Link | undefined;
  #reader: Reader | undefined;
  #borrower: Inbox | undefined;
  #typedAhead = '';
  #afterReturn = false;
  #escape = '';

  /** There is one socket, so a second cable takes the place of the first. */
  attach(link: Link): Undo {
    this.#link = link;
    const stop = link.received.on((bytes) => this.#link === link && this.#receive(bytes));
    return () => {
      stop();
      if (this.#link === link) this.#link = undefined;
    };
  }

  write(text: string): void {
    if (text) this.#link?.write(bytesOf(text));
  }

  print(...lines: readonly string[]): void {
    this.write(lines.map((line) => `${line}\r\n`).join(''));
  }

  /** A line that nobody asked for. What was being typed is drawn again below it. */
  announce(line: string): void {
    const reader = this.#reader;
    if (reader) this.write(`\r\n${line}\r\n${reader.prompt}${reader.hidden ? '' : reader.line}`);
    else if (!this.#borrower) this.print(line);
  }

  forgetTypeAhead(): void {
    this.#typedAhead = '';
  }

  /** Rejects as cancelled on Ctrl-C, or when `signal` aborts. */
  readLine(prompt: string, signal: AbortSignal, hidden = false): Promise<string> {
    return new Promise((resolve, reject) => {
      if (signal.aborted) return reject(cancelled());
      const abort = (): void => end(undefined);
      const end = (line: string | undefined): void => {
        signal.removeEventListener('abort', abort);
        this.#reader = undefined;
        if (line === undefined) reject(cancelled());
        else resolve(line);
      };
      signal.addEventListener('abort', abort);
      this.#reader = { prompt, hidden, line: '', end };
      this.write(prompt + this.#edit());
    });
  }

  /** Lends the bytes themselves until `work` ends or `signal` aborts. The borrowed link then closes. */
  async lend<T>(signal: AbortSignal, work: (link: Link) => Promise<T>): Promise<T> {
    const received = new Inbox();
    const closed = new Emitter<undefined>();
    const close = (): void => {
      if (this.#borrower !== received) return;
      this.#borrower = undefined;
      closed.emit(undefined);
    };
    this.#borrower = received;
    if (this.#typedAhead) received.emit(bytesOf(this.#typedAhead));
    this.#typedAhead = '';
    signal.addEventListener('abort', close);
    try {
      return await work({
        received,
        closed,
        write: (bytes) => void (this.#borrower === received && this.#link?.write(bytes)),
        drain: async () => this.#link?.drain(),
        close: async () => close(),
      });
    } finally {
      signal.removeEventListener('abort', close);
      close();
    }
  }

  #receive(bytes: Uint8Array): void {
    this.active.emit();
    if (this.#borrower) {
      this.#borrower.emit(bytes);
      return;
    }
    this.#typedAhead = (this.#typedAhead + textOf(bytes)).slice(0, MAX_TYPE_AHEAD);
    if (this.#reader) {
      this.write(this.#edit());
    } else if (bytes.includes(CTRL_C.charCodeAt(0))) {
      this.#typedAhead = this.#typedAhead.slice(this.#typedAhead.lastIndexOf(CTRL_C) + 1);
      this.interrupted.emit();
    }
  }

  /** Feeds what has been typed to the reader, up to the end of its line, and answers with the echo. */
  #edit(): string {
    let echo = '';
    let used = 0;
    for (; this.#reader && used < this.#typedAhead.length; used++) {
      echo += this.#press(this.#reader, this.#typedAhead.charAt(used));
    }
    this.#typedAhead = this.#typedAhead.slice(used);
    return echo;
  }

  #press(reader: Reader, key: string): string {
    const secondHalf = this.#afterReturn && key === '\n';
    this.#afterReturn = key === '\r';
    if (secondHalf || this.#swallowsEscape(key)) return '';
    if (key === '\r' || key === '\n' || key === CTRL_C) {
      reader.end(key === CTRL_C ? undefined : reader.line);
      return key === CTRL_C ? '^C\r\n' : '\r\n';
    }
    const before = reader.line.length;
    if (key === '\b' || key === '\x7f') reader.line = reader.line.slice(0, -1);
    else if (key === CTRL_U) reader.line = '';
    else if (key >= ' ' && before < MAX_LINE) reader.line += key;
    if (reader.hidden) return '';
    return reader.line.length > before ? key : ERASE.repeat(before - reader.line.length);
  }

  /** Arrow and function keys do nothing. */
  #swallowsEscape(key: string): boolean {
    const sequence = key === '\x1b' ? key : this.#escape + key;
    const unfinished = /^\x1b(O|\[[\d;]{0,8})?$/.test(sequence);
    this.#escape = unfinished ? sequence : '';
    return unfinished || /^\x1b(O|\[[\d;]*)[@-~]$/.test(sequence);
  }
}
