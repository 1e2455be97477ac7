import { touchesSecret } from '#shared/catalog/secrets';
import type { Catalog } from '#shared/catalog/types';
import type { Engine } from '../protocols/engine';

const STAR = 0x2a;
const LF = 0x0a;

function mask(bytes: Uint8Array, end: number = bytes.length): Uint8Array {
  return bytes.map((byte, at) => (at < end && byte > 0x20 ? STAR : byte));
}

/** Masks secrets in raw bytes before anything stores them. Lengths and line ends are kept. */
export class Secrecy {
  /** The device may be echoing a secret: until Enter, and then to the end of that line. */
  #echo: 'none' | 'open' | 'closing' = 'none';
  /** The next write answers a question. */
  #answering = false;
  /** A command with a secret has been seen, and the device is not back at its prompt. */
  #lingering = false;
  /** Everything is masked: a script has sent a secret of which the engine may know nothing. */
  concealed = false;

  constructor(
    /** Its catalog grows when an extension is found. */
    private readonly setup: { readonly catalog: Catalog },
    private readonly engine: Engine,
  ) {}

  /** What is written next answers a question of the device's. */
  expectAnswer(): void {
    this.#answering = true;
  }

  /** Keys typed anywhere but at a command prompt could be a password. */
  expectKeys(): void {
    const { kind } = this.engine.lineState;
    this.#answering = kind === 'question' || kind === 'running' || kind === 'login' || kind === 'unknown';
  }

  /** The lineState has changed. No bytes need cross at the prompt, so a secret's end cannot wait for the next ones. */
  follow(): void {
    if (this.#lingering) this.#commandHoldsSecret();
  }

  sent(bytes: Uint8Array): Uint8Array {
    const answering = this.#answering;
    this.#answering = false;
    if (answering) this.#echo = bytes.includes(0x0d) || bytes.includes(LF) ? 'closing' : 'open';
    return answering || this.concealed || this.#commandHoldsSecret() ? mask(bytes) : bytes;
  }

  /** Call it before the engine sees the bytes. The masker serves for them, and for what the terminal gets of them. */
  receiving(bytes: Uint8Array): (bytes: Uint8Array) => Uint8Array {
    const { kind } = this.engine.lineState;
    if (kind === 'idle' || kind === 'typing') this.#echo = 'none';
    if (this.#commandHoldsSecret() || this.concealed || this.#echo === 'open') return (chunk) => mask(chunk);
    if (this.#echo === 'none') return (chunk) => chunk;
    if (bytes.includes(LF)) this.#echo = 'none';
    return (chunk) => mask(chunk, chunk.includes(LF) ? chunk.indexOf(LF) : undefined);
  }

  #commandHoldsSecret(): boolean {
    const { pendingLines, lineState } = this.engine;
    if (pendingLines.some((line) => line !== '' && touchesSecret(this.setup.catalog, line))) this.#lingering = true;
    else if (lineState.kind === 'idle' || lineState.kind === 'login' || lineState.kind === 'away')
      this.#lingering = false;
    return this.#lingering;
  }
}
