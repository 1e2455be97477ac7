import { Emitter } from '#shared/emitter';
import type { Problem } from '#shared/problem';
import { Inbox, type LineControl, type Link } from '../links/link';

/** A session's link, on loan to a file transfer or another protocol. Closing it only ends the loan. */
export class LentLink implements Link {
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  readonly control: LineControl | undefined;
  #open = true;

  constructor(
    private readonly link: Link,
    private readonly send: (bytes: Uint8Array) => void,
  ) {
    this.control = link.control;
  }

  write(bytes: Uint8Array): void {
    if (this.#open) this.send(bytes);
  }

  drain(): Promise<void> {
    return this.link.drain();
  }

  async close(): Promise<void> {
    this.end(undefined);
  }

  end(problem: Problem | undefined): void {
    if (!this.#open) return;
    this.#open = false;
    this.closed.emit(problem);
  }
}
