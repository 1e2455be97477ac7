import type { Exchange } from '#shared/exchange';
import { Fault, type Problem } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import { type Name, type ReplyOf, readLine } from '../catalog';

const NO_CONTACT = /no (contact|reply|response)|not respond|time.?out|timed out/i;

/** A read that failed, with what the device said. */
export class Unread extends Fault {
  constructor(
    problem: Problem,
    readonly raw = '',
  ) {
    super(problem);
  }
}

export const garbled = (line: string, raw: string): Unread =>
  new Unread({ kind: 'garbled', message: `The reply to ${line} was not understood.`, next: 'Read it again.' }, raw);

/** Reads one unit. Each line goes out once, however many settings it serves. */
export class Asker {
  readonly #replies = new Map<string, Exchange>();
  /** Once the unit has stopped answering, the rest is not asked: each would wait out its own timeout. */
  #silence: Problem | undefined;

  constructor(
    private readonly wire: Wire,
    readonly node: string | undefined,
  ) {}

  async data<N extends Name>(name: N, ...args: (string | number)[]): Promise<ReplyOf<N>> {
    return (await this.#understood(readLine(name, args))).data as ReplyOf<N>;
  }

  /** The reply as it stands, once it is known to be well formed. */
  async text(name: Name, ...args: (string | number)[]): Promise<string> {
    return (await this.#understood(readLine(name, args))).lines.join(' ').trim();
  }

  /** Undefined where this unit lacks it. */
  async ifFitted<N extends Name>(name: N, ...args: (string | number)[]): Promise<ReplyOf<N> | undefined> {
    try {
      return await this.data(name, ...args);
    } catch (error) {
      if (error instanceof Unread && !this.#silence) return undefined;
      throw error;
    }
  }

  async #understood(line: string): Promise<Exchange> {
    if (this.#silence && !this.#replies.has(line)) throw new Unread(this.#silence);
    const reply = this.#replies.get(line) ?? (await this.wire.send(line, { node: this.node }));
    this.#replies.set(line, reply);
    const { error, data, lines } = reply;
    if (error?.kind === 'timeout' || (error?.kind === 'ERROR' && NO_CONTACT.test(error.message))) {
      this.#silence = { ...error, kind: 'lost' };
    } else if (error && error.kind !== 'ERROR' && error.kind !== 'garbled') {
      this.#silence = error;
    }
    if (error) throw new Unread(this.#silence ?? error, lines.join('\n'));
    if (!data) throw garbled(line, lines.join('\n'));
    return reply;
  }
}
