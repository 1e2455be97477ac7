const MAX_LENGTH = 4096;

/** Follows the person's keys, to know whether a line is half typed and what it says. */
export class TypedLine {
  text = '';
  /** An arrow, Tab or other editing key was pressed: only the device knows what the line holds now. */
  uncertain = false;
  #escape = '';
  #afterCr = false;

  get empty(): boolean {
    return this.text === '' && !this.uncertain;
  }

  clear(): void {
    this.text = '';
    this.uncertain = false;
    this.#escape = '';
  }

  /** Takes one key's byte. Returns the line when that key was Enter; null in its place when it is uncertain. */
  press(key: string): string | null | undefined {
    const secondHalfOfEnter = this.#afterCr && key === '\n';
    this.#afterCr = key === '\r';
    if (secondHalfOfEnter) return undefined;
    if (key === '\r' || key === '\n') {
      const line = this.uncertain ? null : this.text;
      this.clear();
      return line;
    }
    if (key === '\x03' || key === '\x15') this.clear();
    else if (key === '\b' || key === '\x7f') this.text = this.text.slice(0, -1);
    else if (this.#escape) this.#escape = /^.[[O][\d;]*$/s.test(this.#escape + key) ? this.#escape + key : '';
    else if (key >= ' ' && this.text.length < MAX_LENGTH) this.text += key;
    else {
      this.uncertain = true;
      if (key === '\x1b') this.#escape = key;
    }
    return undefined;
  }
}
