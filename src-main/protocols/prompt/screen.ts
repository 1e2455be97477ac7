import { bytesOf } from '#shared/bytes';

/** What the terminal is given. It reads as if the person were alone on the line. */
export class Screen {
  #pending = '';
  /** The prompt that the cursor stands after. */
  #prompt: string | undefined;
  /** Whether that prompt's space has been shown. It may have come after a hidden exchange began. */
  #spaceShown = false;
  /** A hidden prompt was cut short of its space, which must not reach the terminal on its own. */
  #spaceOwed = false;

  constructor(private readonly show: (bytes: Uint8Array) => void) {}

  /** The device's own text. */
  pass(text: string): void {
    if (text === '') return;
    this.#pending += this.#spaceOwed && text.startsWith(' ') ? text.slice(1) : text;
    if (text === ' ') this.#spaceShown = true;
    else this.#prompt = undefined;
    this.#spaceOwed = false;
  }

  promptPassed(prompt: string): void {
    this.#prompt = prompt.trimEnd();
    this.#spaceShown = prompt.endsWith(' ');
  }

  /** A line that came unasked in the middle of a hidden exchange. */
  interject(line: string): void {
    this.#pending += `${this.#prompt === '' ? '' : '\r\n'}${line}\r\n`;
    this.#prompt = '';
  }

  /** A hidden exchange has ended at this prompt. Draws it, unless it is the one on the screen. */
  resumeAt(prompt: string): void {
    const [onScreen, spaced] = [prompt.trimEnd() === this.#prompt, prompt.endsWith(' ')];
    const hadSpace = onScreen && this.#spaceShown;
    if (!onScreen) this.#pending += `${this.#prompt === '' ? '' : '\r\n'}${prompt}`;
    else if (spaced && !hadSpace) this.#pending += ' ';
    this.promptPassed(prompt);
    this.#spaceOwed = hadSpace && !spaced;
    this.#spaceShown ||= hadSpace;
  }

  /** The person's own space is about to be echoed. */
  expectSpace(): void {
    this.#spaceOwed = false;
  }

  flush(): void {
    if (this.#pending === '') return;
    const bytes = bytesOf(this.#pending);
    this.#pending = '';
    this.show(bytes);
  }
}
