import { asSeen } from '#shared/escapes';
import { starred } from './stars';

/** Enough of a line for the longest keyword, with its colours. */
const KEPT_LENGTH = 200;
const LINE_END = /[\r\n]/g;

/** Follows what a device prints, however it is chunked, and masks each line from a secret's keyword to its end. */
export class DeviceText {
  /** A keyword has passed since the caller last cleared this. */
  heardKeyword = false;
  /** The end of the line still open, as received. */
  #open = '';
  #masking = false;
  #answers: string[] = [];
  readonly #everywhere = new Map<RegExp, RegExp>();

  get openLine(): string {
    return asSeen(this.#open);
  }

  /** The device may repeat this answer at any time, after a log line too. */
  expectRepeat(answer: string): void {
    if (/[^*]{4}/.test(answer)) this.#answers = [...this.#answers.slice(-3), answer];
  }

  forgetAnswers(): void {
    this.#answers = [];
  }

  /** With no keyword, the text is only followed. */
  take(text: string, keyword: RegExp | undefined): string {
    // A keyword may be whole only once a slip in it has been rubbed out.
    const pieces = keyword && text.length < 4096 && text.includes('\b') ? text.split(/(?<=[\b])(?![\b])/) : [text];
    return pieces.map((piece) => this.#take(piece, keyword)).join('');
  }

  #take(text: string, keyword: RegExp | undefined): string {
    const masked = this.#answers.reduce(
      (rest, answer) => this.#maskRepeat(rest, answer),
      keyword ? this.#mask(text, keyword) : text,
    );
    if (!keyword) this.#masking = false;
    const end = text.slice(-KEPT_LENGTH);
    this.#open = (this.#open + end).slice(-KEPT_LENGTH).replace(/^.*[\r\n]/s, '');
    return masked;
  }

  /** A line that begins as the answer does is masked as it comes, since its end may be in the next chunk. */
  #maskRepeat(text: string, answer: string): string {
    const before = this.openLine;
    const whole = (before + text).replaceAll(answer, () => starred(answer));
    const start = whole.lastIndexOf('\n') + 1;
    const open = whole.slice(start);
    return (answer.startsWith(open) ? whole.slice(0, start) + starred(open) : whole).slice(before.length);
  }

  #mask(text: string, keyword: RegExp): string {
    const before = this.openLine;
    const whole = before + text;
    const pattern = this.#everywhere.get(keyword) ?? new RegExp(keyword, 'gi');
    this.#everywhere.set(keyword, pattern);
    let masked = '';
    let done = before.length;
    let from = 0;
    for (;;) {
      if (!this.#masking) {
        pattern.lastIndex = from;
        if (!pattern.test(whole)) break;
        this.heardKeyword = true;
        // The sign that ends a prompt stays, and may be yet to come.
        if (pattern.lastIndex === whole.length) break;
        const sign = ':=>'.includes(whole.charAt(pattern.lastIndex)) ? 1 : 0;
        const start = Math.max(done, pattern.lastIndex + sign);
        masked += whole.slice(done, start);
        done = start;
      }
      LINE_END.lastIndex = done;
      this.#masking = !LINE_END.test(whole);
      from = this.#masking ? whole.length : LINE_END.lastIndex;
      masked += starred(whole.slice(done, from));
      done = from;
      if (this.#masking) break;
    }
    return done === before.length ? text : masked + whole.slice(done);
  }
}
