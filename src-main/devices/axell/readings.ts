import type { Clock } from '#shared/clock';
import type { Exchange } from '#shared/exchange';
import { Fault, type Problem } from '#shared/problem';
import type { Wire } from '../../session/wire';
import { type Name, type ReplyOf, readLine } from './catalog';
import type { Answer } from './part';

/** Room for every read of 48 nodes. A script that reads without end pushes out the oldest. */
const MAX_READINGS = 5000;
/** What the controller has refused, it will refuse again: its firmware lacks the attribute. */
const REFUSAL_HOLDS_MS = 300_000;

/** One answer to a read. `data` is null whenever `problem` is set. */
export interface Reading<T> {
  command: string;
  data: T | null;
  raw: string;
  problem?: Problem;
  at: number;
}

export interface Where {
  /** A node's serial number. Absent for the device on the cable. */
  unit?: string;
  args?: readonly (string | number)[];
}

interface Kept {
  name: string;
  unit: string | undefined;
  reading: Reading<unknown>;
  expired: boolean;
}

const keyOf = (name: string, { unit = '', args }: Where): string =>
  args?.length ? `${unit} ${name} ${args.join(' ').toUpperCase()}` : `${unit} ${name}`;

/** False when it was the line, the login or the person that ended the exchange: that tells nothing of the value. */
export function wasAnswered({ error, durationMs }: Exchange): boolean {
  return !error || error.kind === 'ERROR' || error.kind === 'garbled' || (error.kind === 'timeout' && durationMs > 0);
}

export function readingOf<T>({ command, data, lines, error, at }: Exchange): Reading<T> {
  const raw = lines.join('\n');
  if (!error && data) return { command, data: data as T, raw, at };
  const problem = error ?? {
    kind: 'garbled',
    message: `The reply to ${command} was not understood.`,
    next: 'Type the command in the terminal to see it. If it differs each time, check the cable for noise.',
  };
  return { command, data: null, raw, problem, at };
}

/** Asks now. One value that cannot be read comes back as a problem; losing the line throws. */
export async function ask<N extends Name>(wire: Wire, name: N, where: Where = {}): Promise<Reading<ReplyOf<N>>> {
  const exchange = await wire.send(readLine(name, where.args), { node: where.unit });
  if (exchange.error && !wasAnswered(exchange)) throw new Fault(exchange.error);
  return readingOf(exchange);
}

/** The value of a reading that a poll cannot go on without. */
export function required<T>({ data, problem }: Reading<T>): T {
  if (problem) throw new Fault(problem);
  return data as T;
}

/** The latest answer to each read of each unit. */
export class Readings {
  readonly #latest = new Map<string, Kept>();

  constructor(private readonly clock: Clock) {}

  /** Undefined until it has been asked. */
  get<N extends Name>(name: N, where: Where = {}): Reading<ReplyOf<N>> | undefined {
    return this.#latest.get(keyOf(name, where))?.reading as Reading<ReplyOf<N>> | undefined;
  }

  /** Undefined unless it was read and understood. */
  value<N extends Name>(name: N, where?: Where): ReplyOf<N> | undefined {
    return this.get(name, where)?.data ?? undefined;
  }

  /** Asks only if the last answer is missing, expired, failed or older than `maxAgeMs`. */
  async fetch<N extends Name>(
    wire: Wire,
    name: N,
    where: Where & { maxAgeMs?: number } = {},
  ): Promise<Reading<ReplyOf<N>>> {
    const kept = this.#latest.get(keyOf(name, where));
    if (kept && !kept.expired) {
      const { problem, at } = kept.reading;
      const refused = problem?.kind === 'ERROR' && where.unit === undefined;
      const goodForMs = refused ? REFUSAL_HOLDS_MS : problem ? 0 : (where.maxAgeMs ?? Infinity);
      if (this.clock.now() - at < goodForMs) return kept.reading as Reading<ReplyOf<N>>;
    }
    return ask(wire, name, where);
  }

  async fetchAll(wire: Wire, names: readonly Name[], where?: Where & { maxAgeMs?: number }): Promise<void> {
    for (const name of names) await this.fetch(wire, name, where);
  }

  /** Makes the next `fetch` ask again. The values stay on show meanwhile. */
  expire(which: (name: string, unit: string | undefined) => boolean = () => true): void {
    for (const kept of this.#latest.values()) kept.expired ||= which(kept.name, kept.unit);
  }

  /** Keeps an answer, and says whether it differs from the last. */
  record(answer: Answer): boolean {
    const key = keyOf(answer.name, answer);
    const last = this.#latest.get(key)?.reading;
    const reading = readingOf(answer);
    this.#latest.delete(key);
    this.#latest.set(key, { name: answer.name, unit: answer.unit, reading, expired: false });
    const [oldest = ''] = this.#latest.keys();
    if (this.#latest.size > MAX_READINGS) this.#latest.delete(oldest);
    return last?.raw !== reading.raw || last.problem?.kind !== reading.problem?.kind;
  }
}
