/** One line as it stood on another terminal's screen. */
export interface LogLine {
  text: string;
  /** In the file, from 1. */
  number: number;
  /** Where the cursor stood, if backspaces had left it short of the end. */
  cursor?: number | undefined;
  /** When the line began, or the last time that the log gave before it. 0 where it has given none. */
  at: number;
  /** The first of a recording. A file that was appended to holds several. */
  opens?: boolean;
  /** The recording stops inside it. */
  cut?: boolean;
}

/** Lines are dropped this many at a time. */
const DROPPED_LINES = 256;

/** A recording's lines by their place, read only as far as they are asked for. */
export class Lookahead {
  #held: LogLine[] = [];
  #firstHeld = 0;
  readonly #batches: Iterator<readonly LogLine[]>;

  constructor(batches: Iterable<readonly LogLine[]>) {
    this.#batches = batches[Symbol.iterator]();
  }

  at(index: number): LogLine | undefined {
    while (index - this.#firstHeld >= this.#held.length) {
      const { done, value } = this.#batches.next();
      if (done) return undefined;
      this.#held = this.#held.concat(value);
    }
    return this.#held[index - this.#firstHeld];
  }

  /** From the start, each let go once it has been given. */
  *entries(): Generator<[number, LogLine]> {
    for (let [index, line] = [0, this.at(0)]; line; line = this.at(++index)) {
      yield [index, line];
      this.release(index);
    }
  }

  /** Nothing before `index` will be asked for again. */
  release(index: number): void {
    if (index - this.#firstHeld < DROPPED_LINES) return;
    this.#held = this.#held.slice(index - this.#firstHeld);
    this.#firstHeld = index;
  }
}
