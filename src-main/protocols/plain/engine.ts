import { textOf } from '#shared/bytes';
import type { LineState } from '#shared/exchange';
import type { Engine, EngineHost, Reply, Request } from '../engine';

/** No protocol: bytes pass both ways, and all that it watches for is a question whose answer is secret. */
export class PlainEngine implements Engine {
  readonly pendingLines: readonly string[] = [];
  #tail = '';

  constructor(private readonly host: EngineHost) {}

  get lineState(): LineState {
    const secret = /\b(pass(word|phrase|code)|pin)\b[^\r\n:]{0,40}:[^\r\n]*$/i.test(this.#tail);
    return secret ? { kind: 'question', secret } : { kind: 'idle' };
  }

  start(): void {
    this.host.changed();
  }

  stop(): void {
    this.#tail = '';
  }

  receive(bytes: Uint8Array): void {
    this.host.show(bytes);
    this.#tail = (this.#tail + textOf(bytes.subarray(-128))).slice(-128);
    this.host.changed();
  }

  type(bytes: Uint8Array): void {
    this.host.write(bytes);
  }

  async request({ line }: Request): Promise<Reply> {
    const error = {
      kind: 'no-protocol',
      message: 'This connection is a plain terminal, so Craftport cannot tell where a reply ends.',
      next: 'Type the command in the terminal, or choose the device type.',
    };
    return { command: line, lines: [], unsolicited: [], error, startedAt: this.host.clock.now() };
  }
}
