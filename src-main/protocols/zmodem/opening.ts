import { textOf } from '#shared/bytes';

/** A receiver opens with ZRINIT and a sender with ZRQINIT, both in hex. */
const OPENING = /\*\x18B0([01])[0-9a-f]{12}/;
const OPENING_LENGTH = 17;

/** Watches ordinary output for the start of a transfer, however the bytes are cut up. */
export class OpeningWatch {
  #tail = '';

  /** Says who has turned up at the other end, if anyone. */
  hear(bytes: Uint8Array): 'receiver' | 'sender' | undefined {
    const text = this.#tail + textOf(bytes);
    const type = OPENING.exec(text)?.[1];
    this.#tail = type ? '' : text.slice(1 - OPENING_LENGTH);
    if (!type) return undefined;
    return type === '1' ? 'receiver' : 'sender';
  }
}
