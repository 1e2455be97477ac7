import { TypedLine } from '../typed-line';
import { CTRL_Z, ESC } from './turn';

export type Stroke =
  /** `line` is empty when editing keys have made it uncertain. */
  | { kind: 'command'; line: string }
  /** `A/`, which runs the last command again with no Enter. */
  | { kind: 'repeat' }
  | { kind: 'payload-ended' }
  /** Rubbed out to nothing. A modem keeps the `AT` all the same (V.250, 5.2.2). */
  | { kind: 'erased' };

/** Follows the person's keys as a modem does. */
export class Keys {
  readonly #line = new TypedLine();
  #payload: { left: number | undefined } | undefined;
  #begun = false;
  #last = '';
  /** The person's last command. */
  command = 'AT';

  get typing(): boolean {
    return !this.#line.empty;
  }

  get text(): string {
    return this.#line.text;
  }

  get composing(): boolean {
    return this.#payload !== undefined;
  }

  /** Whether the line is an echo of what is being typed, or was just now. */
  echoes(line: string): boolean {
    return this.#line.text.includes(line) || this.#last.includes(line);
  }

  /** What follows is a payload: so many bytes, or up to Ctrl-Z or Esc. */
  beginPayload(bytes: number | undefined): void {
    const typedAhead = this.#line.text.length;
    this.#line.clear();
    this.#payload = { left: bytes && bytes - typedAhead };
  }

  endPayload(): void {
    this.#payload = undefined;
  }

  /** Our own command has gone out since, so no echo of theirs is still to come. */
  forgetEcho(): void {
    this.#last = '';
  }

  clear(): void {
    this.#line.clear();
    this.#payload = undefined;
    this.#begun = false;
  }

  press(key: string): Stroke | undefined {
    if (this.#payload) return this.#compose(this.#payload, key);
    const control = key < ' ' && !'\r\n\b'.includes(key);
    // A modem waiting for AT passes over control keys. Later they stay in its line: Ctrl-C and Ctrl-U clear nothing.
    if (key === '\n' || (control && this.#line.empty)) return undefined;
    if (key === '/' && /^\s*a$/i.test(this.#line.text)) {
      this.clear();
      return { kind: 'repeat' };
    }
    const { text } = this.#line;
    const entered = this.#line.press(control ? '\t' : key);
    const begun = this.#begun || /AT/i.test(this.#line.text);
    this.#begun = begun && this.typing;
    if (entered === undefined) return begun && !this.typing ? { kind: 'erased' } : undefined;
    this.#last = text;
    if (!begun) return undefined;
    const line = /AT.*/i.exec(entered ?? '')?.[0].trim() ?? '';
    this.command = line || this.command;
    return { kind: 'command', line };
  }

  #compose(payload: { left: number | undefined }, key: string): Stroke | undefined {
    const ended = payload.left === undefined ? key === CTRL_Z || key === ESC : --payload.left <= 0;
    if (!ended) return undefined;
    this.#payload = undefined;
    return { kind: 'payload-ended' };
  }
}
