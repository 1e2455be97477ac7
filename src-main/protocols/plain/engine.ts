import { textOf } from '#shared/bytes';
import { asksForSecret } from '#shared/catalog/secret-words';
import { asSeen } from '#shared/escapes';
import type { LineState } from '#shared/exchange';
import type { Engine, EngineHost, Reply, Request } from '../engine';

/** No protocol: bytes pass both ways, and all that it watches for is a question whose answer is secret. */
export class PlainEngine implements Engine {
  readonly pendingLines: readonly string[] = [];
  /** The line that the device has left open. */
  #tail = '';
  #asks = false;

  constructor(private readonly host: EngineHost) {}

  get lineState(): LineState {
    return this.#asks ? { kind: 'question', secret: true } : { kind: 'idle' };
  }

  start(): void {
    this.host.changed();
  }

  stop(): void {
    this.#tail = '';
    this.#asks = false;
  }

  receive(bytes: Uint8Array): void {
    this.host.show(bytes);
    this.#tail = (this.#tail + textOf(bytes.subarray(-128))).slice(-128).replace(/^.*[\r\n]/s, '');
    this.#asks = asksForSecret(asSeen(this.#tail));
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
